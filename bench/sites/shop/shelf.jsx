import { useSuspenseQuery } from "@tanstack/react-query";
import { api, Book } from "./api.js";
import { useCart } from "./store.js";

export function Component() {
  const { data } = useSuspenseQuery({ queryKey: ["books"], queryFn: () => api.get("/books") });
  const add = useCart((cart) => cart.add);
  const books = data.map((fields) => new Book(fields));
  return (
    <ul>
      {books.map((book) => (
        <li key={book.id}>
          {book.title} {book.isOnSale && "(sale)"} <button onClick={() => add(book)}>Add</button>
        </li>
      ))}
    </ul>
  );
}
