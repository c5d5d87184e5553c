// Runs a prepared search on the workers, and turns what they find into rows and trailers.
import type { Log } from '../core/log.js';
import type { Dataset } from '../streams/dataset.js';
import { type OrderTrailer, type Row, TOP_ROWS_WITH_CELLS, type Variable } from '../streams/results.js';
import { FIELD, mostRows, type PackedRows } from './messages.js';
import { checkSearchOptions, defaultThreads, type SearchOptions } from './options.js';
import { Pool } from './pool.js';
import { prepare, type Prepared } from './prepare.js';
import { type Scanned, scanStretch, type Stretch } from './scheduler.js';
import type { Tally } from './tally.js';
import { EARLY_THREADS, startSpareThreads } from './threads.js';

/** Models × people × score columns: less work than this is done before a further thread has started. */
const WORK_PER_THREAD = 2e8;
/** Rows made together are written and forgotten while they are still young, which makes collecting them cheap. */
const ROWS_AT_A_TIME = 1024;

export class Engine {
  /** The models this slice searches; under thinning, the expected number. */
  readonly models: number;
  readonly threads: number;
  private readonly pool: Pool;

  static async open(dataset: Dataset, options: SearchOptions, log: Log): Promise<Engine> {
    checkSearchOptions(options);
    startSpareThreads(options.threads ?? defaultThreads());
    return new Engine(await prepare(dataset, options, log), options.threads);
  }

  /** Tests give a `pool` that works on the calling thread. */
  constructor(
    readonly prepared: Prepared,
    threads: number | undefined,
    pool?: Pool,
  ) {
    const { job, stretches } = prepared;
    this.models = stretches.reduce((sum, { from, to }) => sum + Number(to - from), 0) * job.settings.thin;
    const work = this.models * job.sample.scores.length * (job.settings.permutations + 1);
    this.threads = threads ?? Math.min(defaultThreads(), EARLY_THREADS + Math.floor(work / WORK_PER_THREAD));
    this.pool = pool ?? new Pool(job, this.threads);
  }

  async *scan(stretch: Stretch, tally: Tally): AsyncGenerator<Scanned> {
    const { settings } = this.prepared.job;
    for await (const outcome of scanStretch(this.pool, stretch, () => tally.standing, settings, this.threads)) {
      tally.add(outcome);
      yield outcome;
    }
  }

  *unpack({ order, records, cells }: PackedRows): Generator<Row[]> {
    const width = FIELD.variables + order;
    const count = records.length / width;
    for (let first = 0; first < count; first += ROWS_AT_A_TIME) {
      const rows: Row[] = [];
      for (let index = first; index < Math.min(count, first + ROWS_AT_A_TIME); index++) {
        const row = this.rowAt(records, index * width, order);
        if (index < cells.length) row.cells = cells[index]!;
        rows.push(row);
      }
      yield rows;
    }
  }

  private rowAt(records: Float64Array, start: number, order: number): Row {
    const { catalogue, job } = this.prepared;
    const variables = new Array<Variable>(order);
    for (let place = 0; place < order; place++)
      variables[place] = catalogue.variable(records[start + FIELD.variables + place]!);
    const row: Row = {
      variables,
      n: records[start + FIELD.n]!,
      train: records[start + FIELD.train]!,
      test: records[start + FIELD.test]!,
      vc: records[start + FIELD.vc]!,
      vx: records[start + FIELD.vx]!,
      vt: records[start + FIELD.vt]!,
    };
    if (job.plan) {
      row.permuted = {
        mean: records[start + FIELD.mean]!,
        sd: records[start + FIELD.sd]!,
        p: records[start + FIELD.p]!,
        atLeast: records[start + FIELD.atLeast]!,
      };
    }
    return row;
  }

  /** Whole rows for the models, the first `withCells` with their cell tables. */
  private async *describe(models: number[][], withCells: number): AsyncGenerator<Row[]> {
    const share = Math.min(mostRows(this.prepared.job.settings), Math.ceil(models.length / this.threads));
    for (let first = 0; first < models.length;) {
      const answers: Promise<PackedRows>[] = [];
      for (; first < models.length && answers.length < this.threads; first += share) {
        const task = { models: models.slice(first, first + share), withCells: Math.max(0, withCells - first) };
        answers.push(this.pool.run(() => ({ kind: 'describe', ...task })));
      }
      for (const answer of answers) yield* this.unpack(await answer);
    }
  }

  topRows(tally: Tally): AsyncGenerator<Row[]> {
    return this.describe(tally.topModels(), this.prepared.job.settings.verbose ? Infinity : TOP_ROWS_WITH_CELLS);
  }

  async trailer(order: number, { searched, winners, standing }: Tally): Promise<OrderTrailer> {
    const models = new Map(winners.flatMap((winner) => (winner ? [[winner.variables.join(), winner.variables]] : [])));
    const rows = new Map<string, Row>();
    for await (const batch of this.describe([...models.values()], Infinity)) {
      for (const row of batch) rows.set(row.variables.map(({ index }) => index).join(), row);
    }
    return {
      order,
      searched,
      winners: winners.map(
        (winner) => winner && { train: winner.train, test: winner.test, row: rows.get(winner.variables.join())! },
      ),
      maxima: standing.maxima.map((maximum) => (maximum === -Infinity ? NaN : maximum)),
    };
  }

  close(): void {
    this.pool.close();
  }
}
