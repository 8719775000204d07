import { DateTime } from "luxon";
import { h } from "vue";
import { useNotes } from "./store.js";

const base = DateTime.fromISO("2024-03-10T00:00:00Z");
const ageOf = ({ savedAt }) => DateTime.fromISO(savedAt).toRelative({ base, locale: "en" });

export default {
  setup() {
    const store = useNotes();
    return () =>
      h(
        "ul",
        store.notes.map((note) => h("li", `${note.text.length} letters, ${ageOf(note)}`)),
      );
  },
};
