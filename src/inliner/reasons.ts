/** Why a candidate stays. The codes are public and stable; the wording is not. */
export const REASONS = {
  exported: {
    why: "it is exported, so other modules may use it",
    remedy: "Stop exporting it.",
  },
} as const satisfies Record<string, { why: string; remedy: string }>;

export type ReasonCode = keyof typeof REASONS;
