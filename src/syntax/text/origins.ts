// Which source file and package a place in a text comes from. A bundler's chunk holds many.
import { LineTable, type Position } from "./position.js";

export interface SourceModule {
  /** Relative to the root of the project, with forward slashes. */
  file: string;
  /** Absent for the project's own code. `file` is the path within the package. */
  package?: { name: string; version: string | undefined; file: string } | undefined;
}

export interface SourcePlace extends SourceModule {
  /** Absent where only the module is known. */
  position: Position | undefined;
  /** What the source calls the name at the place, which a bundler may have changed. */
  name?: string | undefined;
}

/** Both take an offset in the text, and fall back on the text's own file where no module is known to be there. */
export interface ModuleOrigins {
  moduleAt(offset: number): SourceModule;
  /** It may read the source file, so it is meant for messages. */
  placeOf(offset: number): SourcePlace;
}

/** For a text that is a source file itself. */
export function ownOrigins(file: string, text: string): ModuleOrigins {
  const lines = new LineTable(text);
  return { moduleAt: () => ({ file }), placeOf: (offset) => ({ file, position: lines.positionAt(offset) }) };
}

/** For a later version of the text. `originalOffsetOf` maps its offsets back. */
export function originsAfterEdit(origins: ModuleOrigins, originalOffsetOf: (offset: number) => number): ModuleOrigins {
  return {
    moduleAt: (offset) => origins.moduleAt(originalOffsetOf(offset)),
    placeOf: (offset) => origins.placeOf(originalOffsetOf(offset)),
  };
}

/** `src/cart.js:12` */
export function describePlace({ file, position }: SourcePlace): string {
  return position ? `${file}:${position.line}` : file;
}
