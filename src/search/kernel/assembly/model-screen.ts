// Screens a batch of prefixes against a tile: which models could be reported, or win a fold?
import { sumMembers, sumScores } from './banks';
import * as bounds from './bounds';
import { ENTRY_BYTES, roundingError } from './coarse';
import { foldWeights, PER_TRAIN, unbounded, weighFolds, WEIGHTS_BYTES } from './fold-weights';
import { at, reserve } from './memory';
import { mostStemCells } from './partition';
import { HEAD_BYTES, LOSES_WEIGHT, setUpBatch, STEM, SUMMED_ROWS } from './prefix-batch';
import { folds, signs } from './sample';
import { buildTile, oversized, setUpTile, tileBank, tileLanes, tileLoss, tilePlanes } from './tile';
import {
  addTable,
  clearGains,
  COLUMNS_BYTES,
  ROW_BYTES,
  ROWS_BYTES,
  setUpTileCells,
  toTrainingSums,
} from './tile-cells';
import { SNP_PLANES } from './variables';

/** For each cell of a stem, the margins of the tile's columns. */
let columnMargins: usize = 0;
let summedStem: usize = 0;
let lanesInTile: usize = 0;
let foldBars: usize = 0;
let testBar: f32 = 0;
let trainBar: f32 = 0;
let passed: usize = 0;

/** Returns the number of lanes of a tile. `passedLanes` has room for a byte for each. */
export function setUpModelScreen(passedLanes: usize): usize {
  setUpTile();
  setUpTileCells();
  setUpBatch();
  passed = passedLanes;
  columnMargins = reserve(mostStemCells * (folds + 1), COLUMNS_BYTES);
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

export function loadTile(variables: usize, count: usize): void {
  buildTile(variables, count);
  lanesInTile = count;
  summedStem = 0;
}

/** Sums one fold's saved lists into an entry for each of the tile's planes, and returns what follows the lists. */
function sumLists(lists: usize, target: usize, fromLane: usize, toLane: usize): usize {
  const start = lists + 8;
  const middle = start + at(lists, 0);
  const end = middle + at(lists, 1);
  for (let plane: usize = 0; plane < tilePlanes; plane++, target += ENTRY_BYTES) {
    if (signs == 2) sumMembers(tileBank(plane), start, middle, end, target, fromLane, toLane);
    else sumScores(tileBank(plane), start, middle, target, tileLanes);
  }
  return end;
}

function sumStem(stem: usize): void {
  summedStem = stem;
  let lists = stem + 8;
  let margins = columnMargins;
  for (let cell: usize = 0; cell < at(stem, 0); cell++, margins += (folds + 1) * COLUMNS_BYTES) {
    for (let fold: usize = 0; fold < folds; fold++) {
      lists = sumLists(lists, margins + fold * COLUMNS_BYTES, 0, lanesInTile);
    }
    for (let entry = margins; entry < margins + tilePlanes * ENTRY_BYTES; entry += ENTRY_BYTES) {
      for (let lane = entry; lane < entry + (lanesInTile << 2); lane += 16) toTrainingSums(lane, COLUMNS_BYTES);
    }
  }
}

function bound(saved: usize, fromLane: usize, toLane: usize): void {
  const stem = at(saved, STEM);
  const rows = at(saved, SUMMED_ROWS);
  const missingColumn = tilePlanes == SNP_PLANES;
  if (summedStem != stem) sumStem(stem);
  clearGains(fromLane << 2, toLane << 2);
  const loss = saved + HEAD_BYTES;
  let cursor = loss + (folds << 4);
  for (let cell: usize = 0; cell < at(stem, 0); cell++) {
    const rowMargins = cursor;
    cursor += (folds + 1) * ROWS_BYTES;
    for (let record = bounds.records; record < bounds.wholeRecord; record += bounds.RECORD_BYTES) {
      for (let row: usize = 0; row < rows; row++) cursor = sumLists(cursor, record + row * ROW_BYTES, fromLane, toLane);
    }
    const columns = columnMargins + cell * (folds + 1) * COLUMNS_BYTES;
    addTable(columns, rowMargins, missingColumn, rows == SNP_PLANES, fromLane << 2, toLane << 2);
  }
  weighFolds(at(saved, LOSES_WEIGHT) ? loss : 0, true, missingColumn ? tileLoss : 0, fromLane, toLane);
}

/** Lists the lanes in a range that pass with a saved prefix, and returns how many they are. */
export function screenTile(saved: usize, fromLane: usize, toLane: usize): usize {
  bound(saved, fromLane & ~3, toLane);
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
    const most = f32x4.convert_i32x4_s(i32x4.add(v128.load(record, bounds.GAIN), error));
    const gain = f32x4.mul(most, v128.load(weights, PER_TRAIN));
    passes = v128.or(passes, f32x4.ge(gain, v128.load32_splat(bar)));
    trainGains = f32x4.add(trainGains, gain);
  }
  const bar = f32x4.splat(testBar);
  const hopeful = v128.and(f32x4.ge(bounds.pooledGains(lane), bar), f32x4.ge(trainGains, f32x4.splat(trainBar)));
  if (v128.any_true(hopeful)) passes = v128.or(passes, v128.and(hopeful, f32x4.ge(bounds.testGains(lane), bar)));
  return i32x4.bitmask(passes);
}
