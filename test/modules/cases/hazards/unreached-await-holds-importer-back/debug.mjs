const DEBUG = false;
if (DEBUG) await 1;
console.log("debug");
