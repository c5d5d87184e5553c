// Screens one model against the maxima of a batch of permutations, and evaluates only where it may raise one.
import { bankBytes, SCORE_LANES, sumScores, sumSigns } from './banks';
import * as bounds from './bounds';
import { Buckets, byCell, byFold } from './buckets';
import { coarseness, ENTRY_BYTES } from './coarse';
import { unbounded, weighFolds } from './fold-weights';
import { MarginCache } from './margin-cache';
import { reserve } from './memory';
import { LOST, mostCells, prefix, prefixStamp } from './partition';
import * as cells from './permutation-cells';
import { banks, evaluatePair, evaluatePermuted, lanes, maxima, rowBytes, rows } from './permuted';
import { everyone, folds, listPeople, scratchList, signs } from './sample';
import { SNP_PLANES, Variable, variableAt } from './variables';

const CACHE_BYTES: usize = 4 << 20;
/** Past one pair of lanes in this many, evaluating them all at once is quicker. */
const WORTH_EVALUATING_ALL: usize = 6;
/** Pooling the folds pays while it lets through less than one pair of lanes in this many models. */
const MODELS_PER_PAIR: i32 = 4;
const MOST_CREDIT: i32 = 1024;

/** For each variable: its sums by plane and part, then its weight lost to missing calls by fold. */
let variableSums: MarginCache | null = null;
/** The prefix's sums by cell and part, and its lost weight by fold. */
let prefixSums: usize = 0;
let prefixLoss: usize = 0;
let summedPrefix: u64 = 0;
/** 1 while the folds are pooled; then their number. */
let parts: usize = 1;
let credit: i32 = 0;
const bars = memory.data(i32(ENTRY_BYTES), 16);

export function setUpPermutationScreen(): void {
  variableSums = new MarginCache((SNP_PLANES + 1) * folds * ENTRY_BYTES + 64, CACHE_BYTES);
  prefixSums = reserve(mostCells * folds, ENTRY_BYTES);
  prefixLoss = reserve(folds, ENTRY_BYTES);
}

/** Call it when the permutations in hand have changed. */
export function restartPermutationScreen(): void {
  credit = MOST_CREDIT;
  useParts(1);
  // An odd last lane has an idle partner, which must not drag it into evaluation.
  if (lanes & 1) store<f32>(bars + (lanes << 2), Infinity);
  raiseBars();
}

function useParts(count: usize): void {
  parts = count;
  variableSums!.clear();
  summedPrefix = 0;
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
    sumScores(bank, start, end, target + (lane << 2), lanes - lane);
  }
}

function weighList(start: usize, end: usize, target: usize): void {
  for (let lane: usize = 0; lane < lanes; lane += 2) {
    let weights = f64x2.splat(0);
    for (let entry = start; entry < end; entry += 4) {
      weights = f64x2.add(weights, f64x2.abs(v128.load(rows + load<usize>(entry) * rowBytes + (lane << 3))));
    }
    v128.store64_lane(target + (lane << 2), f32x4.demote_f64x2_zero(f64x2.mul(weights, f64x2.splat(coarseness))), 0);
  }
}

function lossOf(own: usize): usize {
  return own + SNP_PLANES * parts * ENTRY_BYTES;
}

function ownSums(variable: Variable): usize {
  const own = variableSums!.entry(variable.index);
  if (!variableSums!.claim(variable.index)) return own;
  const buckets = byFold();
  if (parts > 1 || variable.hasMissing) buckets.sort(variable);
  for (let plane: usize = 0; plane < variable.planes; plane++) {
    const target = own + plane * parts * ENTRY_BYTES;
    if (parts == 1) sumList(scratchList, listPeople(variable.plane(plane), everyone, scratchList), target);
    for (let fold: usize = 0; fold < folds; fold++) {
      const start = buckets.start(plane, folds + fold);
      const end = buckets.end(plane, folds + fold);
      if (parts > 1) sumList(start, end, target + fold * ENTRY_BYTES);
      if (plane == variable.rare) weighList(start, end, lossOf(own) + fold * ENTRY_BYTES);
    }
  }
  return own;
}

function sumPrefix(buckets: Buckets): void {
  const partition = prefix();
  for (let fold: usize = 0; fold < folds && partition.hasLost; fold++) {
    weighList(partition.lostStart(fold), partition.lostEnd(fold), prefixLoss + fold * ENTRY_BYTES);
  }
  for (let slot = parts; slot < partition.cells * parts; slot++) {
    sumList(buckets.start(Buckets.WHOLE, slot), buckets.end(Buckets.WHOLE, slot), prefixSums + slot * ENTRY_BYTES);
  }
  summedPrefix = prefixStamp;
}

function bound(variable: Variable): void {
  const partition = prefix();
  const planes = variable.planes;
  const cellBytes = parts * ENTRY_BYTES;
  const own = ownSums(variable);
  const buckets = byCell(parts == 1);
  if (summedPrefix != prefixStamp) sumPrefix(buckets);
  buckets.sort(variable);
  cells.begin(own, planes, parts, lanes);
  for (let cell: usize = partition.hasLost ? LOST : 1; cell < partition.cells; cell++) {
    if (cell == partition.largest) continue;
    for (let plane: usize = 0; plane < planes; plane++) {
      for (let part: usize = 0; part < parts; part++) {
        const slot = cell * parts + part;
        sumList(buckets.start(plane, slot), buckets.end(plane, slot), cells.partEntry(plane, part));
      }
    }
    if (cell == LOST) cells.discardPart(planes);
    else cells.addCells(false, planes, prefixSums + cell * cellBytes);
  }
  cells.addCells(true, planes, prefixSums + partition.largest * cellBytes);
  weighFolds(partition.hasLost ? prefixLoss : 0, false, variable.hasMissing ? lossOf(own) : 0, 0, lanes);
}

/** A bit for each pair of lanes in which the model may raise a maximum. */
function passingPairs(): u64 {
  let passing: u64 = 0;
  for (let lane: usize = 0; lane < lanes; lane += 4) {
    const gains = parts == 1 ? bounds.pooledGains(lane << 2) : bounds.testGains(lane << 2);
    const passes = v128.or(f32x4.ge(gains, v128.load(bars + (lane << 2))), v128.load(unbounded + (lane << 2)));
    const bits = i32x4.bitmask(passes);
    if (bits != 0) passing |= (u64((bits & 3) != 0) | (u64((bits & 12) != 0) << 1)) << u64(lane >> 1);
  }
  return passing & (u64.MAX_VALUE >> u64(64 - ((lanes + 1) >> 1)));
}

export function raiseMaxima(index: usize): void {
  const variable = variableAt(index);
  if (variable.rare >= SNP_PLANES) {
    evaluatePermuted(index);
    return;
  }
  bound(variable);
  let pairs = passingPairs();
  const count = i32(popcnt(pairs));
  credit = min(MOST_CREDIT, credit + 1 - count * MODELS_PER_PAIR);
  if (credit < 0) {
    credit = 0;
    if (parts == 1) useParts(folds);
  }
  if (count == 0) return;
  if (usize(count) * 2 * WORTH_EVALUATING_ALL > lanes) evaluatePermuted(index);
  else for (; pairs != 0; pairs &= pairs - 1) evaluatePair(variable, usize(ctz(pairs)));
  raiseBars();
}
