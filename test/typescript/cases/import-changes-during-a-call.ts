// An import is live, so a read of it does not pass a call. It also keeps the file a module.
// absent: later export
// present: text
import { version } from "react";
function later(text: string): void { console.log("first"); console.log(text.length > 0); }
later(version);
