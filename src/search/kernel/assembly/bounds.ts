// Upper bounds on accuracy from coarse scores, for up to 128 lanes: what both screens decide by.
//
// Let T be a cell's sum, S its sum in one fold, and A the weight, Σ|score|, of the set in question. Over all cells,
//   training accuracy ≤ ½ + Σ|T − S| / 2A   and   testing accuracy ≤ ½ + Σ(|T| − |T − S|) / 2A,
// whatever the tie rule, because a label gains at most |T| on the whole cell, and exactly |T − S| in training.
// Pooling the folds gives a looser bound for less work: over K folds, the |T − S| add up to (K − 1)|T| at least.
import { ENTRY_BYTES, roundingError } from './coarse';
import { foldWeights, PER_TEST, PER_WEIGHT, pooledReach, WEIGHTS_BYTES } from './fold-weights';
import { reserve } from './memory';
import { folds } from './sample';

// Where a SNP's second and third planes stand in a row of entries.
export const SECOND: usize = ENTRY_BYTES;
export const MISSING: usize = 2 * ENTRY_BYTES;
/** A record starts with nine entries for a screen's sums, and then has this one: Σ|T − S|. */
export const GAIN: usize = 9 * ENTRY_BYTES;
/** The extra cache line spreads the folds over the cache's sets. */
export const RECORD_BYTES: usize = GAIN + ENTRY_BYTES + 64;

/** A record for each fold. */
export let records: usize = 0;
/** One more, for a fold of nobody: its sums stay 0, so its gain is Σ|T|. */
export let wholeRecord: usize = 0;

export function setUpBounds(): void {
  records = reserve(folds + 1, RECORD_BYTES);
  wholeRecord = records + folds * RECORD_BYTES;
}

/** The sizes of three cells' sums, from two of the sums and the total. */
export function sizes(first: v128, second: v128, total: v128): v128 {
  const third = i32x4.sub(total, i32x4.add(first, second));
  return i32x4.add(i32x4.add(i32x4.abs(first), i32x4.abs(second)), i32x4.abs(third));
}

export function addGain(record: usize, gain: v128): void {
  v128.store(record, i32x4.add(v128.load(record, GAIN), gain), GAIN);
}

/** An accuracy as a gain over chance for each unit of weight, lowered by more than f32 arithmetic can be off. */
export function gainOf(accuracy: f64): f32 {
  return f32(2 * accuracy - 1 - 1e-5 - 2e-7 * f64(folds));
}

/** The most that the folds' testing gains can add up to, for the four lanes at this byte offset, by Σ|T| alone. */
export function pooledGains(lane: usize): v128 {
  const most = i32x4.add(v128.load(wholeRecord + lane, GAIN), i32x4.splat(roundingError));
  return f32x4.mul(f32x4.convert_i32x4_s(most), v128.load(pooledReach + lane));
}

/** The same, fold by fold. */
export function testGains(lane: usize): v128 {
  const reach = i32x4.add(v128.load(wholeRecord + lane, GAIN), i32x4.splat(2 * roundingError));
  let gains = f32x4.splat(0);
  let weights = foldWeights;
  for (let record = records; record < wholeRecord; record += RECORD_BYTES, weights += WEIGHTS_BYTES) {
    const gain = f32x4.convert_i32x4_s(i32x4.sub(reach, v128.load(record + lane, GAIN)));
    const ifLight = f32x4.mul(gain, v128.load(weights + lane, PER_TEST));
    gains = f32x4.add(gains, f32x4.pmax(ifLight, f32x4.mul(gain, v128.load(weights, PER_WEIGHT))));
  }
  return gains;
}
