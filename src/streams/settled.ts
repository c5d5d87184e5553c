import { FrameReader } from './container.js';
import type { Source } from './input.js';
import { decodeResults, encodeResults, readResults } from './results-codec.js';
import type { OrderTrailer, Results, ResultsHeader, Row } from './results.js';
import { Spool } from './spool.js';

/** Results verified to their end, so that the trailer is known before the rows are read. */
export interface SettledResults {
  header: ResultsHeader;
  trailer: OrderTrailer[];
  /** Can be called any number of times until `close`. */
  rows(): AsyncIterable<Row[]>;
  close(): Promise<void>;
}

/** Spools a source that cannot be read twice. `checkHeader` can refuse a stream before a long wait for its end. */
export async function settleSource(
  source: Source,
  checkHeader?: (header: ResultsHeader) => void,
): Promise<SettledResults> {
  const spool = new Spool();
  let frames: FrameReader | undefined;
  try {
    frames = await FrameReader.open(source.rereadable ? source : spool.recording(source));
    const results = await decodeResults(frames, true);
    checkHeader?.(results.header);
    await results.rows[Symbol.asyncIterator]().next();
    const again = source.rereadable ? source : spool.source(source.name);
    return {
      header: results.header,
      trailer: results.trailer(),
      async *rows(): AsyncGenerator<Row[]> {
        yield* (await readResults(again)).rows;
      },
      close: () => spool.close(),
    };
  } catch (error) {
    await frames?.close();
    await spool.close();
    throw error;
  }
}

export function settleResults(results: Results): Promise<SettledResults> {
  return settleSource({ name: 'the results', rereadable: false, bytes: () => encodeResults(results) });
}
