// The bound on the interaction test of a pair, whose least squares have a closed form, for four lanes.
// docs/kernel.md proves it.
import { Address, Bytes } from '../memory';
import { devianceBound, sweep, useCells } from './interaction-bound';
import { entryBytes, isKept, settings, splat } from './settings';
import { completeTable } from './table';

const TABLE: Bytes = 9 * 16;
const ROW: Bytes = 3 * 16;

const cells = memory.data(9 * 16, 16);
// Three tables in a row, as `useCells` takes them.
const people = memory.data(3 * 9 * 16, 16);
const sums = people + TABLE;
const residuals = sums + TABLE;
// What depends on the cells' people alone, which no permutation changes.
const kept = memory.data(9 * 16, 16);
const perCell = memory.data(9 * 16, 16);
const perRow = memory.data(9 * 16, 16);
const perColumn = memory.data(3 * 16, 16);
const doubt = memory.data(16, 16);
/** More than f32 can lose of a difference of sums of squares, as a share of the largest. */
const cancellation = memory.data(16, 16);
// What `leftByParts` last found: the sum of squares, and each column's effect.
const allSquares = memory.data(16, 16);
const effects = memory.data(3 * 16, 16);

function share(size: v128): v128 {
  const one = f32x4.splat(1);
  return f32x4.div(one, f32x4.pmax(size, one));
}

function keep(place: Bytes): v128 {
  const mask = inline.always(isKept(v128.load(place, cells)));
  const size = f32x4.convert_i32x4_s(v128.and(mask, v128.load(place, cells)));
  v128.store(place, mask, kept);
  v128.store(place, size, people);
  v128.store(place, inline.always(share(size)), perCell);
  return size;
}

function addProduct(total: v128, first: v128, second: v128, third: v128): v128 {
  return f32x4.add(total, f32x4.mul(f32x4.mul(first, second), third));
}

export function weighPair(lane: Bytes): void {
  // How strongly the rows link the two columns other than each one.
  let link0 = f32x4.splat(0), link1 = link0, link2 = link0, everyone = link0; // prettier-ignore
  inline.always(completeTable(lane + entryBytes, cells));
  for (let row: Bytes = 0; row < TABLE; row += ROW) {
    const size0 = inline.always(keep(row));
    const size1 = inline.always(keep(row + 16));
    const size2 = inline.always(keep(row + 32));
    const size = f32x4.add(f32x4.add(size0, size1), size2);
    const weight = inline.always(share(size));
    v128.store(row, weight, perRow);
    link0 = inline.always(addProduct(link0, size1, weight, size2));
    link1 = inline.always(addProduct(link1, size2, weight, size0));
    link2 = inline.always(addProduct(link2, size0, weight, size1));
    everyone = f32x4.add(everyone, size);
  }
  const trees = f32x4.add(f32x4.mul(link0, f32x4.add(link1, link2)), f32x4.mul(link1, link2));
  const joined = f32x4.gt(trees, f32x4.splat(0));
  const links = f32x4.add(f32x4.add(link0, link1), link2);
  const scale = inline.always(share(v128.bitselect(trees, f32x4.add(links, links), joined)));
  v128.store(perColumn, v128.bitselect(f32x4.mul(link0, scale), scale, joined));
  v128.store(perColumn + 16, v128.bitselect(f32x4.mul(link1, scale), scale, joined));
  v128.store(perColumn + 32, v128.bitselect(f32x4.mul(link2, scale), scale, joined));
  v128.store(doubt, f32x4.mul(splat(settings.slack), f32x4.sqrt(everyone)));
  v128.store(cancellation, f32x4.add(f32x4.splat(1e-5), f32x4.mul(f32x4.splat(1e-6), f32x4.sqrt(everyone))));
}

function keptSum(place: Bytes): v128 {
  return f32x4.convert_i32x4_s(v128.and(v128.load(place, kept), v128.load(place, cells)));
}

function sumAt(table: Address, place: Bytes): v128 {
  return table ? v128.load(table + place) : inline.always(keptSum(place));
}

function explain(explained: v128, column: Bytes, excess: v128): v128 {
  const effect = f32x4.mul(excess, v128.load(column, perColumn));
  v128.store(column, effect, effects);
  return f32x4.add(explained, f32x4.mul(effect, excess));
}

/** What the rows and columns leave of the sum of squares of a table, or without one, of the kept `cells`. */
function leftByParts(table: Address): v128 {
  let squares = f32x4.splat(0), explained = squares; // prettier-ignore
  let column0 = squares, column1 = squares, column2 = squares; // prettier-ignore
  for (let row: Bytes = 0; row < TABLE; row += ROW) {
    const sum0 = inline.always(sumAt(table, row));
    const sum1 = inline.always(sumAt(table, row + 16));
    const sum2 = inline.always(sumAt(table, row + 32));
    const total = f32x4.add(f32x4.add(sum0, sum1), sum2);
    const mean = f32x4.mul(total, v128.load(row, perRow));
    squares = inline.always(addProduct(squares, sum0, v128.load(row, perCell), sum0));
    squares = inline.always(addProduct(squares, sum1, v128.load(row, perCell + 16), sum1));
    squares = inline.always(addProduct(squares, sum2, v128.load(row, perCell + 32), sum2));
    explained = f32x4.add(explained, f32x4.mul(total, mean));
    column0 = f32x4.add(column0, f32x4.sub(sum0, f32x4.mul(mean, v128.load(row, people))));
    column1 = f32x4.add(column1, f32x4.sub(sum1, f32x4.mul(mean, v128.load(row, people + 16))));
    column2 = f32x4.add(column2, f32x4.sub(sum2, f32x4.mul(mean, v128.load(row, people + 32))));
  }
  explained = inline.always(explain(explained, 0, column0));
  explained = inline.always(explain(explained, 16, column1));
  explained = inline.always(explain(explained, 32, column2));
  v128.store(allSquares, squares);
  return f32x4.sub(squares, explained);
}

