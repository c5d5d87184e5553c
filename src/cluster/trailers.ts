import { compareSearchOrder, rounded } from '../streams/ranking.js';
import type { OrderTrailer, Winner } from '../streams/results.js';

/** The trailer that one search of both parts would have written. */
export function joinTrailers(first: readonly OrderTrailer[], second: readonly OrderTrailer[]): OrderTrailer[] {
  return first.map(({ order, searched, winners, maxima }, index) => {
    const other = second[index]!;
    return {
      order,
      searched: searched + other.searched,
      winners: winners.map((winner, fold) => better(winner, other.winners[fold])),
      maxima: maxima.map((maximum, permutation) => larger(maximum, other.maxima[permutation]!)),
    };
  });
}

function better(first: Winner | undefined, second: Winner | undefined): Winner | undefined {
  if (!first || !second) return first ?? second;
  const order = rounded(second.train) - rounded(first.train) || compareSearchOrder(first.row, second.row);
  return order < 0 ? first : second;
}

function larger(first: number, second: number): number {
  return Number.isNaN(first) || second > first ? second : first;
}
