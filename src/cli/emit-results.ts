import type { Log } from '../core/log.js';
import { withHeartbeat } from '../streams/heartbeat.js';
import { isSink, isTerminal, terminalWidth, writeOutput } from '../streams/output.js';
import { encodeResults } from '../streams/results-codec.js';
import type { Results } from '../streams/results.js';
import { settleResults } from '../streams/settled.js';
import { checkStreamName } from './output-checks.js';

/** Opens the output first, so that a bad path fails before the work starts. A terminal gets the report. */
export async function emitResults(out: string, log: Log, produce: () => Promise<Results>): Promise<void> {
  checkStreamName(out, 'report');
  async function* stream(): AsyncGenerator<Uint8Array> {
    yield* encodeResults(await produce());
  }
  if (!isTerminal(out)) return writeOutput(out, (await isSink(out)) ? withHeartbeat(stream()) : stream());
  const { report } = await import('../stages/report.js');
  const settled = await settleResults(await produce());
  try {
    await writeOutput(out, report(settled, { format: 'table', width: terminalWidth(out) }, log));
  } finally {
    await settled.close();
  }
}
