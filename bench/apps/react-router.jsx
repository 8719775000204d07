// A data-driven React site: router, query cache and a store.
import { QueryClient, QueryClientProvider, useMutation, useQuery } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { createMemoryRouter, Link, Outlet, RouterProvider, useLoaderData } from "react-router";
import { create } from "zustand";
import { click, finish, step } from "./drive.js";

const useCart = create((set) => ({ count: 0, add: () => set(({ count }) => ({ count: count + 1 })) }));
const books = [
  { id: 1, title: "Tides" },
  { id: 2, title: "Moss" },
];

function Shelf() {
  const { data = [] } = useQuery({ queryKey: ["books"], queryFn: async () => books });
  return (
    <ul>
      {data.map(({ id, title }) => (
        <li key={id}>
          <Link to={`/books/${id}`}>{title}</Link>
        </li>
      ))}
    </ul>
  );
}
function Book() {
  const { title } = useLoaderData();
  const buy = useMutation({ mutationFn: async () => title, onSuccess: useCart((cart) => cart.add) });
  return (
    <button onClick={() => buy.mutate()}>
      Buy {title} ({buy.status})
    </button>
  );
}
const Frame = () => (
  <main>
    <p>{useCart((cart) => cart.count)} in the cart</p>
    <Outlet />
  </main>
);
const router = createMemoryRouter([
  {
    path: "/",
    Component: Frame,
    children: [
      { index: true, Component: Shelf },
      { path: "books/:id", Component: Book, loader: ({ params }) => books[params.id - 1] },
    ],
  },
]);

createRoot(document.getElementById("app")).render(
  <QueryClientProvider client={new QueryClient()}>
    <RouterProvider router={router} />
  </QueryClientProvider>,
);
step()
  .then(() => click("li:last-child a"))
  .then(() => click("button"))
  .then(finish);