function statisticOf(squares: v128): v128 {
  const root = f32x4.add(f32x4.sqrt(f32x4.abs(squares)), v128.load(doubt));
  return f32x4.mul(f32x4.mul(root, root), splat(settings.perSquare));
}

/** A first, quick bound, after `weighPair` on lanes with the same people. */
export function pairBound(lane: Bytes): v128 {
  inline.always(completeTable(lane, cells));
  const left = inline.always(leftByParts(0));
  return inline.always(statisticOf(f32x4.add(left, f32x4.mul(v128.load(allSquares), v128.load(cancellation)))));
}

/** The most of the sum of squares of `sums` that the trend can explain. A variable's rarer levels count a dose and 1. */
function trendSquares(rowDose: v128, columnDose: v128): v128 {
  const left = leftByParts(sums);
  const squares = v128.load(allSquares);
  const trend = residuals;
  for (let place: Bytes = 0; place < TABLE; place += 16) v128.store(trend + place, f32x4.splat(0));
  v128.store(trend, f32x4.mul(f32x4.mul(v128.load(people), rowDose), columnDose));
  v128.store(trend, f32x4.mul(v128.load(people, 16), rowDose), 16);
  v128.store(trend, f32x4.mul(v128.load(people, ROW), columnDose), ROW);
  v128.store(trend, v128.load(people, ROW + 16), ROW + 16);
  const ownLeft = leftByParts(trend);
  const weight = f32x4.mul(squares, inline.always(share(v128.load(allSquares))));
  const scale = f32x4.sqrt(weight);
  for (let place: Bytes = 0; place < TABLE; place += 16) {
    v128.store(trend + place, f32x4.add(v128.load(sums + place), f32x4.mul(scale, v128.load(trend + place))));
  }
  const own = f32x4.mul(weight, ownLeft);
  const margin = f32x4.mul(squares, v128.load(cancellation));
  const cross = f32x4.abs(f32x4.sub(f32x4.sub(leftByParts(trend), left), own));
  const product = f32x4.add(f32x4.mul(cross, f32x4.splat(0.5)), f32x4.mul(margin, f32x4.splat(3)));
  return f32x4.mul(product, f32x4.div(product, f32x4.pmax(f32x4.splat(0), f32x4.sub(own, margin))));
}

/** Of the deviance, at the pair's least squares. */
function pairDeviance(): v128 {
  leftByParts(sums);
  for (let place: Bytes = 0; place < TABLE; place += 16) {
    const fitted = f32x4.mul(v128.load(people + place), v128.load(effects + (place % ROW)));
    v128.store(residuals + place, f32x4.sub(v128.load(sums + place), fitted));
  }
  useCells(people, 1);
  sweep(16, 3);
  return devianceBound();
}

function betterTest(full: v128, cost: v128, trend: v128, doubling: v128): v128 {
  return f32x4.sub(f32x4.pmax(f32x4.sub(full, cost), f32x4.pmin(full, trend)), doubling);
}

/** Lowers the last `pairBound` by what the full test's degrees of freedom cost, unless the trend makes up for it. */
export function closerPairBound(full: v128, bar: v128, rowDose: v128, columnDose: v128): v128 {
  let furtherDf = i32x4.splat(-6);
  for (let place: Bytes = 0; place < TABLE; place += 16) {
    v128.store(sums + place, inline.always(keptSum(place)));
    furtherDf = i32x4.sub(furtherDf, v128.load(kept + place));
  }
  const zero = f32x4.splat(0);
  const perDf = f32x4.pmin(splat(settings.mostPerDf), f32x4.mul(f32x4.pmax(zero, bar), splat(settings.sharePerDf)));
  const cost = f32x4.mul(f32x4.convert_i32x4_s(i32x4.max_s(furtherDf, zero)), perDf);
  const hasTrend = v128.and(i32x4.gt_s(furtherDf, zero), f32x4.ne(f32x4.mul(rowDose, columnDose), zero));
  const doubling = v128.and(hasTrend, f32x4.mul(perDf, splat(settings.dfPerDoubling)));
  const trend = statisticOf(trendSquares(rowDose, columnDose));
  const bound = inline.always(betterTest(full, cost, trend, doubling));
  if (settings.perDeviance == 0 || !v128.any_true(f32x4.ge(bound, bar))) return bound;
  return inline.always(betterTest(f32x4.pmin(full, pairDeviance()), cost, trend, doubling));
}
