import { useMemo, useState } from "react";

export interface Item {
  name: string;
  cents: number;
}

const CURRENCY = "$";

function formatPrice(cents: number): string {
  return CURRENCY + (cents / 100).toFixed(2);
}

function useTotal(items: Item[]): number {
  return useMemo(() => items.reduce((sum, item) => sum + item.cents, 0), [items]);
}

function Row({ item }: { item: Item }) {
  return <li>{item.name}</li>;
}

export function Cart({ items }: { items: Item[] }) {
  const [title] = useState("Cart");
  const total = useTotal(items);
  return (
    <section title={title}>
      <ul>
        {items.map((item) => (
          <Row key={item.name} item={item} />
        ))}
      </ul>
      <p>{formatPrice(total)}</p>
    </section>
  );
}
