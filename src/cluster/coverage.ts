// Which parts of a search a set of slices covers. Spans are compared as exact fractions, so slices cut with different
// counts join wherever their ends meet.
import { DataError } from '../core/errors.js';
import { describeSpans, isComplete } from '../streams/ranking.js';
import type { Span } from '../streams/results.js';

const WHOLE: Span = { first: 1, last: 1, of: 1 };

interface Covering {
  source: { name: string };
  coverage: readonly Span[];
}

type Fraction = readonly [numerator: bigint, denominator: bigint];

const start = ({ first, of }: Span): Fraction => [BigInt(first - 1), BigInt(of)];
const end = ({ last, of }: Span): Fraction => [BigInt(last), BigInt(of)];
const compare = (left: Fraction, right: Fraction): number => Number(left[0] * right[1] - right[0] * left[1]);

export function compareSpans(first: Span, second: Span): number {
  return compare(start(first), start(second));
}

/** The coverage of all the parts together. Refuses parts that overlap. */
export function joinCoverage(parts: readonly Covering[]): Span[] {
  const claims = parts
    .flatMap(({ source, coverage }) => coverage.map((span) => ({ name: source.name, span })))
    .sort((first, second) => compareSpans(first.span, second.span));
  const joined: Span[] = [];
  claims.forEach(({ name, span }, index) => {
    const before = claims[index - 1];
    if (before && compare(end(before.span), start(span)) > 0) throw overlap(before.name, before.span, name, span);
    const open = joined.at(-1);
    if (open?.of === span.of && open.last + 1 === span.first) open.last = span.last;
    else joined.push({ ...span });
  });
  return isComplete(joined) ? [WHOLE] : joined;
}

function overlap(firstName: string, first: Span, secondName: string, second: Span): DataError {
  const [left, right] = [describeSpans([first]), describeSpans([second])];
  return new DataError(
    left === right
      ? `${left} is given twice, by ${firstName} and by ${secondName}; leave one out`
      : `${firstName} (${left}) overlaps ${secondName} (${right}); leave one out, so that no model counts twice`,
  );
}

/** What `coverage` leaves out, as slices to run. */
export function gapsIn(coverage: readonly Span[]): Span[] {
  const from: Fraction[] = [start(WHOLE), ...coverage.map(end)];
  const to: Fraction[] = [...coverage.map(start), end(WHOLE)];
  return from.flatMap((point, index) => (compare(point, to[index]!) < 0 ? [spanBetween(point, to[index]!)] : []));
}

/** Counted like its neighbours: in the fewest slices that both their counts divide. */
function spanBetween([from, fromCount]: Fraction, [to, toCount]: Fraction): Span {
  const of = (fromCount * toCount) / commonDivisor(fromCount, toCount);
  return { first: Number((from * of) / fromCount) + 1, last: Number((to * of) / toCount), of: Number(of) };
}

function commonDivisor(first: bigint, second: bigint): bigint {
  return second === 0n ? first : commonDivisor(second, first % second);
}
