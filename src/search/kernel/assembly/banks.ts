// The inner loops of the screens: adding up the rows of a list of people, many lanes at once.
// A bank has a row for each person, and a last row of zeros that pads lists.
// Two-valued scores are counted, 128 lanes of 2 bits a row. Other scores are added, 32 lanes of 16 bits a row.
import { coarse, LANES } from './coarse';
import { people, signs } from './sample';

export const COUNT_ROW_SHIFT: usize = 5;
export const SCORE_ROW_SHIFT: usize = 6;
export const SCORE_LANES: usize = 32;
// The bytes of a list whose count fits two bits, four bits and a byte.
const TRIO_BYTES: usize = 3 * 4;
const RUN_BYTES: usize = 15 * 4;
const STRETCH_BYTES: usize = 255 * 4;

const positives = memory.data(i32(LANES), 16);
const negatives = memory.data(i32(LANES), 16);
/** The two coarse scores, as a pair of i16. */
let twoScores: i32 = 0;
/** The bytes of a list whose coarse scores are sure to add up within 16 bits. */
let scoreRunBytes: usize = 0;

export function setUpBanks(positive: f64, negative: f64, run: usize): void {
  twoScores = (coarse(positive) & 0xffff) | (coarse(negative) << 16);
  scoreRunBytes = run << 2;
}

/** In whole eights of rows, as a tile writes them. */
export function bankBytes(): usize {
  return ((people + 8) & ~7) << (signs == 2 ? COUNT_ROW_SHIFT : SCORE_ROW_SHIFT);
}

/** Pads a list to whole trios, and returns its new end. It writes four entries. */
export function padList(start: usize, end: usize): usize {
  v128.store(end, i32x4.splat(i32(people)));
  return start + ((end - start + TRIO_BYTES - 1) / TRIO_BYTES) * TRIO_BYTES;
}

/** Byte j of a row's vector v holds lanes 64v + j, + 16, + 32 and + 48, from its lowest bits up. */
function count(bank: usize, start: usize, end: usize, target: usize): void {
  const zero = i8x16.splat(0);
  const evenFields = i8x16.splat(0x33);
  for (let lane: usize = 0; lane < LANES; lane += 32) {
    v128.store(target + lane, zero);
    v128.store(target + lane, zero, 16);
  }
  for (let entry = start; entry < end;) {
    let all0 = zero, all1 = zero, odd0 = zero, odd1 = zero; // prettier-ignore
    const stop = min(end, entry + RUN_BYTES);
    do {
      const first = bank + (load<usize>(entry, 0) << COUNT_ROW_SHIFT);
      const second = bank + (load<usize>(entry, 4) << COUNT_ROW_SHIFT);
      const third = bank + (load<usize>(entry, 8) << COUNT_ROW_SHIFT);
      const trio0 = i8x16.add(i8x16.add(v128.load(first), v128.load(second)), v128.load(third));
      const trio1 = i8x16.add(i8x16.add(v128.load(first, 16), v128.load(second, 16)), v128.load(third, 16));
      all0 = i8x16.add(all0, trio0);
      all1 = i8x16.add(all1, trio1);
      odd0 = i8x16.add(odd0, v128.and(i16x8.shr_u(trio0, 2), evenFields));
      odd1 = i8x16.add(odd1, v128.and(i16x8.shr_u(trio1, 2), evenFields));
    } while ((entry += TRIO_BYTES) < stop);
    inline.always(addCounts(target, all0, odd0));
    inline.always(addCounts(target + 64, all1, odd1));
  }
}

/** `odd` has the counts of the second and fourth fields, and `all` is those × 4 + the others', modulo 256. */
function addCounts(target: usize, all: v128, odd: v128): void {
  const nibble = i8x16.splat(15);
  const twice = i8x16.add(odd, odd);
  const even = i8x16.sub(all, i8x16.add(twice, twice));
  v128.store(target, i8x16.add(v128.load(target, 0), v128.and(even, nibble)), 0);
  v128.store(target, i8x16.add(v128.load(target, 16), v128.and(odd, nibble)), 16);
  v128.store(target, i8x16.add(v128.load(target, 32), v128.and(i16x8.shr_u(even, 4), nibble)), 32);
  v128.store(target, i8x16.add(v128.load(target, 48), v128.and(i16x8.shr_u(odd, 4), nibble)), 48);
}

/** Turns the counts of positives and negatives into sums of coarse scores, an i32 a lane. */
function weigh(target: usize, adding: bool, fromLane: usize, toLane: usize): void {
  const weights = i32x4.splat(twoScores);
  const zero = i32x4.splat(0);
  target += (fromLane & ~15) << 2;
  for (let offset = fromLane & ~15; offset < toLane; offset += 16, target += 64) {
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
export function sumMembers(
  bank: usize,
  start: usize,
  middle: usize,
  end: usize,
  target: usize,
  fromLane: usize,
  toLane: usize,
): void {
  let done: usize = 0;
  do {
    count(bank, start + done, min(middle, start + done + STRETCH_BYTES), positives);
    count(bank, middle + done, min(end, middle + done + STRETCH_BYTES), negatives);
    weigh(target, done > 0, fromLane, toLane);
    done += STRETCH_BYTES;
  } while (start + done < middle || middle + done < end);
}

/** For a bank that says who is positive in each lane. The list needs room for padding. */
export function sumSigns(bank: usize, start: usize, end: usize, target: usize): void {
  padList(start, end);
  let from = start;
  do {
    const to = min(end, from + STRETCH_BYTES);
    count(bank, from, to, positives);
    const size = i8x16.splat(i8((to - from) >> 2));
    for (let offset: usize = 0; offset < LANES; offset += 16) {
      v128.store(negatives + offset, i8x16.sub(size, v128.load(positives + offset)));
    }
    weigh(target, from > start, 0, LANES);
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
    const row = bank + (load<usize>(entry) << SCORE_ROW_SHIFT);
    low = i32x4.add(low, v128.load16x4_s(row));
    high = i32x4.add(high, v128.load16x4_s(row, 8));
  }
  v128.store(target, low);
  v128.store(target, high, 16);
}

function sumWholeRows(bank: usize, start: usize, end: usize, target: usize): void {
  const zero = i32x4.splat(0);
  const longest = scoreRunBytes;
  let low0 = zero, low1 = zero, low2 = zero, low3 = zero; // prettier-ignore
  let high0 = zero, high1 = zero, high2 = zero, high3 = zero; // prettier-ignore
  for (let entry = start; entry < end;) {
    let run0 = zero, run1 = zero, run2 = zero, run3 = zero; // prettier-ignore
    const stop = min(end, entry + longest);
    do {
      const row = bank + (load<usize>(entry) << SCORE_ROW_SHIFT);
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
