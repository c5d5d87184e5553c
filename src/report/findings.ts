import { DataError } from '../core/errors.js';
import { meetsThresholds } from '../streams/ranking.js';
import type { ResultsHeader, Row, Thresholds } from '../streams/results.js';
import type { SettledResults } from '../streams/settled.js';
import { THRESHOLD_NAMES } from '../streams/thresholds.js';
import { Standings } from './standings.js';

/** What every format reports from: the rows that meet the report's thresholds, and the standings of each order. */
export class Findings {
  readonly header: ResultsHeader;
  readonly orders: Standings[];
  readonly permuted: boolean;
  /** Over all orders: the models in the whole search, and how many of them these results searched. */
  readonly models: bigint;
  readonly searched: bigint;
  private readonly byOrder: (Standings | undefined)[] = [];

  /** `chosen` is the model that `--model` names. */
  constructor(
    private readonly settled: SettledResults,
    readonly thresholds: Thresholds,
    readonly chosen?: Row,
  ) {
    this.header = settled.header;
    this.orders = settled.trailer.map((trailer) => new Standings(trailer));
    this.permuted = settled.header.settings.permutations > 0;
    this.models = settled.header.models.reduce((sum, count) => sum + BigInt(count), 0n);
    this.searched = settled.trailer.reduce((sum, { searched }) => sum + searched, 0n);
    for (const standings of this.orders) this.byOrder[standings.order] = standings;
  }

  standingsOf({ variables }: Row): Standings {
    const standings = this.byOrder[variables.length];
    if (standings) return standings;
    throw new DataError(`the results hold a model of order ${variables.length}, which was not searched; search again`);
  }

  /** Can be called any number of times. */
  async *allRows(): AsyncGenerator<Row[]> {
    const filtered = THRESHOLD_NAMES.some((name) => this.thresholds[name] !== undefined);
    for await (const rows of this.settled.rows()) {
      yield filtered ? rows.filter((row) => meetsThresholds(row, this.thresholds)) : rows;
    }
  }

  /** The chosen model alone, if there is one. */
  rows(): AsyncIterable<Row[]> | Iterable<Row[]> {
    return this.chosen ? [[this.chosen]] : this.allRows();
  }
}
