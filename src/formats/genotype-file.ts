import { stat } from 'node:fs/promises';
import type { Log } from '../core/log.js';
import type { Block } from '../streams/dataset.js';
import { openSource, type Source } from '../streams/input.js';
import type { Person } from '../study/people.js';

/** What every genotype reader gives. Like a dataset's, the blocks may throw when they meet a problem. */
export interface Genotypes {
  people: Person[];
  blocks: AsyncIterable<Block>;
}

export interface GenotypeFile extends Source {
  /** Unknown for a pipe. */
  size?: number;
}

/** A source that shows how much of it has been read. */
export async function openGenotypeFile(path: string, log: Log): Promise<GenotypeFile> {
  const source = await openSource(path);
  if (!source.rereadable) return source;
  const { size } = await stat(path);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    const progress = log.progress(`reading ${path}`);
    let done = 0;
    try {
      for await (const chunk of source.bytes()) {
        yield chunk;
        progress.update((done += chunk.length) / size);
      }
    } finally {
      progress.stop();
    }
  }
  return { ...source, size, bytes };
}
