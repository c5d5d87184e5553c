/** Models that follow each other in search order and differ in one variable: `pool[from]` to `pool[to - 1]`. */
export interface Run {
  prefix: number[];
  pool: Int32Array;
  from: number;
  to: number;
  /** When only some are searched: their places in the pool, ascending. */
  picks?: number[];
}

export function placesOf({ from, to, picks }: Run, visit: (place: number) => void): void {
  if (picks) picks.forEach(visit);
  else for (let place = from; place < to; place++) visit(place);
}

/** The first place of any of the runs, and the end of the last. */
export function placesSpanned(runs: readonly Run[]): [first: number, last: number] {
  return [
    runs.reduce((least, run) => Math.min(least, run.from), Infinity),
    runs.reduce((most, run) => Math.max(most, run.to), 0),
  ];
}

/** The last `most` places of each run. A lone run shares nothing with others, so it is left whole. */
export function shortened(runs: Run[], most: number | undefined): Run[] {
  if (most === undefined || runs.length === 1) return runs;
  return runs.map((run) => {
    const from = Math.max(run.from, run.to - most);
    return { ...run, from, picks: run.picks?.filter((place) => place >= from) };
  });
}
