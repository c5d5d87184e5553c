import type { Run } from '../../space/runs.js';
import type { ExactKernel } from '../exact.js';
import { Region } from '../region.js';
import type { BackEnd } from './back-end.js';
import type { CoarseScores } from './coarse-scores.js';
import { Losses, shareLost } from './losses.js';
import { mostWords, NONE, PLANE, Program, sameTable, type Split } from './program.js';
import { PASSED_WORDS, Screen, Shape } from './screen.js';

/** A model matters if it reaches `top`, `test` and `train`, or one of `foldTrains`. −Infinity is no bar. */
export interface Bars {
  /** On the ranking statistic. The others count only when that is `test`. */
  top: number;
  test: number;
  train: number;
  foldTrains: Float64Array;
}

/** Without `passed`, the run is not screened. */
interface Sifted {
  run: Run;
  passed?: number[];
}

const BLOCK = { stem: 0, first: 1, second: 2, typed: 3 } as const;
const MOST_PREFIXES = 2048;
const MOST_PROGRAM_WORDS = 2 ** 23;

/** Rules out the models that cannot reach the bars. Its lanes are a tile of last variables. */
export class ModelScreen {
  /** The time spent on the tiles of each `sift`'s first batch, which more prefixes would have shared. */
  overheadMs = 0;
  private readonly screen: Screen;
  private readonly program: Program;
  private readonly losses: Losses;
  private readonly lost: Float64Array;
  private readonly tile: Region<Int32Array>;
  private readonly staged: Region<Int32Array>;
  /** For a row variable without missing values, and with. */
  private readonly sources: Int32Array[];
  /** Each pool's places come after those of the pools before it. */
  private readonly pools = new Map<Int32Array, { offset: number; first: number; last: number }>();

  constructor(exact: ExactKernel, coarse: CoarseScores, backEnd: BackEnd) {
    const { whole, ratio, two } = coarse;
    const people = whole.values.length;
    const shape = new Shape(exact, coarse, true);
    const programWords = Math.min(MOST_PROGRAM_WORDS, 1024 * people) + mostWords(people, shape);
    // Added scores need banks of ones as well, to count each cell's people.
    const banks = exact.settings.statistic?.kind === 'interaction' && !two ? 4 : 2;
    this.screen = new Screen(exact, coarse, backEnd, shape, { banks, blocks: 4, programWords, models: MOST_PREFIXES });
    this.program = new Program(this.screen);
    this.losses = new Losses(exact, (members) => {
      const weight = ratio * members.reduce((sum, person) => sum + Math.abs(whole.values[person]!), 0);
      return [weight, weight];
    });
    this.lost = new Float64Array(2 * exact.sample.folds);
    this.tile = new Region(exact.exports, Int32Array, shape.lanes);
    this.staged = new Region(exact.exports, Int32Array, 4 * Math.ceil(people / 128) * shape.entryValues);
    this.sources = [BLOCK.stem, BLOCK.typed].map((typed) =>
      Int32Array.from(
        [BLOCK.first, BLOCK.second, typed].flatMap((block) =>
          [0, 1, 2].map((plane) => block * shape.blockValues + plane * shape.planeLanes),
        ),
      ),
    );
  }

  /** The runs that have models left, in their order, with those models as picks. */
  *sift(runs: readonly Run[], bars: Bars): Generator<Run> {
    const { screen } = this;
    for (let next = 0; next < runs.length;) {
      const batch = this.plan(runs, next);
      screen.laneBars.fill(screen.bounding.barOf(Math.max(bars.top, bars.test)));
      screen.setTrainingBars(bars.train, bars.foldTrains);
      screen.update({ programWords: this.program.length });
      for (const pool of this.pools.keys()) this.siftPool(pool, batch, next === 0);
      next += batch.length;
      for (const { run, passed } of batch) {
        if (!passed) yield run;
        if (!passed?.length) continue;
        const wanted = run.picks && new Set(run.picks);
        yield { ...run, picks: wanted ? passed.filter((place) => wanted.has(place)) : passed };
      }
    }
  }

