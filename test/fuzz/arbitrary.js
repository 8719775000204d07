import fc from "fast-check";
import { Dice } from "./generator/dice.js";
import { generateProgram } from "./generator/program.js";
import { smallerPrograms } from "./shrink.js";

// Built by hand, not from combinators: what may stand at a place depends on the scopes around it.
class ProgramArbitrary extends fc.Arbitrary {
  generate(random) {
    return new fc.Value(generateProgram(new Dice(random)), 0);
  }

  canShrinkWithoutContext() {
    return false;
  }

  shrink(program, position) {
    return fc.stream(smallerPrograms(program, position)).map((next) => new fc.Value(next.program, next.position));
  }
}

export const programs = new ProgramArbitrary();
