/** The policies that `--minifier` tries, most promising first. */
export const TUNING_POLICIES = ["default", "all"] as const;

export type PolicyName = (typeof TUNING_POLICIES)[number];
