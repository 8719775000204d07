// A React shop with lazy routes, a query cache, an HTTP client and a validated form.
import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { Suspense } from "react";
import { createRoot } from "react-dom/client";
import { createMemoryRouter, Link, Outlet, RouterProvider, useRouteError } from "react-router";
import { tour, type } from "./drive.js";
import { useCart } from "./shop/store.js";

const Failure = () => <p>Sorry: {useRouteError().message}</p>;
const Frame = () => (
  <main>
    {["shelf", "checkout", "sales", "broken"].map((page) => (
      <Link key={page} id={page} to={page}>
        {page}
      </Link>
    ))}
    <p>{useCart((cart) => cart.items.length)} in the cart</p>
    <Suspense fallback="Loading">
      <Outlet />
    </Suspense>
  </main>
);
const children = [
  { path: "shelf", lazy: () => import("./shop/shelf.jsx") },
  { path: "checkout", lazy: () => import("./shop/checkout.jsx") },
  { path: "sales", lazy: () => import("./shop/sales.jsx") },
  {
    path: "broken",
    ErrorBoundary: Failure,
    Component: () => {
      throw new Error("out of stock");
    },
  },
];
const router = createMemoryRouter([{ path: "/", Component: Frame, children }]);

createRoot(document.getElementById("app")).render(
  <QueryClientProvider client={new QueryClient()}>
    <RouterProvider router={router} />
  </QueryClientProvider>,
);
tour("#shelf", "li button", "#checkout", "#pay", () => type("#mail", "kim@example.com"), "#pay", "#sales", "#broken");
