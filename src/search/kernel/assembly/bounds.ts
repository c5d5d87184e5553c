// Upper bounds on accuracy from coarse scores, for up to 128 lanes: what both screens decide by.
//
// Let T be a cell's sum, S its sum in one fold, and A the sum of sizes of the set in question. Over all cells,
//   training accuracy ≤ ½ + Σ|T − S| / 2A   and   testing accuracy ≤ ½ + Σ(|T| − |T − S|) / 2A,
// whatever the tie rule, because a label gains at most |T| on the whole cell, and exactly |T − S| in training.
import { at, reserve } from './memory';
import { foldOf, folds, people, scoreOf } from './sample';

export const LANES: usize = 128;
/** An i32 or f32 for each lane. */
export const ENTRY_BYTES: usize = LANES * 4;
// The entries kept for each fold. PART and REST have one for each of a SNP's planes.
/** The sums of the prefix cell in hand, which the screen writes. */
const PART: usize = 0;
/** The variable's own sums, less every part so far: in the end, those of the prefix's largest cell. */
const REST: usize = 3 * ENTRY_BYTES;
const TYPED: usize = 6 * ENTRY_BYTES;
export const TRAIN_GAIN: usize = 7 * ENTRY_BYTES;
/** Reciprocals of the least that A can be, given the missing calls. */
const PER_TEST: usize = 8 * ENTRY_BYTES;
export const PER_TRAIN: usize = 9 * ENTRY_BYTES;
/** The fold's whole weight, and its reciprocal. */
const WEIGHT: usize = 10 * ENTRY_BYTES;
const PER_WEIGHT: usize = WEIGHT + 16;
export const RECORD_BYTES: usize = WEIGHT + 64;
const SECOND: usize = ENTRY_BYTES;
const MISSING: usize = 2 * ENTRY_BYTES;

export let records: usize = 0;
/** Coarse scores for each whole-number score. */
export let coarseness: f64 = 0;
/** The most that rounding to coarse scores can move a gain. */
export let roundingError: i32 = 0;
const wholeGain = memory.data(512, 16);
/** Set where a fold may have no weight left, so that no bound holds. */
export const unbounded = memory.data(512, 16);
/** Whether the reciprocals are those of no missing calls. */
let weighedWhole = false;
/** The lanes in hand, as byte offsets within an entry. */
let firstLane: usize = 0;
let endLane: usize = 0;

export function setUpBounds(coarsePerWhole: f64, error: i32): void {
  coarseness = coarsePerWhole;
  roundingError = error;
  records = reserve(folds, RECORD_BYTES);
  const weights = reserve(folds, 8);
  for (let person: usize = 0; person < people; person++) {
    const weight = weights + (at(foldOf, person) << 3);
    store<f64>(weight, load<f64>(weight) + abs(scoreOf(person)));
  }
  for (let fold: usize = 0; fold < folds; fold++) {
    const weight = f32(load<f64>(weights + (fold << 3)) * coarseness);
    v128.store(records + fold * RECORD_BYTES, f32x4.splat(weight), WEIGHT);
    v128.store(records + fold * RECORD_BYTES, f32x4.splat(1 / weight), PER_WEIGHT);
  }
}

export function coarse(score: f64): i32 {
  return i32(nearest(score * coarseness));
}

export function partEntry(plane: usize, fold: usize): usize {
  return records + fold * RECORD_BYTES + PART + plane * ENTRY_BYTES;
}

/** Starts a model. `own` has the variable's sums: an entry for each plane and fold. */
export function begin(own: usize, planes: usize, fromLane: usize, toLane: usize): void {
  const first = (firstLane = (fromLane & ~3) << 2);
  const end = (endLane = toLane << 2);
  const zero = i32x4.splat(0);
  const planeBytes = folds * ENTRY_BYTES;
  for (let record = records; record < records + folds * RECORD_BYTES; record += RECORD_BYTES, own += ENTRY_BYTES) {
    for (let lane = first; lane < end; lane += 16) {
      v128.store(record + lane, v128.load(own + lane), REST);
      v128.store(record + lane, v128.load(own + planeBytes + lane), REST + SECOND);
      v128.store(record + lane, zero, TRAIN_GAIN);
    }
    if (planes > 2) memory.copy(record + REST + MISSING, own + 2 * planeBytes, end);
  }
  for (let lane = first; lane < end; lane += 16) v128.store(wholeGain + lane, zero);
}

/** Takes the part in hand to be the prefix's LOST cell, which belongs to no cell of the model. */
export function discardPart(planes: usize): void {
  for (let plane: usize = 0; plane < planes; plane++) {
    for (let fold: usize = 0; fold < folds; fold++) {
      const entry = partEntry(plane, fold);
      for (let lane = entry + firstLane; lane < entry + endLane; lane += 16) {
        v128.store(lane, i32x4.sub(v128.load(lane, REST), v128.load(lane)), REST);
      }
    }
  }
}

/**
 * Adds the model's three cells within one cell of the prefix: the part in hand or, last of all, the largest.
 * `totals` has that cell's sums for each fold: an entry each, or one vector each when all lanes share them.
 */
