// The WebAssembly back end: runs a program on one bank. ../../screens/program.ts defines the steps.
import { Address, at, Bytes, Count, put } from '../memory';
import { foldBound, pooledBound } from './accuracy-bounds';
import { interactionBound } from './interaction-bound';
import { closerPairBound, pairBound, weighPair } from './pair-bound';
import { BY_FOLD, INTERACTION, POOLED, readSettings, settings, tiled } from './settings';
import { sum } from './sums';
import { sources } from './table';

const STEM = 0;
const RANGE = 1;
const SUM = 2;
const JUDGE_BYTES: Bytes = 15 * 4;

// The bars are an f32 for each lane; then each lane's share of the weight lost, its dose, and the folds' weights.
const LOSSES: Bytes = 256 * 4;
const DOSES: Bytes = 2 * LOSSES;
const FOLD_WEIGHTS: Bytes = 3 * LOSSES;

/** With less of the weight surely kept than this, a fold may be empty, and no bound holds. */
const LEAST_KEPT = memory.data<f32>([0.01]);

const bounds = memory.data(16, 16);
let stem: Address = 0;
let fromLane = 0;
let toLane = 0;

/** Appends the model's number, the lane and the bound for each lane that reaches its bar, and returns the new end. */
function judgeBy(kind: f64, step: Address, bars: Address, work: Address, passed: Address): Address {
  const cells = load<usize>(stem, 4);
  const isPair = cells == 1 && load<usize>(stem, 8) == 2;
  const tables = work + (usize(settings.tableStart) << 2);
  for (let source: Count = 0; source < 9; source++) put(sources, source, work + (at(step, 6 + source) << 2));
  // Without missing calls, all of a tile's lanes share the rows' totals.
  const sharesTotals = tiled && settings.gappy == 0;
  const totals0 = at(sources, 2), totals1 = at(sources, 5), totals2 = at(sources, 8); // prettier-ignore
  for (let first = fromLane & ~3; first < toLane; first += 4) {
    const lane: Bytes = usize(first) << 2;
    if (sharesTotals) {
      put(sources, 2, totals0 - lane);
      put(sources, 5, totals1 - lane);
      put(sources, 8, totals2 - lane);
    }
    const kept = f32x4.sub(v128.load32_splat(step, 8), v128.load(bars + lane, LOSSES));
    const scale = kind == INTERACTION ? f32x4.splat(1) : kept;
    const needed = f32x4.mul(v128.load(bars + lane), scale);
    let bound: v128;
    if (kind == POOLED) bound = inline.always(pooledBound(lane, cells, v128.load32_splat(step, 12)));
    else if (kind == BY_FOLD) bound = foldBound(lane, cells, kept, needed, bars + FOLD_WEIGHTS, tables);
    else if (!isPair) bound = interactionBound(lane, stem, needed, tables);
    else {
      if (tiled || first <= fromLane) weighPair(lane);
      bound = inline.always(pairBound(lane));
      if (v128.any_true(f32x4.ge(bound, needed))) {
        const columnDose = f32x4.add(v128.load32_splat(step, 20), v128.load(bars + lane, DOSES));
        bound = closerPairBound(bound, needed, v128.load32_splat(step, 16), columnDose);
      }
    }
    const unbounded = f32x4.lt(kept, v128.load32_splat(LEAST_KEPT));
    for (let bits = i32x4.bitmask(v128.or(unbounded, f32x4.ge(bound, needed))); bits != 0; bits &= bits - 1) {
      const place = ctz(bits);
      if (first + place < fromLane || first + place >= toLane) continue;
      v128.store(bounds, v128.bitselect(f32x4.splat(Infinity), f32x4.div(bound, scale), unbounded));
      store<i32>(passed, load<i32>(step, 4));
      store<i32>(passed, first + place, 4);
      store<f32>(passed, load<f32>(bounds + (usize(place) << 2)), 8);
      passed += 12;
    }
  }
  return passed;
}

// One copy of the loop for each bound.
function judge(step: Address, bars: Address, work: Address, passed: Address): Address {
  if (settings.bound == POOLED) return inline.always(judgeBy(POOLED, step, bars, work, passed));
  if (settings.bound == BY_FOLD) return inline.always(judgeBy(BY_FOLD, step, bars, work, passed));
  return inline.always(judgeBy(INTERACTION, step, bars, work, passed));
}

/** Returns how many lanes passed. */
export function runProgram(
  record: Address,
  program: Address,
  banks: Address,
  bars: Address,
  work: Address,
  passed: Address,
): Count {
  readSettings(record);
  const bank = banks + usize(settings.bankStart);
  const end = program + (usize(settings.programWords) << 2);
  const firstPlace = i32(settings.firstPlace);
  const lanes = i32(settings.lanes);
  let next = passed;
  fromLane = 0;
  toLane = lanes;
  for (let step = program; step < end;) {
    const kind = load<i32>(step);
    if (kind == STEM) {
      stem = step;
      step += 12 + (load<usize>(step, 8) << 3);
    } else if (kind == RANGE) {
      fromLane = max(0, load<i32>(step, 4) - firstPlace);
      toLane = min(lanes, load<i32>(step, 8) - firstPlace);
      step = fromLane < toLane ? step + 16 : program + (load<usize>(step, 12) << 2);
    } else if (kind == SUM) {
      step = sum(step, bank, work, load<usize>(stem, 4));
    } else {
      next = judge(step, bars, work, next);
      step += JUDGE_BYTES;
    }
  }
  return (next - passed) / 12;
}
