// An import is live, so a read of it does not pass a call.
// absent: later
// present: text
import { version } from "react";
function later(text: string): void { console.log("first"); console.log(text.length > 0); }
later(version);
