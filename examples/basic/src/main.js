import { readFileSync } from "node:fs";
import { printReceipt } from "./receipt.js";

function loadOrder() {
  const text = readFileSync(new URL("order.json", import.meta.url), "utf8");
  return JSON.parse(text);
}

const order = loadOrder();
printReceipt(order);
