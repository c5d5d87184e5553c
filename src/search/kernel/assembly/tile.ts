// A tile: banks whose lanes are candidates for the last variable of a model.
import { bankBytes, COUNT_ROW_SHIFT, SCORE_LANES, SCORE_ROW_SHIFT } from './banks';
import { coarse, coarseness, ENTRY_BYTES, LANES } from './coarse';
import { at, reserve } from './memory';
import { everyone, foldOf, folds, listPeople, people, scoreOf, scratchList, setBytes, signs } from './sample';
import { SNP_PLANES, Variable, variableAt } from './variables';

export let tileLanes: usize = 0;
/** 3 when any lane has missing calls; otherwise 2. */
export let tilePlanes: usize = 0;
/** For each fold, an entry of the weight that each lane loses to missing calls. */
export let tileLoss: usize = 0;
/** Set in the lanes of factors with too many levels for a tile. */
export const oversized = memory.data(i32(ENTRY_BYTES), 16);
let banks: usize = 0;
/** For each plane and each 8 people, a byte for each lane. */
let transposed: usize = 0;
let losses: usize = 0;

export function setUpTile(): void {
  tileLanes = signs == 2 ? LANES : SCORE_LANES;
  banks = reserve(SNP_PLANES, bankBytes());
  transposed = reserve(SNP_PLANES * setBytes, tileLanes);
  tileLoss = reserve(folds, ENTRY_BYTES);
  losses = reserve(folds, 8);
}

export function tileBank(plane: usize): usize {
  return banks + plane * bankBytes();
}

/** `variables` is a list of u32. Lanes past `count` keep what they held. */
export function buildTile(variables: usize, count: usize): void {
  tilePlanes = 2;
  for (let lane: usize = 0; lane < count; lane++) {
    const variable = variableAt(at(variables, lane));
    const fits = variable.rare < SNP_PLANES;
    store<i32>(oversized + (lane << 2), fits ? 0 : -1);
    if (!fits) continue;
    if (variable.hasMissing && tilePlanes < SNP_PLANES) {
      tilePlanes = SNP_PLANES;
      memory.fill(transposed + 2 * setBytes * tileLanes, 0, setBytes * tileLanes);
    }
    for (let plane: usize = 0; plane < variable.planes; plane++) {
      transpose(variable.plane(plane), transposed + plane * setBytes * tileLanes + lane);
    }
    weighMissing(variable, lane);
  }
  for (let plane: usize = 0; plane < tilePlanes; plane++) {
    const source = transposed + plane * setBytes * tileLanes;
    if (signs == 2) spreadMembers(source, tileBank(plane));
    else spreadScores(source, tileBank(plane));
  }
}

function transpose(set: usize, target: usize): void {
  const step = tileLanes;
  for (const end = set + setBytes; set < end; set += 4, target += step << 2) {
    const bits = load<u32>(set);
    store<u8>(target, bits);
    store<u8>(target + step, bits >> 8);
    store<u8>(target + 2 * step, bits >> 16);
    store<u8>(target + 3 * step, bits >> 24);
  }
}

function weighMissing(variable: Variable, lane: usize): void {
  const end = variable.hasMissing ? listPeople(variable.missing, everyone, scratchList) : scratchList;
  for (let entry = scratchList; entry < end; entry += 4) {
    const loss = losses + (at(foldOf, load<usize>(entry)) << 3);
    store<f64>(loss, load<f64>(loss) + abs(scoreOf(load<usize>(entry))));
  }
  for (let fold: usize = 0; fold < folds; fold++) {
    store<f32>(tileLoss + fold * ENTRY_BYTES + (lane << 2), f32(load<f64>(losses + (fold << 3)) * coarseness));
    store<f64>(losses + (fold << 3), 0);
  }
}

function spreadMembers(source: usize, bank: usize): void {
  const lowestBit = i8x16.splat(1);
  for (let person: usize = 0; person < people; person += 8, source += LANES) {
    for (let vector: usize = 0; vector < 32; vector += 16) {
      let bits0 = v128.load(source + 4 * vector, 0);
      let bits1 = v128.load(source + 4 * vector, 16);
      let bits2 = v128.load(source + 4 * vector, 32);
      let bits3 = v128.load(source + 4 * vector, 48);
      const first = bank + (person << COUNT_ROW_SHIFT) + vector;
      for (let row = first; row < first + (8 << COUNT_ROW_SHIFT); row += 1 << COUNT_ROW_SHIFT) {
        const low = v128.or(v128.and(bits0, lowestBit), i16x8.shl(v128.and(bits1, lowestBit), 2));
        const high = v128.or(v128.and(bits2, lowestBit), i16x8.shl(v128.and(bits3, lowestBit), 2));
        v128.store(row, v128.or(low, i16x8.shl(high, 4)));
        bits0 = i16x8.shr_u(bits0, 1);
        bits1 = i16x8.shr_u(bits1, 1);
        bits2 = i16x8.shr_u(bits2, 1);
        bits3 = i16x8.shr_u(bits3, 1);
      }
    }
  }
}

function spreadScores(source: usize, bank: usize): void {
  for (let person: usize = 0; person < people; person++) {
    const bit = i16x8.splat(i16(1) << i16(person & 7));
    const score = i16x8.splat(i16(coarse(scoreOf(person))));
    const bytes = source + (person >> 3) * SCORE_LANES;
    for (let lane: usize = 0; lane < SCORE_LANES; lane += 8) {
      const holds = i16x8.eq(v128.and(v128.load8x8_u(bytes + lane), bit), bit);
      v128.store(bank + (person << SCORE_ROW_SHIFT) + 2 * lane, v128.and(holds, score));
    }
  }
}
