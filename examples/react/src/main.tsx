import { renderToStaticMarkup } from "react-dom/server";
import { Cart } from "./cart";

const items = [
  { name: "Tea", cents: 250 },
  { name: "Cake", cents: 500 },
];

console.log(renderToStaticMarkup(<Cart items={items} />));
