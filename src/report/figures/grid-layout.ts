import type { Variable } from '../../streams/results.js';

const MOST_CELLS_ACROSS = 10;
const MOST_PLAIN_COLUMNS = 6;

/** A block of cells: some levels of the column variable, all of the row variable, and one of each other. */
export interface Panel {
  columns: number[];
  /** For each variable of the model; the row and column variables' entries are 0. */
  levels: number[];
}

/** Variables are given by their places in the model. */
export interface GridLayout {
  /** Undefined at order 1. */
  rowPlace: number | undefined;
  columnPlace: number;
  panelPlaces: number[];
  /** The panels, line by line. */
  lines: Panel[][];
}

export function cellCount(variables: readonly Variable[]): number {
  return variables.reduce((cells, { levels }) => cells * levels.length, 1);
}

/** The first two variables span each panel and the rest tell panels apart, so a factor splits a pair of SNPs. */
export function layOutGrid(variables: readonly Variable[]): GridLayout {
  const sizes = variables.map(({ levels }) => levels.length);
  const [first = 0, second] = sizes;
  // A long list of levels reads better, and fits a page better, down the side.
  const isTurned = second === undefined || (second > MOST_PLAIN_COLUMNS && second > first);
  const columnPlace = isTurned ? 0 : 1;
  const panelPlaces = [...sizes.keys()].slice(2);
  const combinations = panelPlaces.reduce(
    (earlier, place) => range(sizes[place]!).flatMap((level) => earlier.map((levels) => levels.with(place, level))),
    [sizes.map(() => 0)],
  );
  const runs = evenRuns(range(sizes[columnPlace]!), MOST_CELLS_ACROSS);
  const panels = combinations.flatMap((levels) => runs.map((columns) => ({ columns, levels })));
  const across = Math.floor(MOST_CELLS_ACROSS / runs[0]!.length);
  // Each level of the fourth variable starts a line, so that the third's levels line up.
  const groups = evenRuns(panels, runs.length * (sizes[2] ?? 1));
  return {
    rowPlace: second === undefined ? undefined : 1 - columnPlace,
    columnPlace,
    panelPlaces,
    lines: groups.flatMap((group) => evenRuns(group, across)),
  };
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** As few runs as `longest` allows, of equal length but for the last. */
function evenRuns<Item>(items: readonly Item[], longest: number): Item[][] {
  const count = Math.ceil(items.length / longest);
  const length = Math.ceil(items.length / count);
  return range(count).map((run) => items.slice(run * length, (run + 1) * length));
}
