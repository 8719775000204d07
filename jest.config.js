// Tests are plain JavaScript and load the build in dist/, which is what users run.
export default {
  testMatch: ["<rootDir>/test/**/*.test.js"],
  modulePathIgnorePatterns: ["<rootDir>/bench/", "<rootDir>/examples/", "<rootDir>/test/fixtures/"],
  setupFilesAfterEnv: ["<rootDir>/test/verifier/setup.js"],
  transform: {},
  testTimeout: 120_000,
};
