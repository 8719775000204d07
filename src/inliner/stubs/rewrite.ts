// Decides for each object that other chunks ask for whether they get its members or the object. That must happen once
// the wrappers of CommonJS modules are gone, and before any object loses a member.
import type { Rewrite } from "../rewrite.js";
import { planStubChoices } from "./plan.js";

export const stubs: Rewrite = {
  start({ facts, editor, link }) {
    for (const { whole, needless } of link ? planStubChoices(facts.program) : []) {
      if (whole) editor.replace(whole.test, whole.object);
      for (const { statement } of needless) editor.splice(statement, []);
    }
  },
};
