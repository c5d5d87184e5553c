import { fairCoinUpperTail } from '../stats/binomial.js';
import { compareRank, compareSearchOrder, rounded } from '../streams/ranking.js';
import type { OrderTrailer, Row } from '../streams/results.js';

export const SIGNIFICANCE_LEVELS = [0.05, 0.01] as const;

/** What only the whole search of one order can tell about its models. NaN stands for no value. */
export class Standings {
  readonly order: number;
  readonly searched: bigint;
  readonly folds: number;
  /** Ascending; permutations in which no model had a result come first, as NaN. */
  readonly maxima: number[];
  /** Undefined when no model won a fold. */
  readonly best: Row | undefined;
  readonly winners: Row[];
  readonly selectedTest: number;
  readonly signWins: number;
  readonly signP: number;
  private readonly roundedMaxima: Float64Array;
  /** Keyed by the sum of the model's indexes, so that nearly every row is dismissed by one look-up. */
  private readonly winnersByKey = new Map<number, Row[]>();

  constructor({ order, searched, winners, maxima }: OrderTrailer) {
    const won = winners.filter((winner) => winner !== undefined);
    const found = maxima.filter((maximum) => !Number.isNaN(maximum)).sort();
    this.order = order;
    this.searched = searched;
    this.folds = winners.length;
    this.maxima = [...maxima.filter(Number.isNaN), ...found];
    this.roundedMaxima = found.map(rounded);
    this.winners = won.map(({ row }) => row);
    for (const row of this.winners) {
      this.winnersByKey.set(indexSum(row), [...(this.winnersByKey.get(indexSum(row)) ?? []), row]);
    }
    this.best = this.winners.toSorted(
      (first, second) => this.cvc(second) - this.cvc(first) || compareRank(first, second),
    )[0];
    this.selectedTest = won.reduce((sum, { test }) => sum + test, 0) / won.length;
    this.signWins = won.filter(({ test }) => rounded(test) > 0.5).length;
    this.signP = fairCoinUpperTail(this.signWins, this.folds);
  }

  cvc(row: Row): number {
    const candidates = this.winnersByKey.get(indexSum(row));
    return candidates ? countOf(row, candidates) : 0;
  }

  pPerm({ permuted }: Row): number {
    return (1 + (permuted?.atLeast ?? NaN)) / (this.maxima.length + 1);
  }

  pFwer({ test }: Row): number {
    const maxima = this.roundedMaxima;
    const observed = rounded(test);
    let below = 0;
    for (let end = maxima.length; below < end;) {
      const middle = (below + end) >>> 1;
      if (maxima[middle]! < observed) below = middle + 1;
      else end = middle;
    }
    return Number.isNaN(test) ? NaN : (1 + maxima.length - below) / (this.maxima.length + 1);
  }

  /** The testing accuracy to beat at this family-wise significance level. */
  threshold(level: (typeof SIGNIFICANCE_LEVELS)[number]): number {
    // In whole percents, since 0.95 × P can fall a hair short of a whole number.
    return this.maxima[Math.floor(((100 - Math.round(100 * level)) * this.maxima.length) / 100)] ?? NaN;
  }
}

function indexSum({ variables }: Row): number {
  let sum = 0;
  for (const { index } of variables) sum += index;
  return sum;
}

function countOf(row: Row, rows: readonly Row[]): number {
  return rows.filter((other) => compareSearchOrder(row, other) === 0).length;
}
