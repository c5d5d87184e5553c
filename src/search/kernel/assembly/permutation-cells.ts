// The gains of one model, whose lanes are permutations, from its sums in one cell of the prefix at a time.
import { addGain, GAIN, MISSING, RECORD_BYTES, records, SECOND, sizes, wholeRecord } from './bounds';
import { ENTRY_BYTES } from './coarse';

// The entries of a record. PART and REST have one for each of a SNP's planes.
/** The sums of the prefix cell in hand, which the screen writes. */
const PART: usize = 0;
/** The variable's own sums, less every part so far: in the end, those of the prefix's largest cell. */
const REST: usize = 3 * ENTRY_BYTES;
const TYPED: usize = 6 * ENTRY_BYTES;

/** The end of the records in use: one when the folds are pooled. */
let lastRecord: usize = 0;
let laneBytes: usize = 0;

export function partEntry(plane: usize, part: usize): usize {
  return records + part * RECORD_BYTES + PART + plane * ENTRY_BYTES;
}

/** Starts a model. `own` has the variable's sums: an entry for each plane and each of `parts`, which is 1 or K. */
export function begin(own: usize, planes: usize, parts: usize, lanes: usize): void {
  const end = (laneBytes = lanes << 2);
  const zero = i32x4.splat(0);
  const planeBytes = parts * ENTRY_BYTES;
  lastRecord = records + parts * RECORD_BYTES;
  for (let record = records; record < lastRecord; record += RECORD_BYTES, own += ENTRY_BYTES) {
    for (let from = own, to = record; to < record + end; from += 16, to += 16) {
      v128.store(to, v128.load(from), REST);
      v128.store(to, v128.load(from + planeBytes), REST + SECOND);
      v128.store(to, zero, GAIN);
    }
    if (planes > 2) memory.copy(record + REST + MISSING, own + 2 * planeBytes, end);
  }
  for (let lane = wholeRecord; lane < wholeRecord + end; lane += 16) v128.store(lane, zero, GAIN);
}

/** Takes the part in hand to be the prefix's LOST cell, which belongs to no cell of the model. */
export function discardPart(planes: usize): void {
  for (let record = records; record < lastRecord; record += RECORD_BYTES) {
    for (let entry = record; entry < record + planes * ENTRY_BYTES; entry += ENTRY_BYTES) {
      for (let lane = entry, end = entry + laneBytes; lane < end; lane += 16) takeOff(lane, v128.load(lane));
    }
  }
}

function takeOff(entry: usize, sums: v128): void {
  v128.store(entry, i32x4.sub(v128.load(entry, REST), sums), REST);
}

/**
 * Adds the model's three cells within one cell of the prefix: the part in hand or, last of all, the largest.
 * `totals` has an entry of that cell's sums for each part.
 */
export function addCells(isLargest: bool, planes: usize, totals: usize): void {
  const source = isLargest ? REST : PART;
  let step = ENTRY_BYTES;
  if (planes > 2) {
    takeOffMissing(source, totals);
    totals = records + TYPED;
    step = RECORD_BYTES;
  }
  if (lastRecord == records + RECORD_BYTES) addPooled(source, totals);
  else addByFold(source, totals, step);
}

function takeOffMissing(source: usize, totals: usize): void {
  const end = laneBytes;
  for (let record = records; record < lastRecord; record += RECORD_BYTES, totals += ENTRY_BYTES) {
    for (let lane: usize = 0; lane < end; lane += 16) {
      const missing = v128.load(record + lane + source, MISSING);
      v128.store(record + lane, i32x4.sub(v128.load(totals + lane), missing), TYPED);
      takeOff(record + lane + MISSING, missing);
    }
  }
}

function addPooled(source: usize, totals: usize): void {
  const record = records;
  const whole = wholeRecord;
  const end = laneBytes;
  for (let lane: usize = 0; lane < end; lane += 16) {
    const first = v128.load(record + lane + source);
    const second = v128.load(record + lane + source, SECOND);
    addGain(whole + lane, sizes(first, second, v128.load(totals + lane)));
    takeOff(record + lane, first);
    takeOff(record + lane + SECOND, second);
  }
}

function addByFold(source: usize, totals: usize, step: usize): void {
  for (let lane: usize = 0; lane < laneBytes; lane += 16) {
    const end = lastRecord + lane;
    let firstSum = i32x4.splat(0);
    let secondSum = firstSum;
    let wholeSum = firstSum;
    for (let record = records + lane, total = totals + lane; record < end; record += RECORD_BYTES, total += step) {
      firstSum = i32x4.add(firstSum, v128.load(record + source));
      secondSum = i32x4.add(secondSum, v128.load(record + source, SECOND));
      wholeSum = i32x4.add(wholeSum, v128.load(total));
    }
    addGain(wholeRecord + lane, sizes(firstSum, secondSum, wholeSum));
    for (let record = records + lane, total = totals + lane; record < end; record += RECORD_BYTES, total += step) {
      const first = v128.load(record + source);
      const second = v128.load(record + source, SECOND);
      const trainTotal = i32x4.sub(wholeSum, v128.load(total));
      addGain(record, sizes(i32x4.sub(firstSum, first), i32x4.sub(secondSum, second), trainTotal));
      takeOff(record, first);
      takeOff(record + SECOND, second);
    }
  }
}
