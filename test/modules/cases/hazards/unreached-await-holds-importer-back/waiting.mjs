import "./debug.mjs";
console.log("waiting");
