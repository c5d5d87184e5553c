import type { Log } from '../core/log.js';
import { byteSize, counted, duration, grouped } from '../core/wording.js';
import { Engine } from '../search/engine.js';
import { FIELD } from '../search/messages.js';
import type { SearchOptions } from '../search/options.js';
import { rowsBytes } from '../search/output-size.js';
import type { Scanned, Stretch } from '../search/scheduler.js';
import { Tally } from '../search/tally.js';
import type { Dataset } from '../streams/dataset.js';

/** What a search, or the slice of it that the options name, is expected to take and give. */
export interface Estimate {
  /** Under thinning, the expected number. */
  models: bigint;
  threads: number;
  /** Reading the dataset included. */
  seconds: number;
  rows: number;
  bytes: number;
}

const TRIAL_MS = 1500;
/** What the one thread that writes spends on a row. */
const WRITE_MS_PER_ROW = 3e-4;
/** The header, and the trailer with its winners. */
const FIXED_BYTES = 4000;

/** Tries each order until its speed settles, and writes no results. */
export async function testdrive(dataset: Dataset, options: SearchOptions, log: Log): Promise<Estimate> {
  const started = performance.now();
  const engine = await Engine.open(dataset, options, log);
  const { header, stretches } = engine.prepared;
  const { settings, study } = header;
  const estimate = {
    models: 0n,
    threads: engine.threads,
    seconds: (performance.now() - started) / 1000,
    rows: 0,
    bytes: FIXED_BYTES,
  };
  try {
    for (const stretch of stretches) {
      const ranks = stretch.to - stretch.from;
      if (ranks === 0n) continue;
      const { ms, rowsPerRank } = await trial(engine, stretch);
      const rows = Math.round(Math.min(settings.top ?? Infinity, rowsPerRank * Number(ranks)));
      estimate.models += settings.thin < 1 ? BigInt(Math.round(Number(ranks) * settings.thin)) : ranks;
      estimate.seconds += (ms + rows * WRITE_MS_PER_ROW) / 1000;
      estimate.rows += rows;
      estimate.bytes +=
        rowsBytes(rows, settings.orders[stretch.space]!, study.people, settings) + 8 * settings.permutations;
    }
  } finally {
    engine.close();
  }
  return estimate;
}

async function trial(engine: Engine, stretch: Stretch): Promise<{ ms: number; rowsPerRank: number }> {
  const { settings } = engine.prepared.header;
  const ranks = stretch.to - stretch.from;
  const started = performance.now();
  const steady: Scanned[] = [];
  let [done, rows] = [0, 0];
  // Runs shorten as the search goes on, so its middle is the fair sample; its start is tried only if time allows.
  const middle = stretch.from + ranks / 2n;
  const tally = new Tally(settings);
  for (const half of [
    { ...stretch, from: middle },
    { ...stretch, to: middle },
  ]) {
    for await (const outcome of engine.scan(half, tally)) {
      done += Number(outcome.ranks);
      rows += outcome.rows.records.length / (FIELD.variables + outcome.rows.order);
      if (outcome.steady) steady.push(outcome);
      const elapsed = performance.now() - started;
      if (elapsed < TRIAL_MS || steady.length < 2) continue;
      const latest = steady.slice(steady.length >> 1);
      const msPerRank =
        latest.reduce((sum, { ms }) => sum + ms, 0) / latest.reduce((sum, task) => sum + Number(task.ranks), 0);
      const restMs = (msPerRank * (Number(ranks) - done)) / engine.threads;
      return { ms: elapsed + restMs, rowsPerRank: rows / done };
    }
  }
  return { ms: performance.now() - started, rowsPerRank: rows / done };
}

export function formatEstimate({ models, threads, seconds, rows, bytes }: Estimate): string {
  const facts: [label: string, value: string][] = [
    ['models', grouped(models)],
    ['expected time', `${duration(seconds)} on ${counted(threads, 'thread')}`],
    ['core-hours', String(Number(((seconds * threads) / 3600).toPrecision(2)))],
    ['output', `about ${counted(BigInt(rows), 'row')}, ${byteSize(bytes)}`],
  ];
  return facts.map(([label, value]) => `${label.padEnd(15)}${value}\n`).join('');
}
