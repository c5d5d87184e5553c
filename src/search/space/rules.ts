// Which sets of variables are models. Variables fall into classes, and a rule sees only how many a set has of each.
import { DataError } from '../../core/errors.js';

/** Counting takes seconds at this many, and each further overlapping group multiplies them by ten. */
const MOST_FILLINGS = 50_000;

/** The ways to complete a set that holds `chosen` (as classes) with `more` variables, of `left[class]` available. */
export type Rule = (chosen: readonly number[], left: readonly number[], more: number) => bigint;

function choose(items: number, taken: number): bigint {
  if (taken < 0 || taken > items) return 0n;
  let ways = 1n;
  for (let step = 0; step < taken; step++) ways = (ways * BigInt(items - step)) / BigInt(step + 1);
  return ways;
}

/** Any set from the one class. */
export const anySet: Rule = (_, left, more) => choose(left[0]!, more);

/** Any set from class 0, with at most one variable of class 1. */
export const atMostOneOutsider: Rule = (chosen, left, more) => {
  const outsiders = chosen.filter((kind) => kind === 1).length;
  if (outsiders > 1) return 0n;
  return choose(left[0]!, more) + (outsiders === 1 ? 0n : BigInt(left[1]!) * choose(left[0]!, more - 1));
};

/** The different sets of groups that some variables could fill, one group each. */
interface Fillings {
  masks: number[];
  /** What follows from one more variable of a class, or from passing a class by. */
  taking: (Fillings | undefined)[];
  passing: (Fillings | undefined)[];
}

/** Sets that give each group a variable of its own. `groupsOf[class]` has a bit for each group the class is in. */
export function oneFromEachGroup(groupsOf: readonly number[]): Rule {
  const union = (masks: readonly number[]): number => masks.reduce((all, mask) => all | mask, 0);
  const all = union(groupsOf);
  const known = new Map<string, Fillings>();
  /** Only the first count, that of the whole space, may be refused: a search that has begun must end. */
  let counted = false;

  function fillingsOf(masks: number[]): Fillings {
    const distinct = [...new Set(masks)].sort((first, second) => first - second);
    const key = distinct.join();
    if (!known.has(key)) known.set(key, { masks: distinct, taking: [], passing: [] });
    if (!counted && known.size > MOST_FILLINGS) {
      throw new DataError(
        'the --x groups overlap in too many ways to count their models; put each SNP in fewer groups',
      );
    }
    return known.get(key)!;
  }

  function take(from: Fillings, kind: number): Fillings {
    return (from.taking[kind] ??= fillingsOf(
      from.masks.flatMap((mask) => bitsOf(groupsOf[kind]! & ~mask).map((bit) => mask | bit)),
    ));
  }

  /** Drops what the later classes cannot complete, which keeps the states few. */
  function pass(from: Fillings, kind: number): Fillings {
    return (from.passing[kind] ??= fillingsOf(
      from.masks.filter((mask) => (mask | union(groupsOf.slice(kind + 1))) === all),
    ));
  }

  const none = fillingsOf([0]);
  return (chosen, left) => {
    let ways = new Map([[chosen.reduce(take, none), 1n]]);
    left.forEach((available, kind) => {
      const next = new Map<Fillings, bigint>();
      for (const [start, count] of ways) {
        for (let [state, taken] = [start, 0]; state.masks.length > 0 && taken <= available; taken++) {
          const kept = pass(state, kind);
          if (kept.masks.length > 0) next.set(kept, (next.get(kept) ?? 0n) + count * choose(available, taken));
          state = take(state, kind);
        }
      }
      ways = next;
    });
    counted = true;
    return [...ways.values()].reduce((sum, count) => sum + count, 0n);
  };
}

function bitsOf(mask: number): number[] {
  const bits: number[] = [];
  for (; mask !== 0; mask &= mask - 1) bits.push(mask & -mask);
  return bits;
}
