function subtotal(item) {
  return item.price * item.count;
}

/** @inline */
function sum(items) {
  return items.length === 0 ? 0 : subtotal(items[0]) + sum(items.slice(1));
}

export function receipt(items) {
  return `${sum(items)} in all, or ${sum(items) / 2} each`;
}
