// Screens a batch of prefixes against a tile: which models could be reported, or win a fold?
import { paddedBytes, padList, sumMembers, sumScores } from './banks';
import * as bounds from './bounds';
import { coarse, coarseness, ENTRY_BYTES, roundingError } from './coarse';
import { foldWeights, PER_TRAIN, unbounded, weighFolds, WEIGHTS_BYTES } from './fold-weights';
import { at, put, reserve } from './memory';
import { LOST, mostCells, Partition, partitionAt, prefix } from './partition';
import { folds, people, scoreOf, signs } from './sample';
import { buildTile, oversized, setUpTile, tileBank, tileLanes, tileLoss, tilePlanes } from './tile';
import { SNP_PLANES } from './variables';

const BATCH_PREFIXES: u64 = 512;
const MOST_BATCH_BYTES: u64 = 48 << 20;
/** Reads of the lists run in whole vectors, past their ends. */
const SPARE_BYTES: usize = 64;

// A saved prefix is: its number of ordinary cells and whether it has a LOST one; if so, that cell's weights and
// lists; the totals and lists of each ordinary cell; the totals of the largest. Each fold's lists follow their lengths.
let batch: usize = 0;
let batchEnd: usize = 0;
let batchNext: usize = 0;
let sampleLists: usize = 0;
let ownSums: usize = 0;
let foldBars: usize = 0;
let testBar: f32 = 0;
let trainBar: f32 = 0;
let passed: usize = 0;

/** Returns the number of lanes of a tile. `passedLanes` has room for a byte for each. */
export function setUpModelScreen(passedLanes: usize): usize {
  setUpTile();
  passed = passedLanes;
  const largestPrefix = (people << 2) + mostCells * folds * 96 + SPARE_BYTES;
  const typicalBytes = usize(min(BATCH_PREFIXES * (u64(people) * 2 + u64(folds) * 256), MOST_BATCH_BYTES));
  batchNext = batch = reserve(1, typicalBytes + largestPrefix);
  batchEnd = batch + typicalBytes;
  sampleLists = reserve(1, largestPrefix);
  saveLists(partitionAt(0), 1, sampleLists);
  ownSums = reserve(SNP_PLANES * folds, ENTRY_BYTES);
  foldBars = reserve(folds, 4);
  return tileLanes;
}

/** A model passes if it may reach both `test` and `train`, or one of the folds' training accuracies (f64). */
export function setBars(test: f64, train: f64, foldTrains: usize): void {
  testBar = bounds.gainOf(test) * f32(folds);
  trainBar = bounds.gainOf(train) * f32(folds);
  for (let fold: usize = 0; fold < folds; fold++) {
    store<f32>(foldBars + (fold << 2), bounds.gainOf(load<f64>(foldTrains + (fold << 3))));
  }
}

export function clearBatch(): void {
  batchNext = batch;
}

export function isBatchFull(): bool {
  return batchNext >= batchEnd;
}

/** Adds the current prefix to the batch, and returns its address. */
export function savePrefix(): usize {
  const partition = prefix();
  const saved = batchNext;
  put(saved, 0, partition.cells - 2);
  put(saved, 1, usize(partition.hasLost));
  let cursor = saved + 16;
  if (partition.hasLost) cursor = saveLists(partition, LOST, saveLoss(partition, cursor));
  for (let cell: usize = 1; cell < partition.cells; cell++) {
    if (cell != partition.largest) cursor = saveLists(partition, cell, saveTotals(partition, cell, cursor));
  }
  batchNext = saveTotals(partition, partition.largest, cursor);
  return saved;
}

function saveLoss(partition: Partition, cursor: usize): usize {
  for (let fold: usize = 0; fold < folds; fold++, cursor += 16) {
    let loss: f64 = 0;
    const end = partition.lostEnd(fold);
    for (let entry = partition.lostStart(fold); entry < end; entry += 4) loss += abs(scoreOf(load<usize>(entry)));
    v128.store(cursor, f32x4.splat(f32(loss * coarseness)));
  }
  return cursor;
}

function saveTotals(partition: Partition, cell: usize, cursor: usize): usize {
  for (let fold: usize = 0; fold < folds; fold++, cursor += 16) {
    let total: i32 = 0;
    for (let list = fold * signs; list < (fold + 1) * signs; list++) {
      const start = partition.start(cell, list);
      const end = partition.end(cell, list);
      if (signs == 1) for (let entry = start; entry < end; entry += 4) total += coarse(scoreOf(load<usize>(entry)));
      else if (start < end) total += i32((end - start) >> 2) * coarse(scoreOf(load<usize>(start)));
    }
    v128.store(cursor, i32x4.splat(total));
  }
  return cursor;
}

