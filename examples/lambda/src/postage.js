const BASE_CENTS = 350;
const CENTS_PER_KILOGRAM = 120;

function startedKilograms(grams) {
  return Math.ceil(grams / 1000);
}

export function postage(grams) {
  return BASE_CENTS + startedKilograms(grams) * CENTS_PER_KILOGRAM;
}
