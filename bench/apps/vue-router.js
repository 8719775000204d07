// A small Vue site with a router and a store.
import { createPinia, defineStore } from "pinia";
import { computed, createApp, h, ref, Transition } from "vue";
import { createMemoryHistory, createRouter, RouterLink, RouterView, useRoute } from "vue-router";
import { click, finish, step } from "./drive.js";

const useVotes = defineStore("votes", () => {
  const count = ref(0);
  return { count, doubled: computed(() => count.value * 2), add: () => count.value++ };
});
const Home = { render: () => h(RouterLink, { to: "/polls/lunch" }, () => "Lunch") };
const Poll = {
  setup() {
    const [votes, route] = [useVotes(), useRoute()];
    return () => h("button", { onClick: votes.add }, `${route.params.name}: ${votes.doubled}`);
  },
};
const router = createRouter({
  history: createMemoryHistory(),
  routes: [
    { path: "/", component: Home },
    { path: "/polls/:name", component: Poll },
  ],
});

createApp({ render: () => h(Transition, { css: false }, () => h("main", h(RouterView))) })
  .use(createPinia())
  .use(router)
  .mount("#app");
step()
  .then(() => click("a"))
  .then(() => click("button"))
  .then(finish);
