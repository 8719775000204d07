const CENTS_PER_EURO = 100;

function subtotal(item) {
  return item.cents * item.count;
}

function shipping(cents) {
  if (cents >= 5000) return 0;
  return 490;
}

// Used three times, so it stays.
function euros(cents) {
  return `${(cents / CENTS_PER_EURO).toFixed(2).padStart(6)} EUR`;
}

export function printReceipt(order) {
  let total = 0;
  for (const item of order.items) {
    const cents = subtotal(item);
    console.log(euros(cents), item.name);
    total += cents;
  }
  const postage = shipping(total);
  console.log(euros(postage), "shipping");
  console.log(euros(total + postage), "total");
}
