import { postage } from "./postage.js";

function parseWeight(text) {
  return /^\d+$/.test(text) ? Number(text) : undefined;
}

export async function handler(event) {
  const grams = parseWeight(event.queryStringParameters?.grams);
  if (!grams) return { statusCode: 400, body: "Give a weight, such as ?grams=500" };
  return { statusCode: 200, body: JSON.stringify({ cents: postage(grams) }) };
}
