import MarkdownIt from "markdown-it";
import { computed, h, ref, vModelText, withDirectives } from "vue";
import { useNotes } from "./store.js";

const markdown = new MarkdownIt({ linkify: true });

export default {
  setup() {
    const [store, text] = [useNotes(), ref("")];
    const preview = computed(() => markdown.render(text.value));
    return () =>
      h("section", [
        withDirectives(h("textarea", { "onUpdate:modelValue": (value) => (text.value = value) }), [
          [vModelText, text.value],
        ]),
        h("article", { innerHTML: preview.value }),
        h("button", { id: "save", onClick: () => store.save(text.value) }, "Save"),
      ]);
  },
};
