// No import cycles, of types either. The order of the folders is held by eslint.config.js.
module.exports = {
  forbidden: [{ name: "no-circular", severity: "error", from: {}, to: { circular: true } }],
  options: { includeOnly: "^src/", tsPreCompilationDeps: true },
};
