// An upper bound on the interaction test's statistic T, for four lanes. docs/kernel.md proves it.
import { Address, Bytes, Count } from '../memory';
import { entryBytes, isKept, settings, splat } from './settings';
import { completeTable } from './table';

const MOST_ROUNDS = 6;
/** The series for eˣ is good this far. */
const LARGEST_EFFECT: f32 = 4;

// Three tables of f32, `tableBytes` each: people, sums, and what the fit leaves of the sums.
let people: Address = 0;
let sums: Address = 0;
let residuals: Address = 0;
let tableBytes: Bytes = 0;

/** Says where the tables are, for a stem of this many cells. */
export function useCells(tables: Address, cells: Count): void {
  tableBytes = cells * 9 * 16;
  people = tables;
  sums = people + tableBytes;
  residuals = sums + tableBytes;
}

function keepCells(lane: Bytes, cells: Count): void {
  for (let cell: Count = 0; cell < cells; cell++) {
    completeTable(lane + 2 * cell * entryBytes, sums + cell * 9 * 16);
    completeTable(lane + (2 * cell + 1) * entryBytes, people + cell * 9 * 16);
  }
  for (let place: Bytes = 0; place < tableBytes; place += 16) {
    const size = v128.load(people + place);
    const kept = inline.always(isKept(size));
    const sum = f32x4.convert_i32x4_s(v128.and(kept, v128.load(sums + place)));
    v128.store(people + place, f32x4.convert_i32x4_s(v128.and(kept, size)));
    v128.store(sums + place, sum);
    v128.store(residuals + place, sum);
  }
}

/** Takes the mean off each line of cells that differ in one variable alone, whose levels are `step` apart. */
export function sweep(step: Bytes, levels: Count): void {
  const one = f32x4.splat(1);
  const sizes = people, left = residuals, end = tableBytes; // prettier-ignore
  const lineBytes = step * levels;
  for (let block: Bytes = 0; block < end; block += lineBytes) {
    for (let first = block; first < block + step; first += 16) {
      let size = v128.load(sizes + first);
      let sum = v128.load(left + first);
      for (let place = first + step; place < first + lineBytes; place += step) {
        size = f32x4.add(size, v128.load(sizes + place));
        sum = f32x4.add(sum, v128.load(left + place));
      }
      const mean = f32x4.div(sum, f32x4.pmax(size, one));
      for (let place = first; place < first + lineBytes; place += step) {
        v128.store(left + place, f32x4.sub(v128.load(left + place), f32x4.mul(mean, v128.load(sizes + place))));
      }
    }
  }
}

function squaresBound(): v128 {
  const one = f32x4.splat(1);
  const slack = splat(settings.slack);
  let squares = f32x4.splat(0);
  for (let place: Bytes = 0; place < tableBytes; place += 16) {
    const size = v128.load(people + place);
    const most = f32x4.add(f32x4.abs(v128.load(residuals + place)), f32x4.mul(size, slack));
    squares = f32x4.add(squares, f32x4.div(f32x4.mul(most, most), f32x4.pmax(size, one)));
  }
  return f32x4.mul(squares, splat(settings.perSquare));
}

function exponential(power: v128): v128 {
  const one = f32x4.splat(1);
  const part = f32x4.mul(power, f32x4.splat(1.0 / 16));
  let value = one;
  for (let term = 5; term > 0; term--) {
    value = f32x4.add(one, f32x4.mul(value, f32x4.mul(part, f32x4.splat(1 / f32(term)))));
  }
  for (let squaring = 0; squaring < 4; squaring++) value = f32x4.mul(value, value);
  return value;
}

/** At the logistic model whose effects are the linear fit's. */
export function devianceBound(): v128 {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const affected = settings.affected;
  const centre = splat(settings.centre);
  const slack = splat(settings.slack * settings.perShare + 1e-6);
  let deviance = zero;
  let wild = zero;
  for (let place: Bytes = 0; place < tableBytes; place += 16) {
    const size = v128.load(people + place);
    const kept = f32x4.gt(size, zero);
    const perPerson = f32x4.div(one, f32x4.pmax(size, one));
    const sum = v128.load(sums + place);
    const fit = f32x4.sub(f32x4.mul(f32x4.sub(sum, v128.load(residuals + place)), perPerson), centre);
    const effect = f32x4.mul(fit, splat(settings.perShare / (affected * (1 - affected))));
    const tame = f32x4.le(f32x4.abs(effect), f32x4.splat(LARGEST_EFFECT));
    wild = v128.or(wild, v128.andnot(kept, tame));
    const odds = f32x4.mul(exponential(v128.and(effect, tame)), splat(affected / (1 - affected)));
    const unaffected = f32x4.div(one, f32x4.add(one, odds));
    const fitted = f32x4.mul(odds, unaffected);
    const spread = f32x4.mul(fitted, unaffected);
    const shift = f32x4.mul(f32x4.sub(f32x4.mul(sum, perPerson), centre), splat(settings.perShare));
    const share = f32x4.pmin(one, f32x4.pmax(zero, f32x4.add(splat(affected), shift)));
    const ownSpread = f32x4.pmax(zero, f32x4.sub(f32x4.mul(share, f32x4.sub(one, share)), slack));
    const pearson = f32x4.div(f32x4.splat(2), spread);
    const chord = f32x4.mul(f32x4.add(pearson, f32x4.div(one, ownSpread)), f32x4.splat(1.0 / 3));
    const doubt = f32x4.add(slack, f32x4.mul(spread, splat(2 * settings.drift)));
    const gap = f32x4.add(f32x4.abs(f32x4.sub(share, fitted)), doubt);
    deviance = f32x4.add(deviance, f32x4.mul(f32x4.mul(size, f32x4.mul(gap, gap)), f32x4.pmin(pearson, chord)));
  }
  return v128.bitselect(f32x4.splat(Infinity), f32x4.mul(deviance, splat(settings.perDeviance)), wild);
}

/** `stem` is the STEM step in force. Each round of sweeps fits better, until no lane reaches `bar`. */
export function interactionBound(lane: Bytes, stem: Address, bar: v128, tables: Address): v128 {
  const cells = load<usize>(stem, 4);
  const end = stem + 12 + (load<usize>(stem, 8) << 3);
  useCells(tables, cells);
  keepCells(lane, cells);
  let bound = f32x4.splat(Infinity);
  for (let round = 0; round < MOST_ROUNDS && v128.any_true(f32x4.ge(bound, bar)); round++) {
    for (let line = stem + 12; line < end; line += 8) sweep(load<usize>(line) << 4, load<usize>(line, 4));
    bound = f32x4.pmin(bound, squaresBound());
    if (settings.perDeviance > 0 && v128.any_true(f32x4.ge(bound, bar))) bound = f32x4.pmin(bound, devianceBound());
  }
  return bound;
}
