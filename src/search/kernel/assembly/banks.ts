// The inner loops of the screens: adding up the rows of a list of people, many lanes at once.
// A bank has a 64-byte row for each person, and a last row of zeros that pads lists.
// Two-valued scores are counted, 128 lanes of 4 bits a row. Other scores are added, 32 lanes of 16 bits a row.
import { coarse, LANES } from './coarse';
import { people } from './sample';

export const ROW_SHIFT: usize = 6;
export const SCORE_LANES: usize = 32;
/** Counted lists are read in groups of 8 people. */
const GROUP_BYTES: usize = 32;
/** A byte holds the count of 31 groups. */
const STRETCH_BYTES: usize = 31 * GROUP_BYTES;

const positives = memory.data(128, 16);
const negatives = memory.data(128, 16);
/** The two coarse scores, as a pair of i16. */
let twoScores: i32 = 0;
/** The bytes of a list whose coarse scores are sure to add up within 16 bits. */
let runBytes: usize = 0;

export function setUpBanks(positive: f64, negative: f64, run: usize): void {
  twoScores = (coarse(positive) & 0xffff) | (coarse(negative) << 16);
  runBytes = run << 2;
}

export function bankBytes(): usize {
  return (people + 1) << ROW_SHIFT;
}

export function padList(end: usize): void {
  v128.store(end, i32x4.splat(i32(people)));
  v128.store(end, i32x4.splat(i32(people)), 16);
}

export function paddedBytes(bytes: usize): usize {
  return (bytes + GROUP_BYTES - 1) & ~(GROUP_BYTES - 1);
}

/** Byte j of a row's vector v holds lane 32v + j in its low half, and lane 32v + 16 + j in its high half. */
function count(bank: usize, start: usize, end: usize, target: usize): void {
  const nibble = i8x16.splat(15);
  const zero = i8x16.splat(0);
  let both0 = zero, both1 = zero, both2 = zero, both3 = zero; // prettier-ignore
  let high0 = zero, high1 = zero, high2 = zero, high3 = zero; // prettier-ignore
  for (let entry = start; entry < end; entry += GROUP_BYTES) {
    let first = bank + (load<usize>(entry, 0) << ROW_SHIFT);
    let second = bank + (load<usize>(entry, 4) << ROW_SHIFT);
    let group0 = i8x16.add(v128.load(first, 0), v128.load(second, 0));
    let group1 = i8x16.add(v128.load(first, 16), v128.load(second, 16));
    let group2 = i8x16.add(v128.load(first, 32), v128.load(second, 32));
    let group3 = i8x16.add(v128.load(first, 48), v128.load(second, 48));
    for (let pair = entry + 8; pair < entry + GROUP_BYTES; pair += 8) {
      first = bank + (load<usize>(pair, 0) << ROW_SHIFT);
      second = bank + (load<usize>(pair, 4) << ROW_SHIFT);
      group0 = i8x16.add(group0, i8x16.add(v128.load(first, 0), v128.load(second, 0)));
      group1 = i8x16.add(group1, i8x16.add(v128.load(first, 16), v128.load(second, 16)));
      group2 = i8x16.add(group2, i8x16.add(v128.load(first, 32), v128.load(second, 32)));
      group3 = i8x16.add(group3, i8x16.add(v128.load(first, 48), v128.load(second, 48)));
    }
    both0 = i8x16.add(both0, group0);
    both1 = i8x16.add(both1, group1);
    both2 = i8x16.add(both2, group2);
    both3 = i8x16.add(both3, group3);
    high0 = i8x16.add(high0, v128.and(i16x8.shr_u(group0, 4), nibble));
    high1 = i8x16.add(high1, v128.and(i16x8.shr_u(group1, 4), nibble));
    high2 = i8x16.add(high2, v128.and(i16x8.shr_u(group2, 4), nibble));
    high3 = i8x16.add(high3, v128.and(i16x8.shr_u(group3, 4), nibble));
  }
  storeCounts(target, both0, high0, nibble);
  storeCounts(target + 32, both1, high1, nibble);
  storeCounts(target + 64, both2, high2, nibble);
  storeCounts(target + 96, both3, high3, nibble);
}

/** `both` is low + 16 × high, modulo 256. */
function storeCounts(target: usize, both: v128, high: v128, nibble: v128): void {
  v128.store(target, i8x16.sub(both, i16x8.shl(v128.and(high, nibble), 4)));
  v128.store(target, high, 16);
}