function saveLists(partition: Partition, cell: usize, cursor: usize): usize {
  for (let fold: usize = 0; fold < folds; fold++) {
    const lengths = cursor;
    cursor += 8;
    put(lengths, 1, 0);
    for (let sign: usize = 0; sign < signs; sign++) {
      const start = partition.start(cell, fold * signs + sign);
      let bytes = partition.end(cell, fold * signs + sign) - start;
      for (let offset: usize = 0; offset < bytes; offset += 32) {
        v128.store(cursor + offset, v128.load(start + offset));
        v128.store(cursor + offset, v128.load(start + offset, 16), 16);
      }
      if (signs == 2) {
        padList(cursor + bytes);
        bytes = paddedBytes(bytes);
      }
      put(lengths, sign, bytes);
      cursor += bytes;
    }
  }
  return cursor;
}

/** Sums one cell's saved lists into an entry for each plane and fold, and returns what follows the lists. */
function sumCell(cursor: usize, target: usize, planeStep: usize, foldStep: usize): usize {
  for (let fold: usize = 0; fold < folds; fold++, target += foldStep) {
    const start = cursor + 8;
    const middle = start + at(cursor, 0);
    cursor = middle + at(cursor, 1);
    for (let plane: usize = 0; plane < tilePlanes; plane++) {
      if (signs == 2) sumMembers(tileBank(plane), start, middle, cursor, target + plane * planeStep);
      else sumScores(tileBank(plane), start, middle, target + plane * planeStep, tileLanes);
    }
  }
  return cursor;
}

function sumPart(cursor: usize): usize {
  return sumCell(cursor, bounds.partEntry(0, 0), ENTRY_BYTES, bounds.RECORD_BYTES);
}

export function loadTile(variables: usize, count: usize): void {
  buildTile(variables, count);
  sumCell(sampleLists, ownSums, folds * ENTRY_BYTES, ENTRY_BYTES);
}

/** Lists the lanes in a range that pass with a saved prefix, and returns how many they are. */
export function screenTile(saved: usize, fromLane: usize, toLane: usize): usize {
  const loss = at(saved, 1) ? saved + 16 : 0;
  const totalsBytes = folds << 4;
  let cursor = saved + 16;
  bounds.begin(ownSums, tilePlanes, folds, fromLane, toLane);
  if (loss) {
    cursor = sumPart(cursor + totalsBytes);
    bounds.discardPart(tilePlanes);
  }
  for (let left = at(saved, 0); left > 0; left--) {
    const totals = cursor;
    cursor = sumPart(cursor + totalsBytes);
    bounds.addCells(false, tilePlanes, totals, true);
  }
  bounds.addCells(true, tilePlanes, cursor, true);
  weighFolds(loss, true, tilePlanes == SNP_PLANES ? tileLoss : 0, fromLane, toLane);
  let count: usize = 0;
  for (let first = fromLane & ~3; first < toLane; first += 4) {
    for (let bits = passing(first << 2); bits != 0; bits &= bits - 1) {
      const lane = first + usize(ctz(bits));
      if (lane >= fromLane && lane < toLane) store<u8>(passed + count++, lane);
    }
  }
  return count;
}

function passing(lane: usize): i32 {
  const error = i32x4.splat(roundingError);
  const end = foldBars + (folds << 2);
  let passes = v128.or(v128.load(unbounded + lane), v128.load(oversized + lane));
  let trainGains = f32x4.splat(0);
  let record = bounds.records + lane;
  let weights = foldWeights + lane;
  for (let bar = foldBars; bar < end; bar += 4, record += bounds.RECORD_BYTES, weights += WEIGHTS_BYTES) {
    const most = f32x4.convert_i32x4_s(i32x4.add(v128.load(record, bounds.TRAIN_GAIN), error));
    const gain = f32x4.mul(most, v128.load(weights, PER_TRAIN));
    passes = v128.or(passes, f32x4.ge(gain, v128.load32_splat(bar)));
    trainGains = f32x4.add(trainGains, gain);
  }
  const bar = f32x4.splat(testBar);
  const hopeful = v128.and(f32x4.ge(bounds.pooledGains(lane), bar), f32x4.ge(trainGains, f32x4.splat(trainBar)));
  if (v128.any_true(hopeful)) passes = v128.or(passes, v128.and(hopeful, f32x4.ge(bounds.testGains(lane), bar)));
  return i32x4.bitmask(passes);
}
