import { ByteReader } from './bytes.js';
import { encodeSnps, readSnp } from './dataset-codec.js';
import type { Block } from './dataset.js';
import { Spool } from './spool.js';

export interface SpooledBlocks extends AsyncIterable<Block> {
  /** Needed only when the blocks are not iterated. */
  close(): Promise<void>;
}

/** Reads the blocks to their end, then gives them back for a second pass. They were verified on arrival: no checksums. */
export async function spoolBlocks(blocks: AsyncIterable<Block>): Promise<SpooledBlocks> {
  const spool = new Spool();
  const places: { start: number; snps: number; genotypes: number }[] = [];
  try {
    for await (const { snps, genotypes } of blocks) {
      if (snps.length === 0) continue;
      const encoded = encodeSnps(snps);
      places.push({ start: spool.size, snps: encoded.length, genotypes: genotypes.length });
      await spool.append(encoded);
      await spool.append(genotypes);
    }
  } catch (error) {
    await spool.close();
    throw error;
  }
  /** Each block is read while the one before it is in use, so a failure may come before anyone waits for it. */
  function read(index: number): Promise<Uint8Array> {
    const place = places[index];
    const bytes = place ? spool.read(place.start, place.snps + place.genotypes) : Promise.resolve(new Uint8Array());
    bytes.catch(() => undefined);
    return bytes;
  }
  async function* replay(): AsyncGenerator<Block> {
    try {
      let next = read(0);
      for (const [index, size] of places.entries()) {
        const bytes = await next;
        next = read(index + 1);
        const reader = new ByteReader(bytes.subarray(0, size.snps));
        const block: Block = { snps: [], genotypes: bytes.subarray(size.snps) };
        while (!reader.atEnd) block.snps.push(readSnp(reader));
        yield block;
      }
    } finally {
      await spool.close();
    }
  }
  return { [Symbol.asyncIterator]: replay, close: () => spool.close() };
}
