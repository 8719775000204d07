import { receipt } from "./receipt.js";

function title(name) {
  return `Receipt for ${name}`;
}

if (DEBUG) console.log("printing");
console.log(title(process.argv[2]), receipt([{ price: 3, count: 2 }]));
