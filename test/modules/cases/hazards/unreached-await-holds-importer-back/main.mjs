// A module waits for an import that has an `await`, whether or not that is reached.
import "./waiting.mjs";
import "./other.mjs";
