// Screens one model against the maxima of a batch of permutations, and evaluates only where it may raise one.
import { bankBytes, SCORE_LANES, sumScores, sumSigns } from './banks';
import * as bounds from './bounds';
import { Buckets, byCell, byFold } from './buckets';
import { MarginCache } from './margin-cache';
import { reserve } from './memory';
import { LOST, mostCells, prefix, prefixStamp } from './partition';
import { banks, evaluatePair, evaluatePermuted, lanes, maxima, rowBytes, rows } from './permuted';
import { folds, signs } from './sample';
import { SNP_PLANES, Variable, variableAt } from './variables';

const CACHE_BYTES: usize = 4 << 20;
/** Past one pair of lanes in this many, evaluating them all at once is quicker. */
const WORTH_EVALUATING_ALL: usize = 6;

/** For each variable: its sums by plane and fold, then its weight lost to missing calls by fold. */
let variableSums: MarginCache | null = null;
/** By cell and fold. LOST has its weights in place of sums. */
let prefixSums: usize = 0;
let summedPrefix: u64 = 0;
const bars = memory.data(512, 16);

export function setUpPermutationScreen(): void {
  variableSums = new MarginCache((SNP_PLANES + 1) * folds * bounds.ENTRY_BYTES, CACHE_BYTES);
  prefixSums = reserve(mostCells * folds, bounds.ENTRY_BYTES);
}

/** Call it when the permutations in hand have changed. */
export function restartPermutationScreen(): void {
  variableSums!.clear();
  summedPrefix = 0;
  // An odd last lane has an idle partner, which must not drag it into evaluation.
  if (lanes & 1) store<f32>(bars + (lanes << 2), Infinity);
  raiseBars();
}

function raiseBars(): void {
  for (let lane: usize = 0; lane < lanes; lane++) {
    store<f32>(bars + (lane << 2), bounds.gainOf(load<f64>(maxima + (lane << 3))) * f32(folds));
  }
}

function sumList(start: usize, end: usize, target: usize): void {
  if (signs == 2) {
    sumSigns(banks, start, end, target);
    return;
  }
  for (let lane: usize = 0, bank = banks; lane < lanes; lane += SCORE_LANES, bank += bankBytes()) {
    sumScores(bank, start, end, target + (lane << 2));
  }
}

function weighList(start: usize, end: usize, target: usize): void {
  for (let lane: usize = 0; lane < lanes; lane += 2) {
    let weights = f64x2.splat(0);
    for (let entry = start; entry < end; entry += 4) {
      weights = f64x2.add(weights, f64x2.abs(v128.load(rows + load<usize>(entry) * rowBytes + (lane << 3))));
    }
    v128.store64_lane(
      target + (lane << 2),
      f32x4.demote_f64x2_zero(f64x2.mul(weights, f64x2.splat(bounds.coarseness))),
      0,
    );
  }
}

function ownSums(variable: Variable): usize {
  const own = variableSums!.entry(variable.index);
  if (!variableSums!.claim(variable.index)) return own;
  const buckets = byFold(variable);
  for (let plane: usize = 0; plane < variable.planes; plane++) {
    for (let fold: usize = 0; fold < folds; fold++) {
      const start = buckets.start(plane, folds + fold);
      const end = buckets.end(plane, folds + fold);
      const target = own + (plane * folds + fold) * bounds.ENTRY_BYTES;
      sumList(start, end, target);
      if (plane == variable.rare) weighList(start, end, target + folds * bounds.ENTRY_BYTES);
    }
  }
  return own;
}

function sumPrefix(buckets: Buckets): void {
  for (let slot: usize = 0; slot < prefix().cells * folds; slot++) {
    const target = prefixSums + slot * bounds.ENTRY_BYTES;
    if (slot < folds) weighList(buckets.wholeStart(slot), buckets.wholeEnd(slot), target);
    else sumList(buckets.wholeStart(slot), buckets.wholeEnd(slot), target);
  }
  summedPrefix = prefixStamp;
}

function bound(variable: Variable): void {
  const partition = prefix();
  const planes = variable.planes;
  const cellBytes = folds * bounds.ENTRY_BYTES;
  const own = ownSums(variable);
  const buckets = byCell();
  if (summedPrefix != prefixStamp) sumPrefix(buckets);
  buckets.sort(variable);
  bounds.begin(own, planes, 0, lanes);
  for (let cell: usize = partition.hasLost ? LOST : 1; cell < partition.cells; cell++) {
    if (cell == partition.largest) continue;
    for (let plane: usize = 0; plane < planes; plane++) {
      for (let fold: usize = 0; fold < folds; fold++) {
        const slot = cell * folds + fold;
        sumList(buckets.start(plane, slot), buckets.end(plane, slot), bounds.partEntry(plane, fold));
      }
    }
    if (cell == LOST) bounds.discardPart(planes);
    else bounds.addCells(false, planes, prefixSums + cell * cellBytes, false);
  }
  bounds.addCells(true, planes, prefixSums + partition.largest * cellBytes, false);
  bounds.weighFolds(partition.hasLost ? prefixSums : 0, false, variable.hasMissing ? own + SNP_PLANES * cellBytes : 0);
}

/** A bit for each pair of lanes in which the model may raise a maximum. */
function passingPairs(variable: Variable): u64 {
  const pairs = u64.MAX_VALUE >> u64(64 - ((lanes + 1) >> 1));
  if (variable.rare >= SNP_PLANES) return pairs;
  bound(variable);
  let passing: u64 = 0;
  for (let lane: usize = 0; lane < lanes; lane += 4) {
    const reaches = f32x4.ge(bounds.testGains(lane << 2), v128.load(bars + (lane << 2)));
    const bits = i32x4.bitmask(v128.or(reaches, v128.load(bounds.unbounded + (lane << 2))));
    passing |= (u64((bits & 3) != 0) | (u64((bits & 12) != 0) << 1)) << u64(lane >> 1);
  }
  return passing & pairs;
}

export function raiseMaxima(index: usize): void {
  const variable = variableAt(index);
  let pairs = passingPairs(variable);
  if (pairs == 0) return;
  if (usize(popcnt(pairs)) * 2 * WORTH_EVALUATING_ALL > lanes) evaluatePermuted(index);
  else for (; pairs != 0; pairs &= pairs - 1) evaluatePair(variable, usize(ctz(pairs)));
  raiseBars();
}
