// The screens work on coarse scores, many lanes at a time.
export const LANES: usize = 128;
/** An i32 or f32 for each lane. */
export const ENTRY_BYTES: usize = LANES * 4;

/** Coarse scores for each whole-number score. */
export let coarseness: f64 = 0;
/** The most that rounding to coarse scores can move a sum of sizes. */
export let roundingError: i32 = 0;

export function setUpCoarse(coarsePerWhole: f64, error: i32): void {
  coarseness = coarsePerWhole;
  roundingError = error;
}

export function coarse(score: f64): i32 {
  return i32(nearest(score * coarseness));
}
