// Calls the built handler with events such as a function URL sends.
import { handler } from "./dist/index.mjs";

for (const grams of ["1200", "heavy"]) {
  const { statusCode, body } = await handler({ queryStringParameters: { grams } });
  console.log(statusCode, body);
}
