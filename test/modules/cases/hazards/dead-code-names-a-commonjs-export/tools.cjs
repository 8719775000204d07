const DEBUG = false;
if (DEBUG) exports.trace = 1;
DEBUG && Object.defineProperty(module.exports, "probe", { value: 2 });
function install() {
  module.exports.hook = 3;
}
const unused = [() => (exports.dump = 4)];
exports.run = 5;
