// What turns a bound on a gain into a bound on an accuracy: the least weight, Σ|score|, that each fold can have.
import { coarseness, ENTRY_BYTES } from './coarse';
import { at, reserve } from './memory';
import { foldOf, folds, people, scoreOf } from './sample';

// The f32 kept for each fold: in each lane, the reciprocals of the least that it and its training set can weigh…
export const PER_TEST: usize = 0;
export const PER_TRAIN: usize = ENTRY_BYTES;
// …and, as one vector each, its weight when no call is missing and the reciprocal of that.
const WEIGHT: usize = 2 * ENTRY_BYTES;
export const PER_WEIGHT: usize = WEIGHT + 16;
export const WEIGHTS_BYTES: usize = WEIGHT + 64;

export let foldWeights: usize = 0;
/** Set in the lanes where a fold may have no weight left, so that no bound holds. */
export const unbounded = memory.data(i32(ENTRY_BYTES), 16);
/** In each lane, the most that the folds' testing gains can add up to for each unit of Σ|T|. See bounds.ts. */
export const pooledReach = memory.data(i32(ENTRY_BYTES), 16);
let heaviest: f32 = 0;
/** Whether the lanes are all weighed for no missing calls. */
let weighedWhole = false;

export function setUpFoldWeights(): void {
  foldWeights = reserve(folds, WEIGHTS_BYTES);
  const sums = reserve(folds, 8);
  for (let person: usize = 0; person < people; person++) {
    const sum = sums + (at(foldOf, person) << 3);
    store<f64>(sum, load<f64>(sum) + abs(scoreOf(person)));
  }
  for (let fold: usize = 0; fold < folds; fold++) {
    const weight = f32(load<f64>(sums + (fold << 3)) * coarseness);
    v128.store(foldWeights + fold * WEIGHTS_BYTES, f32x4.splat(weight), WEIGHT);
    v128.store(foldWeights + fold * WEIGHTS_BYTES, f32x4.splat(1 / weight), PER_WEIGHT);
    heaviest = max(heaviest, weight);
  }
}

/**
 * Takes off the weights that the prefix and the variable lose to missing calls: f32 by fold, or 0 for none. The
 * prefix's are one vector a fold when `shared`, otherwise an entry. People missing from both count twice, which is safe.
 */
export function weighFolds(prefixLoss: usize, shared: bool, variableLoss: usize, fromLane: usize, toLane: usize): void {
  const whole = prefixLoss == 0 && variableLoss == 0;
  if (whole && weighedWhole) return;
  weighedWhole = whole;
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  // These cover the rounding of the subtractions and sums.
  const shrink = f32x4.splat(1 - 1e-6);
  const shrinkSum = f32x4.splat(1 - f32(folds) * 2e-7);
  const pooledRelief = f32x4.mul(f32x4.splat(f32(folds - 1) / heaviest), shrinkSum);
  const first = foldWeights;
  const last = first + folds * WEIGHTS_BYTES;
  const prefixStep: usize = shared ? 16 : ENTRY_BYTES;
  const end = whole ? ENTRY_BYTES : toLane << 2;
  for (let lane: usize = whole ? 0 : (fromLane & ~3) << 2; lane < end; lane += 16) {
    let total = zero;
    let empty = zero;
    let reach = zero;
    let ofPrefix = prefixLoss + (shared ? 0 : lane);
    let ofVariable = variableLoss + lane;
    for (let fold = first; fold < last; fold += WEIGHTS_BYTES, ofPrefix += prefixStep, ofVariable += ENTRY_BYTES) {
      let least = f32x4.mul(v128.load(fold, WEIGHT), shrink);
      if (prefixLoss) least = f32x4.sub(least, v128.load(ofPrefix));
      if (variableLoss) least = f32x4.sub(least, v128.load(ofVariable));
      const perTest = f32x4.div(one, least);
      v128.store(fold + lane, perTest, PER_TEST);
      v128.store(fold + lane, least, PER_TRAIN);
      total = f32x4.add(total, least);
      reach = f32x4.add(reach, perTest);
      empty = v128.or(empty, f32x4.le(least, zero));
    }
    total = f32x4.mul(total, shrinkSum);
    for (let fold = first + lane; fold < last; fold += WEIGHTS_BYTES) {
      const others = f32x4.sub(total, v128.load(fold, PER_TRAIN));
      v128.store(fold, f32x4.div(one, others), PER_TRAIN);
      empty = v128.or(empty, f32x4.le(others, zero));
    }
    v128.store(pooledReach + lane, f32x4.sub(reach, pooledRelief));
    v128.store(unbounded + lane, empty);
  }
}
