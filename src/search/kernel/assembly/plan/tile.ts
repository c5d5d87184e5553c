// Turns a tile of variables into banks: from a set of people for each lane to a row of lanes for each person.
import { Address, at, Bytes, Count, Index } from '../memory';
import { everyone, people, setBytes } from '../sample';
import { bankBytes, counted, INTERACTION, planeBytes, readSettings, settings } from '../screen/settings';
import { variableAt } from '../variables';

/** For each 32 people, `staged` has a word for each lane of each of three planes, and a line to spread them in the cache. */
function blockBytes(): Bytes {
  return 3 * planeBytes + 64;
}

function stage(set: Address, target: Address, flipped: bool): void {
  const step = blockBytes();
  for (let offset: Bytes = 0; offset < setBytes; offset += 4, target += step) {
    const word = load<u32>(set + offset);
    store<u32>(target, flipped ? load<u32>(everyone + offset) & ~word : word);
  }
}

/** Transposes 16 × 16 fields of two bits in each 32-bit lane of 16 vectors, 32 bytes apart. */
function transpose(vectors: Address): void {
  let fields: u32 = 0xffff;
  for (let shift = 16; shift >= 2; shift >>= 1, fields ^= fields << shift) {
    const mask = i32x4.splat(fields);
    const apart: Bytes = usize(shift) << 4;
    for (let offset: Bytes = 0; offset < 512; offset = (offset + apart + 32) & ~apart) {
      const first = v128.load(vectors + offset);
      const second = v128.load(vectors + offset + apart);
      const change = v128.and(v128.xor(i32x4.shr_u(first, shift), second), mask);
      v128.store(vectors + offset, v128.xor(first, i32x4.shl(change, shift)));
      v128.store(vectors + offset + apart, v128.xor(second, change));
    }
  }
}

function writeCounted(words: Address, rows: Address): void {
  const lowBits = i8x16.splat(0x55);
  for (let half: Bytes = 0; half < 32; half += 16) {
    transpose(words + half);
    for (let pair: Index = 0; pair < 16; pair++) {
      const fields = v128.load(words + half + (pair << 5));
      v128.store(rows + half + (pair << 7), v128.and(fields, lowBits));
      v128.store(rows + half + (pair << 7), v128.and(i32x4.shr_u(fields, 1), lowBits), 64);
    }
  }
}

/** Without `scores`, everyone scores 1. */
function writeScored(words: Address, rows: Address, scores: Address): void {
  const halves = i32x4.splat(0xffff);
  for (let quarter: Bytes = 0; quarter < 64; quarter += 16) {
    const low = v128.load(words + quarter);
    const high = v128.load(words + quarter, 64);
    let first = v128.bitselect(low, i32x4.shl(high, 16), halves);
    let second = v128.bitselect(i32x4.shr_u(low, 16), high, halves);
    for (let person = 15; person >= 0; person--) {
      const row = rows + quarter + (usize(person) << 7);
      const score = scores + (usize(person) << 2);
      v128.store(row, v128.and(i16x8.shr_s(first, 15), scores ? v128.load16_splat(score) : i16x8.splat(1)));
      v128.store(row, v128.and(i16x8.shr_s(second, 15), scores ? v128.load16_splat(score, 64) : i16x8.splat(1)), 2048);
      first = i16x8.shl(first, 1);
      second = i16x8.shl(second, 1);
    }
  }
}

/** `variables` is a list of u32. `scores` has an i32 a person, and room for 32 more. `doses` gets an f32 a lane. */
export function loadTile(
  record: Address,
  variables: Address,
  scores: Address,
  staged: Address,
  banks: Address,
  doses: Address,
): void {
  readSettings(record);
  const planes: Count = settings.gappy != 0 ? 3 : 2;
  const rowBytes: Bytes = counted ? 64 : 128;
  for (let lane: Index = 0; lane < usize(settings.lanes); lane++) {
    const variable = variableAt(at(variables, lane));
    store<f32>(doses + (lane << 2), variable.dose);
    for (let plane: Index = 0; plane < planes; plane++) {
      stage(variable.plane(plane), staged + plane * planeBytes + (lane << 2), plane == 2);
    }
  }
  for (let first: Index = 0; first < people; first += 32, staged += blockBytes()) {
    for (let plane: Index = 0; plane < planes; plane++) {
      const words = staged + plane * planeBytes;
      const rows = banks + (plane >> 1) * bankBytes + first * rowBytes + (plane & 1) * (rowBytes >> 1);
      if (counted) writeCounted(words, rows);
      else writeScored(words, rows, scores + (first << 2));
      if (!counted && settings.bound == INTERACTION) writeScored(words, rows + 2 * bankBytes, 0);
      // Lanes that the next tile leaves unused must hold nobody.
      memory.fill(words, 0, planeBytes);
    }
  }
}
