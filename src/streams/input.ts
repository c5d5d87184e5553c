import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { explainFailure } from '../core/errors.js';

export const STDIN = '-';
const CHUNK_BYTES = 2 ** 20;

/** Bytes to read, and what to call them in an error. */
export interface Source {
  name: string;
  /** Whether `bytes` may be called more than once. */
  rereadable: boolean;
  bytes(): AsyncIterable<Uint8Array>;
}

/** A file, or stdin for "-". Nothing is held open until `bytes` is iterated. */
export async function openSource(path: string): Promise<Source> {
  const name = path === STDIN ? 'standard input' : path;
  const fail = (error: unknown): never => {
    throw explainFailure(error, `read ${name}`);
  };
  const file = path === STDIN ? undefined : await stat(path).catch(fail);
  // Full-size buffers for thousands of small slices would keep the garbage collector busy.
  const highWaterMark = file?.isFile() && file.size > 0 ? Math.min(file.size, CHUNK_BYTES) : CHUNK_BYTES;
  return {
    name,
    rereadable: file?.isFile() === true,
    async *bytes(): AsyncGenerator<Uint8Array> {
      try {
        const stream = path === STDIN ? process.stdin : createReadStream(path, { highWaterMark });
        yield* stream as AsyncIterable<Uint8Array>;
      } catch (error) {
        fail(error);
      }
    },
  };
}
