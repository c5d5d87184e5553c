// A batch of prefixes, saved as lists of people, so that one tile serves them all.
//
// A stem is saved as its number of cells, then each cell's lists. A prefix is saved as its head; the weight that it
// loses to missing calls, a vector a fold; then for each cell of its stem, the rows' margins and each summed row's lists.
// Lists come by fold: the length in bytes of one or, with two signs, two lists, and then the people.
import { padList } from './banks';
import { Buckets } from './buckets';
import { coarse, coarseness } from './coarse';
import { at, put, reserve } from './memory';
import { LOST, mostStemCells, Partition, prefix, prefixStamp } from './partition';
import { folds, people, scoreOf, signs } from './sample';
import { ROWS_BYTES, toTrainingSums } from './tile-cells';
import { SNP_PLANES, Variable, variableAt } from './variables';

// The u32 of a prefix's head.
export const STEM: usize = 0;
export const SUMMED_ROWS: usize = 1;
export const LOSES_WEIGHT: usize = 2;
export const HEAD_BYTES: usize = 16;

const BATCH_PREFIXES: u64 = 2048;
const MOST_BATCH_BYTES: u64 = 48 << 20;
/** Two lengths, and what copying and padding may add to two lists. */
const LISTS_BYTES: usize = 8 + 2 * 32;

let batch: usize = 0;
let batchEnd: usize = 0;
let cursor: usize = 0;
/** The stem's people by cell, fold and sign. */
let buckets: Buckets | null = null;
let savedStem: usize = 0;
/** An i32 for each cell and fold of the stem. */
let stemSums: usize = 0;
/** An f64 a fold. */
let stemLoss: usize = 0;

export function setUpBatch(): void {
  const slots = mostStemCells * (folds + 1);
  const largest = (people << 3) + slots * (ROWS_BYTES + (SNP_PLANES + 1) * LISTS_BYTES);
  const typical = usize(min(BATCH_PREFIXES * (u64(people) * 2 + u64(folds) * 256), MOST_BATCH_BYTES));
  cursor = batch = reserve(1, typical + largest);
  batchEnd = batch + typical;
  buckets = new Buckets(mostStemCells, folds * signs);
  stemSums = reserve(slots, 4);
  stemLoss = reserve(folds, 8);
}

export function clearBatch(): void {
  cursor = batch;
  savedStem = 0;
}

export function isBatchFull(): bool {
  return cursor >= batchEnd;
}

/** Saves the kernel's prefix, as a stem, plus one variable. Returns its address, or 0 if that has too many levels. */
export function savePrefix(index: usize): usize {
  const variable = variableAt(index);
  if (variable.rare >= SNP_PLANES) return 0;
  const stem = prefix();
  if (savedStem == 0 || buckets!.arrangedStamp != prefixStamp) saveStem(stem);
  buckets!.sort(variable);
  const saved = cursor;
  put(saved, STEM, savedStem);
  put(saved, SUMMED_ROWS, variable.planes);
  put(saved, LOSES_WEIGHT, usize(stem.hasLost || variable.hasMissing));
  cursor += HEAD_BYTES;
  for (let fold: usize = 0; fold < folds; fold++, cursor += 16) {
    v128.store(cursor, f32x4.splat(f32(lossOf(stem, variable, fold) * coarseness)));
  }
  for (let cell: usize = 1; cell < stem.cells; cell++) saveRows(cell, variable.planes);
  return saved;
}

function saveStem(stem: Partition): void {
  buckets!.arrange(stem, LOST);
  buckets!.arrangedStamp = prefixStamp;
  savedStem = cursor;
  put(cursor, 0, stem.cells - 1);
  cursor += 8;
  for (let slot = folds; slot < stem.cells * folds; slot++) put(stemSums, slot, saveLists(Buckets.WHOLE, slot));
  for (let fold: usize = 0; fold < folds; fold++) {
    store<f64>(stemLoss + (fold << 3), weightOf(stem.lostStart(fold), stem.lostEnd(fold)));
  }
}

function lossOf(stem: Partition, variable: Variable, fold: usize): f64 {
  let loss = load<f64>(stemLoss + (fold << 3));
  for (let cell: usize = 1; cell < stem.cells && variable.hasMissing; cell++) {
    const first = (cell * folds + fold) * signs;
    for (let slot = first; slot < first + signs; slot++) {
      loss += weightOf(buckets!.start(variable.rare, slot), buckets!.end(variable.rare, slot));
    }
  }
  return loss;
}

function weightOf(start: usize, end: usize): f64 {
  let weight: f64 = 0;
  for (let entry = start; entry < end; entry += 4) weight += abs(scoreOf(load<usize>(entry)));
  return weight;
}

function saveRows(cell: usize, planes: usize): void {
  const margins = cursor;
  cursor += (folds + 1) * ROWS_BYTES;
  for (let fold: usize = 0; fold < folds; fold++) {
    const slot = cell * folds + fold;
    let commonest = i32(at(stemSums, slot));
    for (let plane: usize = 0; plane < planes; plane++) {
      const sum = saveLists(plane, slot);
      commonest -= sum;
      v128.store(margins + fold * ROWS_BYTES + (plane << 4), i32x4.splat(sum));
    }
    v128.store(margins + fold * ROWS_BYTES, i32x4.splat(commonest), 32);
  }
  for (let row = margins; row < margins + ROWS_BYTES; row += 16) toTrainingSums(row, ROWS_BYTES);
}

/** Saves the lists of one plane in one cell and fold, and returns the sum of their coarse scores. */
function saveLists(plane: usize, slot: usize): i32 {
  const lengths = cursor;
  let target = cursor + 8;
  let sum: i32 = 0;
  put(lengths, 1, 0);
  for (let sign: usize = 0; sign < signs; sign++) {
    const start = buckets!.start(plane, slot * signs + sign);
    const end = buckets!.end(plane, slot * signs + sign);
    let bytes = end - start;
    for (let offset: usize = 0; offset < bytes; offset += 32) {
      v128.store(target + offset, v128.load(start + offset));
      v128.store(target + offset, v128.load(start + offset, 16), 16);
    }
    if (signs == 2) {
      if (bytes > 0) sum += i32(bytes >> 2) * coarse(scoreOf(load<usize>(start)));
      bytes = padList(target, target + bytes) - target;
    } else {
      for (let entry = start; entry < end; entry += 4) sum += coarse(scoreOf(load<usize>(entry)));
    }
    put(lengths, sign, bytes);
    target += bytes;
  }
  cursor = target;
  return sum;
}
