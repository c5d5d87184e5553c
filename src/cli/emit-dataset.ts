import { UsageError } from '../core/errors.js';
import { encodeDataset } from '../streams/dataset-codec.js';
import type { Dataset } from '../streams/dataset.js';
import { isTerminal, writeOutput } from '../streams/output.js';
import { checkStreamName } from './output-checks.js';
import { tuneForStreaming } from './tune-memory.js';

/** Opens the output first, so that a bad path fails before the work starts. `next` names the usual next command. */
export async function emitDataset(
  out: string,
  next: string,
  produce: () => Promise<Dataset>,
  { parsesText = false } = {},
): Promise<void> {
  if (isTerminal(out)) {
    throw new UsageError(`the output is binary: pipe it into \`gmdr ${next}\`, or save it with --out FILE.gmdr`);
  }
  checkStreamName(out, 'export');
  tuneForStreaming(parsesText);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* encodeDataset(await produce());
  }
  await writeOutput(out, chunks());
}
