// How rows compare. Search, merge and report must agree on this to the last digit.
import { listed } from '../core/wording.js';
import type { Measures } from './measures.js';
import { type Rank, RANKS } from './ranks.js';
import type { Row, Span, Thresholds } from './results.js';

/** An accuracy, as it is compared. */
export const { rounded } = RANKS.test;

export function compareSearchOrder(first: Row, second: Row): number {
  const [left, right] = [first.variables, second.variables];
  const at = left.findIndex((variable, place) => variable.index !== right[place]?.index);
  return left.length - right.length || (at < 0 ? 0 : left[at]!.index - right[at]!.index);
}

/** Compares rows: the best first, then search order. */
export function byRank({ measure, rounded: round }: Rank): (first: Row, second: Row) => number {
  return (first, second) => round(second[measure]!) - round(first[measure]!) || compareSearchOrder(first, second);
}

export function meetsThresholds(
  row: Measures & { permuted?: { p: number } },
  { train, test, vc, p }: Thresholds,
  rank: Rank = RANKS.test,
): boolean {
  return (
    (train === undefined || rounded(row.train) > train) &&
    (test === undefined || rounded(row.test) > test) &&
    (vc === undefined || rounded(row.vc) > vc) &&
    (p === undefined || rank.pOf(row) <= p)
  );
}

/** Whether the spans, which must not overlap, leave no gap. */
export function isComplete(coverage: readonly Span[]): boolean {
  let reached = { last: 0, of: 1 };
  for (const span of coverage) {
    if (BigInt(span.first - 1) * BigInt(reached.of) !== BigInt(reached.last) * BigInt(span.of)) return false;
    reached = span;
  }
  return reached.last === reached.of;
}

const SPANS_SHOWN = 40;

/** "slice 3/20", "slices 3/20, 7-9/20". */
export function describeSpans(spans: readonly Span[]): string {
  if (isComplete(spans)) return 'the whole search';
  const several = spans.length > 1 || spans.some(({ first, last }) => last > first);
  const labels = spans.map(({ first, last, of }) => `${first}${last > first ? `-${last}` : ''}/${of}`);
  return `${several ? 'slices' : 'slice'} ${listed(labels, SPANS_SHOWN)}`;
}
