import type { Log } from '../core/log.js';
import { byteSize, counted, countedPeople, duration, grouped } from '../core/wording.js';
import { Engine } from '../search/engine.js';
import type { SearchOptions } from '../search/options.js';
import { orderBytes } from '../search/output-size.js';
import { Tally } from '../search/tally.js';
import type { Dataset } from '../streams/dataset.js';
import type { OrderTrailer, Results, Row } from '../streams/results.js';

export { checkSearchOptions, type SearchOptions } from '../search/options.js';
export { type Estimate, formatEstimate, testdrive } from './testdrive.js';

const MANY_ROWS = 10_000_000;

/** Reads the dataset, and searches as the rows are asked for. */
export async function search(dataset: Dataset, options: SearchOptions, log: Log): Promise<Results> {
  const engine = await Engine.open(dataset, options, log);
  const { header, stretches } = engine.prepared;
  const { settings } = header;
  announce(engine, log);
  const trailers: OrderTrailer[] = [];

  async function* rows(): AsyncGenerator<Row[]> {
    const started = performance.now();
    const progress = log.progress('searching');
    let done = 0;
    try {
      for (const stretch of stretches) {
        const tally = new Tally(settings);
        for await (const outcome of engine.scan(stretch, tally)) {
          progress.update((done += Number(outcome.ranks) * settings.thin) / engine.models);
          if (settings.top === undefined) yield* engine.unpack(outcome.rows);
        }
        yield* engine.topRows(tally);
        trailers.push(await engine.trailer(settings.orders[stretch.space]!, tally));
      }
    } finally {
      progress.stop();
      engine.close();
    }
    const searched = trailers.reduce((sum, trailer) => sum + trailer.searched, 0n);
    log.info(`searched ${counted(searched, 'model')} in ${duration((performance.now() - started) / 1000)}`);
    for (const { order, searched: count, winners } of trailers) {
      if (count > 0n && winners.every((winner) => !winner)) {
        log.warn(
          `no model of order ${order} has a result: missing calls leave too few people; filter with --snp-missing`,
        );
      }
    }
  }

  return {
    header,
    rows: rows(),
    trailer(): OrderTrailer[] {
      if (trailers.length < stretches.length)
        throw new Error('the trailer of a search follows its rows: read them first');
      return trailers;
    },
  };
}

function announce({ prepared: { header, stretches }, models, threads }: Engine, log: Log): void {
  const { settings, study } = header;
  const { orders, thin, top, thresholds } = settings;
  const ranks = stretches.reduce((sum, { from, to }) => sum + to - from, 0n);
  const facts = [
    `${thin < 1 ? `about ${grouped(BigInt(Math.round(models)))} of ` : ''}${counted(ranks, 'model')} of order ${orders.join(', ')}`,
    counted(study.snps, 'SNP'),
    ...(study.factors.length > 0 ? [counted(study.factors.length, 'factor')] : []),
    countedPeople(study.people),
    counted(settings.folds, 'fold'),
    ...(settings.permutations > 0 ? [counted(settings.permutations, 'permutation')] : []),
    counted(threads, 'thread'),
  ];
  log.info(facts.join('; '));
  if (top === undefined && models > MANY_ROWS && Object.values(thresholds).every((bar) => bar === undefined)) {
    const bytes = stretches.reduce(
      (sum, { space, from, to }) => sum + orderBytes(Number(to - from) * thin, orders[space]!, header),
      0,
    );
    log.warn(
      `this writes a row for every model, about ${byteSize(bytes)}; --top 1000 keeps the best and is many times faster`,
    );
  }
}
