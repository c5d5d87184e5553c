// One model on a batch of permuted scores, exactly.
import { crossValidate, means, TEST } from './accuracy';
import { bankBytes, COUNT_ROW_SHIFT, SCORE_LANES, SCORE_ROW_SHIFT } from './banks';
import { coarse } from './coarse';
import { reserve } from './memory';
import { people, signs } from './sample';
import { PAIR_BYTES, Table } from './table';
import { Variable, variableAt } from './variables';

const CACHE_BYTES: usize = 16 << 20;

/** The permutations in hand. Each is a lane. */
export let lanes: usize = 0;
/** A row of f64 a person, `rowBytes` apart: the whole-number score of each lane. */
export let rows: usize = 0;
export let rowBytes: usize = 0;
/** The same as coarse scores: one bank of signs, or a bank for each 32 lanes. */
export let banks: usize = 0;
/** An f64 a lane: the testing accuracies of the model last evaluated. */
let tests: usize = 0;
/** An f64 a lane: the best testing accuracy so far. */
export let maxima: usize = 0;
let everyPair: Table | null = null;
let onePair: Table | null = null;
let shelf: usize = 0;
let shelfBytes: usize = 0;

/** A shelf keeps one batch, so that it need not be drawn again. */
export function setUpPermutations(batchLanes: usize, shelves: usize, testList: usize, maximumList: usize): void {
  const pairs = (batchLanes + 1) >> 1;
  // An odd number of cache lines keeps a column from crowding into a few sets of the cache.
  rowBytes = pairs < 4 ? pairs << 4 : (((pairs + 3) >> 2) | 1) << 6;
  const bankCount: usize = signs == 2 ? 1 : (batchLanes + SCORE_LANES - 1) / SCORE_LANES;
  shelfBytes = bankCount * bankBytes() + ((people * rowBytes + 63) & ~63);
  shelf = reserve(shelves, shelfBytes);
  tests = testList;
  maxima = maximumList;
  everyPair = new Table(pairs, CACHE_BYTES);
  onePair = new Table(1, 0);
}

export function useShelf(index: usize, laneCount: usize): void {
  lanes = laneCount;
  banks = shelf + index * shelfBytes;
  rows = banks + shelfBytes - ((people * rowBytes + 63) & ~63);
  everyPair!.useScores(rows, rowBytes, (laneCount + 1) >> 1);
}

/** `scores` has an f64 a person. */
export function storePermutation(lane: usize, scores: usize): void {
  const counted = banks + ((lane >> 6) << 4) + (lane & 15);
  const bit = u8(1) << u8((lane >> 3) & 6);
  const added = banks + (lane / SCORE_LANES) * bankBytes() + ((lane % SCORE_LANES) << 1);
  for (let person: usize = 0; person < people; person++) {
    const score = load<f64>(scores + (person << 3));
    const signBits = counted + (person << COUNT_ROW_SHIFT);
    store<f64>(rows + person * rowBytes + (lane << 3), score);
    if (signs == 1) store<i16>(added + (person << SCORE_ROW_SHIFT), coarse(score));
    else store<u8>(signBits, (load<u8>(signBits) & ~bit) | (bit * u8(score > 0)));
  }
}

function record(pair: usize): void {
  const test = v128.load(means, TEST);
  v128.store(tests + (pair << 4), test);
  // pmax keeps its first operand when the second is NaN.
  v128.store(maxima + (pair << 4), f64x2.pmax(v128.load(maxima + (pair << 4)), test));
}

export function evaluatePermuted(index: usize): void {
  const variable = variableAt(index);
  everyPair!.fill(variable);
  for (let pair: usize = 0; pair << 1 < lanes; pair++) {
    crossValidate(everyPair!, variable, pair * PAIR_BYTES);
    record(pair);
  }
}

export function evaluatePair(variable: Variable, pair: usize): void {
  onePair!.useScores(rows + (pair << 4), rowBytes, 1);
  onePair!.fill(variable);
  crossValidate(onePair!, variable, 0);
  record(pair);
}
