// A Vue notebook with lazy routes, a store, an HTTP client, dates and Markdown.
import { createPinia } from "pinia";
import { createApp, h, KeepAlive } from "vue";
import { createMemoryHistory, createRouter, RouterLink, RouterView } from "vue-router";
import { tour, type } from "./drive.js";

const routes = [
  { path: "/", component: { render: () => "Welcome" } },
  { path: "/list", component: () => import("./notes/list.js") },
  { path: "/edit", component: () => import("./notes/edit.js") },
];
const render = () => [
  ["list", "edit"].map((page) => h(RouterLink, { id: page, to: `/${page}` }, () => page)),
  h(RouterView, null, ({ Component }) => h(KeepAlive, () => Component)),
];

createApp({ render })
  .use(createPinia())
  .use(createRouter({ history: createMemoryHistory(), routes }))
  .mount("#app");
tour("#list", "#edit", () => type("textarea", "## Plan\n\n- sow *beans*\n- [ask](/help)"), "#save", "#list");