  /** Writes the program for as many runs as fit. */
  private plan(runs: readonly Run[], start: number): Sifted[] {
    const { program, pools } = this;
    const batch: Sifted[] = [];
    let stem: { split: Split; range: number; from: number; to: number } | undefined;
    program.length = 0;
    pools.clear();
    for (let next = start; next < runs.length && batch.length < MOST_PREFIXES && !program.isFull; next++) {
      const run = runs[next]!;
      const split = run.prefix.length > 0 ? program.split(run.prefix) : undefined;
      batch.push({ run, passed: split && [] });
      if (!split) continue;
      if (!stem || !sameTable(stem.split, split)) {
        stem = { split, range: program.openRange(), from: Infinity, to: 0 };
        program.stem(split);
        program.sum(BLOCK.stem, NONE, NONE, PLANE.typed, NONE, PLANE.typed);
      }
      const offset = this.offsetOf(run);
      const range = program.openRange();
      this.planPrefix(batch.length - 1, run.prefix, split.row);
      program.closeRange(range, offset + run.from, offset + run.to);
      stem.from = Math.min(stem.from, offset + run.from);
      stem.to = Math.max(stem.to, offset + run.to);
      program.closeRange(stem.range, stem.from, stem.to);
    }
    return batch;
  }

  private offsetOf({ pool, from, to }: Run): number {
    let span = this.pools.get(pool);
    if (!span) {
      span = { offset: [...this.pools.keys()].reduce((sum, { length }) => sum + length, 0), first: from, last: to };
      this.pools.set(pool, span);
    }
    span.first = Math.min(span.first, from);
    span.last = Math.max(span.last, to);
    return span.offset;
  }

  private planPrefix(number: number, prefix: readonly number[], row: number): void {
    const { program } = this;
    const isGappy = this.losses.isGappy(row);
    program.sumInner(BLOCK.first, row, PLANE.first, NONE, PLANE.typed);
    program.sumInner(BLOCK.second, row, PLANE.second, NONE, PLANE.typed);
    if (isGappy) program.sum(BLOCK.typed, BLOCK.stem, row, PLANE.missing, NONE, PLANE.typed);
    program.judge(number, 1 - this.shareLost(prefix), this.screen.perWeight, this.sources[Number(isGappy)]!, row, NONE);
  }

  private shareLost(variables: readonly number[]): number {
    const { losses, lost, screen } = this;
    lost.fill(0);
    for (const variable of variables) losses.addTo(lost, variable);
    return shareLost(lost, screen.coarse.weights, screen.bounding.name === 'byFold');
  }

  private siftPool(pool: Int32Array, batch: readonly Sifted[], timed: boolean): void {
    const { screen } = this;
    const { lanes } = screen.shape;
    const { offset, first, last } = this.pools.get(pool)!;
    // Runs mostly end together, so tiles are cut from the end: only a run's first tile is partly idle.
    for (let end = last - lanes * Math.floor((last - first - 1) / lanes); end <= last; end += lanes) {
      const start = Math.max(first, end - lanes);
      const started = performance.now();
      this.loadTile(pool.subarray(start, end), offset + start);
      if (timed) this.overheadMs += performance.now() - started;
      const words = screen.run() * PASSED_WORDS;
      const passed = screen.passed.view;
      for (let at = 0; at < words; at += PASSED_WORDS) batch[passed[at]!]!.passed!.push(start + passed[at + 1]!);
    }
  }

  private loadTile(variables: Int32Array, firstPlace: number): void {
    const { screen, tile, staged } = this;
    const { exact, record, scores, banks, laneLosses } = screen;
    let gappy = 0;
    variables.forEach((variable, lane) => {
      const isGappy = this.losses.isGappy(variable);
      // A lane has no room for a wide factor's levels. Having lost all its weight, it passes every bound.
      laneLosses[lane] = this.program.isWide(variable) ? 1 : isGappy ? this.shareLost([variable]) : 0;
      if (isGappy) gappy = 1;
    });
    tile.view.set(variables);
    screen.update({ firstPlace, gappy, lanes: variables.length });
    exact.exports.loadTile(
      record.address,
      tile.address,
      scores.address,
      staged.address,
      banks.address,
      screen.laneDoses,
    );
  }
}
