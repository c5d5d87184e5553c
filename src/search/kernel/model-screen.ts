import { placesSpanned, type Run } from '../space/runs.js';
import { type KernelExports, MOST_LANES, Region } from './module.js';

/** A model matters if it reaches both `test` and `train`, or one of `foldTrains`. −Infinity is no bar. */
export interface Bars {
  test: number;
  train: number;
  foldTrains: Float64Array;
}

interface Saved {
  run: Run;
  address: number;
  passed: number[];
}

/** In place of an address, for a prefix that is empty or ends in a factor of many levels. */
const UNSCREENED = 0;

/** Rules out the models that cannot reach the bars. What it lets through is a superset of those that do. */
export class ModelScreen {
  /** The time spent on the tiles of each `sift`'s first batch, which more prefixes would have shared. */
  tileMs = 0;
  private timing = false;
  private readonly lanes: number;
  private readonly passed: Region<Uint8Array>;
  private readonly candidates: Region<Int32Array>;
  private readonly foldTrains: Region<Float64Array>;

  constructor(
    private readonly kernel: KernelExports,
    folds: number,
    private readonly useStem: (prefix: readonly number[]) => void,
  ) {
    this.passed = new Region(kernel, Uint8Array, MOST_LANES);
    this.candidates = new Region(kernel, Int32Array, MOST_LANES);
    this.foldTrains = new Region(kernel, Float64Array, folds);
    this.lanes = kernel.setUpModelScreen(this.passed.address);
  }

  /** The runs that have models left, in their order, with those models as picks. */
  *sift(runs: readonly Run[], bars: Bars): Generator<Run> {
    for (let next = 0; next < runs.length;) {
      const batch: Saved[] = [];
      this.timing = next === 0;
      this.kernel.clearBatch();
      for (; next < runs.length && !this.kernel.isBatchFull(); next++) {
        batch.push({ run: runs[next]!, address: this.save(runs[next]!.prefix), passed: [] });
      }
      this.foldTrains.view.set(bars.foldTrains);
      this.kernel.setBars(bars.test, bars.train, this.foldTrains.address);
      for (const pool of new Set(batch.map(({ run }) => run.pool))) {
        this.siftPool(
          pool,
          batch.filter(({ run, address }) => run.pool === pool && address !== UNSCREENED),
        );
      }
      for (const { run, address, passed } of batch) {
        if (address === UNSCREENED) yield run;
        if (passed.length === 0) continue;
        const wanted = run.picks && new Set(run.picks);
        yield { ...run, picks: wanted ? passed.filter((place) => wanted.has(place)) : passed };
      }
    }
  }

  private save(prefix: readonly number[]): number {
    if (prefix.length === 0) return UNSCREENED;
    this.useStem(prefix);
    return this.kernel.savePrefix(prefix.at(-1)!);
  }

  private siftPool(pool: Int32Array, batch: readonly Saved[]): void {
    if (batch.length === 0) return;
    const { kernel, lanes } = this;
    const passedLanes = this.passed.view;
    const [first, last] = placesSpanned(batch.map(({ run }) => run));
    // Runs mostly end together, so tiles are cut from the end: only a run's first tile is partly idle.
    for (let end = last - lanes * Math.floor((last - first - 1) / lanes); end <= last; end += lanes) {
      const start = Math.max(first, end - lanes);
      let loaded = false;
      for (const { run, address, passed } of batch) {
        if (run.from >= end || run.to <= start) continue;
        if (!loaded) this.loadTile(pool.subarray(start, end));
        loaded = true;
        const count = kernel.screenTile(address, Math.max(run.from, start) - start, Math.min(run.to, end) - start);
        for (let index = 0; index < count; index++) passed.push(start + passedLanes[index]!);
      }
    }
  }

  private loadTile(variables: Int32Array): void {
    const started = performance.now();
    this.candidates.view.set(variables);
    this.kernel.loadTile(this.candidates.address, variables.length);
    if (this.timing) this.tileMs += performance.now() - started;
  }
}
