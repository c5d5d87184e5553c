import { groupMark, MARK } from '../../study/snps.js';
import { ModelSpace } from './model-space.js';
import { anySet, atMostOneOutsider, oneFromEachGroup } from './rules.js';

/** What decides the models of a search. Plain data, so that it can be posted to a worker. */
export interface SpacePlan {
  /** For each variable in search order, its `--bg` and `--x` marks. */
  marks: Int32Array;
  /** The number of `--x` groups. */
  groups: number;
  /** Ascending. Ignored when there are groups. */
  orders: number[];
}

function variablesWhere(marks: Int32Array, wanted: (mark: number) => boolean): Int32Array {
  const found = new Int32Array(marks.reduce((count, mark) => count + Number(wanted(mark)), 0));
  let count = 0;
  marks.forEach((mark, variable) => {
    if (wanted(mark)) found[count++] = variable;
  });
  return found;
}

const isBackground = (mark: number): boolean => (mark & MARK.background) !== 0;

function onlyModel(variables: readonly number[]): ModelSpace {
  return new ModelSpace(variables.slice(0, -1), 1, [Int32Array.from(variables.slice(-1))], anySet);
}

/** One space for each order, ascending. */
export function modelSpaces({ marks, groups, orders }: SpacePlan): ModelSpace[] {
  const background = variablesWhere(marks, isBackground);
  if (groups > 0) return [crossedSpace(marks, groups, [...background])];
  const others = variablesWhere(marks, (mark) => !isBackground(mark));
  const spaces = orders.flatMap((order) => {
    if (order > background.length) return new ModelSpace([...background], order - background.length, [others], anySet);
    if (order > 1) return new ModelSpace([], order, [background, others], atMostOneOutsider);
    // Order 1 stands for the background's joint model, which its real order may hold already.
    return background.length > 1 && orders.includes(background.length) ? [] : onlyModel([...background]);
  });
  return spaces.sort((first, second) => first.order - second.order);
}

function crossedSpace(marks: Int32Array, groups: number, fixed: number[]): ModelSpace {
  const groupsOf = (mark: number): number => (isBackground(mark) ? 0 : mark & (groupMark(groups) - groupMark(0)));
  const distinct = new Set<number>();
  for (const mark of marks) distinct.add(groupsOf(mark));
  distinct.delete(0);
  const classes = new Map(
    [...distinct].map((mask) => [mask, variablesWhere(marks, (mark) => groupsOf(mark) === mask)]),
  );
  let free = groups;
  // A group of one is in every model. In the prefix it costs nothing, and leaves a long list of candidates.
  for (const [mask, members] of classes) {
    const alone = (mask & (mask - 1)) === 0 && [...distinct].every((other) => other === mask || !(other & mask));
    if (members.length > 1 || !alone) continue;
    fixed.push(members[0]!);
    classes.delete(mask);
    free--;
  }
  if (free === 0) return onlyModel(fixed);
  return new ModelSpace(fixed, free, [...classes.values()], oneFromEachGroup([...classes.keys()]));
}