/** Turns the counts of positives and negatives into sums of coarse scores, an i32 a lane. */
function weigh(target: usize, adding: bool): void {
  const weights = i32x4.splat(twoScores);
  const zero = i32x4.splat(0);
  for (let offset: usize = 0; offset < LANES; offset += 16, target += 64) {
    const up = v128.load(positives + offset);
    const down = v128.load(negatives + offset);
    const first = i8x16.shuffle(up, down, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const second = i8x16.shuffle(up, down, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    let sum0 = i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(first), weights);
    let sum1 = i32x4.dot_i16x8_s(widenHigh(first, zero), weights);
    let sum2 = i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(second), weights);
    let sum3 = i32x4.dot_i16x8_s(widenHigh(second, zero), weights);
    if (adding) {
      sum0 = i32x4.add(sum0, v128.load(target, 0));
      sum1 = i32x4.add(sum1, v128.load(target, 16));
      sum2 = i32x4.add(sum2, v128.load(target, 32));
      sum3 = i32x4.add(sum3, v128.load(target, 48));
    }
    v128.store(target, sum0, 0);
    v128.store(target, sum1, 16);
    v128.store(target, sum2, 32);
    v128.store(target, sum3, 48);
  }
}

function widenHigh(bytes: v128, zero: v128): v128 {
  return i8x16.shuffle(bytes, zero, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** For a bank that says whom each lane holds. Both lists are padded, and the negatives follow the positives. */
export function sumMembers(bank: usize, start: usize, middle: usize, end: usize, target: usize): void {
  let done: usize = 0;
  do {
    count(bank, start + done, min(middle, start + done + STRETCH_BYTES), positives);
    count(bank, middle + done, min(end, middle + done + STRETCH_BYTES), negatives);
    weigh(target, done > 0);
    done += STRETCH_BYTES;
  } while (start + done < middle || middle + done < end);
}

/** For a bank that says who is positive in each lane. The list needs room for padding. */
export function sumSigns(bank: usize, start: usize, end: usize, target: usize): void {
  padList(end);
  let from = start;
  do {
    const to = min(end, from + STRETCH_BYTES);
    count(bank, from, to, positives);
    const size = i8x16.splat(i8((to - from) >> 2));
    for (let offset: usize = 0; offset < LANES; offset += 16) {
      v128.store(negatives + offset, i8x16.sub(size, v128.load(positives + offset)));
    }
    weigh(target, from > start);
    from = to;
  } while (from < end);
}

/** For a bank of coarse scores, of which `lanes` or more are wanted. */
export function sumScores(bank: usize, start: usize, end: usize, target: usize, lanes: usize): void {
  if (lanes <= 8) sumEightLanes(bank, start, end, target);
  else sumWholeRows(bank, start, end, target);
}

/** 100 permutations leave 4 lanes over, which are not worth a whole row. */
function sumEightLanes(bank: usize, start: usize, end: usize, target: usize): void {
  let low = i32x4.splat(0);
  let high = low;
  for (let entry = start; entry < end; entry += 4) {
    const row = bank + (load<usize>(entry) << ROW_SHIFT);
    low = i32x4.add(low, v128.load16x4_s(row));
    high = i32x4.add(high, v128.load16x4_s(row, 8));
  }
  v128.store(target, low);
  v128.store(target, high, 16);
}

function sumWholeRows(bank: usize, start: usize, end: usize, target: usize): void {
  const zero = i32x4.splat(0);
  const longest = runBytes;
  let low0 = zero, low1 = zero, low2 = zero, low3 = zero; // prettier-ignore
  let high0 = zero, high1 = zero, high2 = zero, high3 = zero; // prettier-ignore
  for (let entry = start; entry < end;) {
    let run0 = zero, run1 = zero, run2 = zero, run3 = zero; // prettier-ignore
    const stop = min(end, entry + longest);
    do {
      const row = bank + (load<usize>(entry) << ROW_SHIFT);
      run0 = i16x8.add(run0, v128.load(row, 0));
      run1 = i16x8.add(run1, v128.load(row, 16));
      run2 = i16x8.add(run2, v128.load(row, 32));
      run3 = i16x8.add(run3, v128.load(row, 48));
      entry += 4;
    } while (entry < stop);
    low0 = i32x4.add(low0, i32x4.extend_low_i16x8_s(run0));
    low1 = i32x4.add(low1, i32x4.extend_low_i16x8_s(run1));
    low2 = i32x4.add(low2, i32x4.extend_low_i16x8_s(run2));
    low3 = i32x4.add(low3, i32x4.extend_low_i16x8_s(run3));
    high0 = i32x4.add(high0, i32x4.extend_high_i16x8_s(run0));
    high1 = i32x4.add(high1, i32x4.extend_high_i16x8_s(run1));
    high2 = i32x4.add(high2, i32x4.extend_high_i16x8_s(run2));
    high3 = i32x4.add(high3, i32x4.extend_high_i16x8_s(run3));
  }
  v128.store(target, low0, 0);
  v128.store(target, high0, 16);
  v128.store(target, low1, 32);
  v128.store(target, high1, 48);
  v128.store(target, low2, 64);
  v128.store(target, high2, 80);
  v128.store(target, low3, 96);
  v128.store(target, high3, 112);
}