export function addCells(isLargest: bool, planes: usize, totals: usize, shared: bool): void {
  const source = records + (isLargest ? REST : PART);
  let laneMask: usize = shared ? 0 : ENTRY_BYTES - 1;
  let step: usize = shared ? 16 : ENTRY_BYTES;
  const first = firstLane;
  const end = endLane;
  const span = folds * RECORD_BYTES;
  if (planes > 2) {
    for (let fold: usize = 0; fold < span; fold += RECORD_BYTES, totals += step) {
      const record = records + fold;
      for (let lane = first; lane < end; lane += 16) {
        const missing = v128.load(source + fold + lane, MISSING);
        v128.store(record + lane, i32x4.sub(v128.load(totals + (lane & laneMask)), missing), TYPED);
        v128.store(record + lane, i32x4.sub(v128.load(record + lane, REST + MISSING), missing), REST + MISSING);
      }
    }
    totals = records + TYPED;
    laneMask = ENTRY_BYTES - 1;
    step = RECORD_BYTES;
  }
  const toRecord = records - source;
  for (let lane = first; lane < end; lane += 16) {
    const start = source + lane;
    const stop = start + span;
    let firstSum = i32x4.splat(0);
    let secondSum = firstSum;
    let commonSum = firstSum;
    for (let entry = start, total = totals + (lane & laneMask); entry < stop; entry += RECORD_BYTES, total += step) {
      firstSum = i32x4.add(firstSum, v128.load(entry));
      secondSum = i32x4.add(secondSum, v128.load(entry, SECOND));
      commonSum = i32x4.add(commonSum, v128.load(total));
    }
    const wholeSum = commonSum;
    commonSum = i32x4.sub(wholeSum, i32x4.add(firstSum, secondSum));
    v128.store(wholeGain + lane, i32x4.add(v128.load(wholeGain + lane), sizes(firstSum, secondSum, commonSum)));
    for (let entry = start, total = totals + (lane & laneMask); entry < stop; entry += RECORD_BYTES, total += step) {
      const firstPart = v128.load(entry);
      const secondPart = v128.load(entry, SECOND);
      const firstTrain = i32x4.sub(firstSum, firstPart);
      const secondTrain = i32x4.sub(secondSum, secondPart);
      const commonTrain = i32x4.sub(i32x4.sub(wholeSum, v128.load(total)), i32x4.add(firstTrain, secondTrain));
      const record = entry + toRecord;
      v128.store(
        record,
        i32x4.add(v128.load(record, TRAIN_GAIN), sizes(firstTrain, secondTrain, commonTrain)),
        TRAIN_GAIN,
      );
      if (isLargest) continue;
      v128.store(record, i32x4.sub(v128.load(record, REST), firstPart), REST);
      v128.store(record, i32x4.sub(v128.load(record, REST + SECOND), secondPart), REST + SECOND);
    }
  }
}

function sizes(first: v128, second: v128, third: v128): v128 {
  return i32x4.add(i32x4.add(i32x4.abs(first), i32x4.abs(second)), i32x4.abs(third));
}

/**
 * Sets the least weight each fold can have, from the weights that the prefix and the variable lose to missing calls
 * (f32, laid out like `totals` and like `own`; 0 for none). People missing from both are taken off twice, which is safe.
 */
export function weighFolds(prefixLoss: usize, shared: bool, variableLoss: usize): void {
  const whole = prefixLoss == 0 && variableLoss == 0;
  if (whole && weighedWhole) return;
  weighedWhole = whole;
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  // Covers the rounding of the subtractions.
  const shrink = f32x4.splat(1 - 1e-6);
  const span = folds * RECORD_BYTES;
  const end = whole ? ENTRY_BYTES : endLane;
  for (let lane: usize = whole ? 0 : firstLane; lane < end; lane += 16) {
    let total = zero;
    let empty = zero;
    for (let fold: usize = 0; fold < folds; fold++) {
      const record = records + fold * RECORD_BYTES;
      let least = f32x4.mul(v128.load(record, WEIGHT), shrink);
      if (prefixLoss)
        least = f32x4.sub(least, v128.load(prefixLoss + (shared ? fold << 4 : fold * ENTRY_BYTES + lane)));
      if (variableLoss) least = f32x4.sub(least, v128.load(variableLoss + fold * ENTRY_BYTES + lane));
      v128.store(record + lane, least, PER_TEST);
      total = f32x4.add(total, least);
      empty = v128.or(empty, f32x4.le(least, zero));
    }
    total = f32x4.mul(total, f32x4.splat(1 - f32(folds) * 2e-7));
    for (let record = records + lane; record < records + span; record += RECORD_BYTES) {
      const least = v128.load(record, PER_TEST);
      const others = f32x4.sub(total, least);
      v128.store(record, f32x4.div(one, least), PER_TEST);
      v128.store(record, f32x4.div(one, others), PER_TRAIN);
      empty = v128.or(empty, f32x4.le(others, zero));
    }
    v128.store(unbounded + lane, empty);
  }
}

/** An accuracy as a gain over chance for each unit of weight, lowered by more than f32 arithmetic can be off. */
export function gainOf(accuracy: f64): f32 {
  return f32(2 * accuracy - 1 - 1e-5 - 2e-7 * f64(folds));
}

/** The most that the folds' testing gains can add up to, for the four lanes at this byte offset. */
export function testGains(lane: usize): v128 {
  const reach = i32x4.add(v128.load(wholeGain + lane), i32x4.splat(2 * roundingError));
  const end = records + folds * RECORD_BYTES;
  let gains = f32x4.splat(0);
  for (let record = records; record < end; record += RECORD_BYTES) {
    const gain = f32x4.convert_i32x4_s(i32x4.sub(reach, v128.load(record + lane, TRAIN_GAIN)));
    const ifLight = f32x4.mul(gain, v128.load(record + lane, PER_TEST));
    gains = f32x4.add(gains, f32x4.pmax(ifLight, f32x4.mul(gain, v128.load(record, PER_WEIGHT))));
  }
  return gains;
}
