import type { PackageFacts } from "../types.js";

export const supabaseJs: PackageFacts = {
  name: "@supabase/supabase-js",
  versions: ["2.109"],
  files: ["dist/"],
  needsNoUnusedMethod: {
    imports: { reason: "It loads only `@opentelemetry/api`, and hands that an empty object to fill with headers." },
  },
};
