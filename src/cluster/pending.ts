import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { counted, grouped } from '../core/wording.js';
import { openSource } from '../streams/input.js';
import { describeSpans } from '../streams/ranking.js';
import type { ResultsHeader } from '../streams/results.js';
import { settleSource } from '../streams/settled.js';
import { searchDifference } from './same-search.js';

const FAULTS_SHOWN = 10;

/** The slices whose file in the folder is missing, damaged, or from another search than `expected`. */
export async function pendingIn(folder: string, count: number, expected: ResultsHeader, log: Log): Promise<number[]> {
  const pending: number[] = [];
  const progress = log.progress('checking slices');
  let faults = 0;
  for (let slice = 1; slice <= count; slice++) {
    const path = join(folder, `${slice}.gmdr`);
    try {
      if (existsSync(path)) await verify(path, { ...expected, coverage: [{ first: slice, last: slice, of: count }] });
      else pending.push(slice);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      if (++faults <= FAULTS_SHOWN) log.info(error.message);
      pending.push(slice);
    }
    progress.update(slice / count);
  }
  progress.stop();
  const [done, missing] = [count - pending.length, pending.length - faults];
  log.info(
    `${counted(count, 'slice')}: ${grouped(done)} done, ${grouped(missing)} missing, ${grouped(faults)} unusable`,
  );
  return pending;
}

async function verify(path: string, expected: ResultsHeader): Promise<void> {
  const settled = await settleSource(await openSource(path), (header) => {
    const difference = searchDifference(header, expected, 'this search');
    if (difference) throw new DataError(`${path} ${difference}`);
    if (!isDeepStrictEqual(header.coverage, expected.coverage)) {
      throw new DataError(`${path} holds ${describeSpans(header.coverage)}, not ${describeSpans(expected.coverage)}`);
    }
  });
  await settled.close();
}
