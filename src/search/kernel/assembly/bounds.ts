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

// The entries kept for each fold. PART and REST have one for each of a SNP's planes.
/** The sums of the prefix cell in hand, which the screen writes. */
const PART: usize = 0;
/** The variable's own sums, less every part so far: in the end, those of the prefix's largest cell. */
const REST: usize = 3 * ENTRY_BYTES;
const TYPED: usize = 6 * ENTRY_BYTES;
/** Σ|T − S| */
export const TRAIN_GAIN: usize = 7 * ENTRY_BYTES;
/** The extra cache line spreads the folds over the cache's sets. */
export const RECORD_BYTES: usize = 8 * ENTRY_BYTES + 64;
const SECOND: usize = ENTRY_BYTES;
const MISSING: usize = 2 * ENTRY_BYTES;

export let records: usize = 0;
/** Σ|T| */
const wholeGain = memory.data(512, 16);
/** The bytes of the records in use: one when the folds are pooled. */
let span: usize = 0;
/** The lanes in hand, as byte offsets within an entry. */
let firstLane: usize = 0;
let endLane: usize = 0;

export function setUpBounds(): void {
  records = reserve(folds, RECORD_BYTES);
}

export function partEntry(plane: usize, fold: usize): usize {
  return records + fold * RECORD_BYTES + PART + plane * ENTRY_BYTES;
}

/** Starts a model. `own` has the variable's sums: an entry for each plane and each of `parts`, which is 1 or K. */
export function begin(own: usize, planes: usize, parts: usize, fromLane: usize, toLane: usize): void {
  const first = (firstLane = (fromLane & ~3) << 2);
  const end = (endLane = toLane << 2);
  const zero = i32x4.splat(0);
  const planeBytes = parts * ENTRY_BYTES;
  span = parts * RECORD_BYTES;
  for (let record = records; record < records + span; record += RECORD_BYTES, own += ENTRY_BYTES) {
    for (let from = own + first, to = record + first; to < record + end; from += 16, to += 16) {
      v128.store(to, v128.load(from), REST);
      v128.store(to, v128.load(from + planeBytes), REST + SECOND);
      v128.store(to, zero, TRAIN_GAIN);
    }
    if (planes > 2) memory.copy(record + REST + MISSING, own + 2 * planeBytes, end);
  }
  for (let lane = first; lane < end; lane += 16) v128.store(wholeGain + lane, zero);
}

/** Takes the part in hand to be the prefix's LOST cell, which belongs to no cell of the model. */
export function discardPart(planes: usize): void {
  for (let record = records; record < records + span; record += RECORD_BYTES) {
    for (let entry = record; entry < record + planes * ENTRY_BYTES; entry += ENTRY_BYTES) {
      const end = entry + endLane;
      for (let lane = entry + firstLane; lane < end; lane += 16) {
        v128.store(lane, i32x4.sub(v128.load(lane, REST), v128.load(lane)), REST);
      }
    }
  }
}

/**
 * Adds the model's three cells within one cell of the prefix: the part in hand or, last of all, the largest.
 * `totals` has that cell's sums for each part: an entry each, or one vector each when all lanes share them.
 */
export function addCells(isLargest: bool, planes: usize, totals: usize, shared: bool): void {
  let laneMask: usize = shared ? 0 : ENTRY_BYTES - 1;
  let step: usize = shared ? 16 : ENTRY_BYTES;
  if (planes > 2) {
    takeOffMissing(isLargest ? REST : PART, totals, step, laneMask);
    totals = records + TYPED;
    laneMask = ENTRY_BYTES - 1;
    step = RECORD_BYTES;
  }
  // Inlined, so that each copy has its offsets as constants.
  if (span == RECORD_BYTES) addPooled(isLargest ? REST : PART, totals);
  else if (isLargest) inline.always(addByFold(REST, totals, step, laneMask));
  else inline.always(addByFold(PART, totals, step, laneMask));
}

function takeOffMissing(source: usize, totals: usize, step: usize, laneMask: usize): void {
  const first = firstLane;
  const end = endLane;
  for (let record = records; record < records + span; record += RECORD_BYTES, totals += step) {
    for (let lane = first; lane < end; lane += 16) {
      const missing = v128.load(record + lane + source, MISSING);
      v128.store(record + lane, i32x4.sub(v128.load(totals + (lane & laneMask)), missing), TYPED);
      v128.store(record + lane, i32x4.sub(v128.load(record + lane, REST + MISSING), missing), REST + MISSING);
    }
  }
}

