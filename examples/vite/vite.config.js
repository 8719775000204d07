import inlineOnce from "inline-once/vite";

export default {
  plugins: [inlineOnce()],
  build: { sourcemap: true, modulePreload: { polyfill: false } },
};
