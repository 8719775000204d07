/** The thresholds of the cost model. Safety never depends on them. */
export interface Policy {
  /** Inline and move all that is safe, whatever the other settings say. */
  everything: boolean;
  /** How many variables an inlined body may bring to its caller. */
  maxNewLocals: number;
  /** How many of those variables may be declared apart from the expression that initialises them. */
  maxHoistedLocals: number;
  /** Inline a wrapper that has variables, also into a scope that has many. */
  flattensWrappers: boolean;
  /** Move a function whole to its call where inlining it does not pay. */
  movesToCalls: boolean;
  /** The size, in nodes, of the largest code that may move far from its place. */
  maxFarMoveSize: number;
  /** Move a value that is used once to its use. */
  movesValues: boolean;
  /** What a use of a variable is taken to cost after compression, in characters of a repeated literal. */
  nameWeight: number;
  /** The cost after compression of a character in the copies of a tiny function, relative to one in its declaration. */
  copyWeight: number;
}

const DEFAULT: Policy = {
  everything: false,
  maxNewLocals: 2,
  maxHoistedLocals: 0,
  flattensWrappers: false,
  movesToCalls: false,
  maxFarMoveSize: 100,
  movesValues: true,
  nameWeight: 7,
  copyWeight: 0.55,
};

export const POLICIES = {
  default: DEFAULT,
  /** Copies more, and relies on compression to absorb the repeated text. */
  repeating: { ...DEFAULT, nameWeight: 25, copyWeight: 0.3 },
  /** Leaves every variable in the function that it belongs to. */
  cautious: { ...DEFAULT, maxNewLocals: 0, nameWeight: 20 },
  eager: {
    ...DEFAULT,
    maxNewLocals: 5,
    maxHoistedLocals: 2,
    movesToCalls: true,
    maxFarMoveSize: Infinity,
    nameWeight: 20,
  },
  flattening: { ...DEFAULT, flattensWrappers: true, nameWeight: 20 },
  /** Does little, for a minifier that does much the same itself. */
  sparing: { ...DEFAULT, maxNewLocals: 1, maxFarMoveSize: 20, movesValues: false, nameWeight: 4, copyWeight: 1 },
  all: { ...DEFAULT, everything: true },
} as const satisfies Record<string, Policy>;

export type PolicyName = keyof typeof POLICIES;

/** The policies that `--minifier` tries, most promising first. */
export const TUNING_POLICIES = Object.keys(POLICIES) as PolicyName[];