function addPooled(source: usize, totals: usize): void {
  const record = records;
  const end = endLane;
  for (let lane = firstLane; lane < end; lane += 16) {
    const first = v128.load(record + lane + source);
    const second = v128.load(record + lane + source, SECOND);
    const gain = sizes(first, second, v128.load(totals + lane));
    v128.store(wholeGain + lane, i32x4.add(v128.load(wholeGain + lane), gain));
    v128.store(record + lane, i32x4.sub(v128.load(record + lane, REST), first), REST);
    v128.store(record + lane, i32x4.sub(v128.load(record + lane, REST + SECOND), second), REST + SECOND);
  }
}

function addByFold(source: usize, totals: usize, step: usize, laneMask: usize): void {
  const end = endLane;
  for (let lane = firstLane; lane < end; lane += 16) {
    const start = records + lane;
    const stop = start + span;
    let firstSum = i32x4.splat(0);
    let secondSum = firstSum;
    let wholeSum = firstSum;
    let record = start;
    let total = totals + (lane & laneMask);
    do {
      firstSum = i32x4.add(firstSum, source == PART ? v128.load(record, PART) : v128.load(record, REST));
      secondSum = i32x4.add(secondSum, source == PART ? v128.load(record, SECOND) : v128.load(record, REST + SECOND));
      wholeSum = i32x4.add(wholeSum, v128.load(total));
      total += step;
    } while ((record += RECORD_BYTES) < stop);
    v128.store(wholeGain + lane, i32x4.add(v128.load(wholeGain + lane), sizes(firstSum, secondSum, wholeSum)));
    record = start;
    total = totals + (lane & laneMask);
    do {
      const first = source == PART ? v128.load(record, PART) : v128.load(record, REST);
      const second = source == PART ? v128.load(record, SECOND) : v128.load(record, REST + SECOND);
      const gain = sizes(
        i32x4.sub(firstSum, first),
        i32x4.sub(secondSum, second),
        i32x4.sub(wholeSum, v128.load(total)),
      );
      v128.store(record, i32x4.add(v128.load(record, TRAIN_GAIN), gain), TRAIN_GAIN);
      if (source == PART) {
        v128.store(record, i32x4.sub(v128.load(record, REST), first), REST);
        v128.store(record, i32x4.sub(v128.load(record, REST + SECOND), second), REST + SECOND);
      }
      total += step;
    } while ((record += RECORD_BYTES) < stop);
  }
}

/** The sizes of three cells' sums, from two of the sums and the total. */
function sizes(first: v128, second: v128, total: v128): v128 {
  const third = i32x4.sub(total, i32x4.add(first, second));
  return i32x4.add(i32x4.add(i32x4.abs(first), i32x4.abs(second)), i32x4.abs(third));
}

/** An accuracy as a gain over chance for each unit of weight, lowered by more than f32 arithmetic can be off. */
export function gainOf(accuracy: f64): f32 {
  return f32(2 * accuracy - 1 - 1e-5 - 2e-7 * f64(folds));
}

/** The most that the folds' testing gains can add up to, for the four lanes at this byte offset, by Σ|T| alone. */
export function pooledGains(lane: usize): v128 {
  const most = i32x4.add(v128.load(wholeGain + lane), i32x4.splat(roundingError));
  return f32x4.mul(f32x4.convert_i32x4_s(most), v128.load(pooledReach + lane));
}

/** The same, fold by fold. */
export function testGains(lane: usize): v128 {
  const reach = i32x4.add(v128.load(wholeGain + lane), i32x4.splat(2 * roundingError));
  let gains = f32x4.splat(0);
  let weights = foldWeights;
  for (let record = records; record < records + span; record += RECORD_BYTES, weights += WEIGHTS_BYTES) {
    const gain = f32x4.convert_i32x4_s(i32x4.sub(reach, v128.load(record + lane, TRAIN_GAIN)));
    const ifLight = f32x4.mul(gain, v128.load(weights + lane, PER_TEST));
    gains = f32x4.add(gains, f32x4.pmax(ifLight, f32x4.mul(gain, v128.load(weights, PER_WEIGHT))));
  }
  return gains;
}
