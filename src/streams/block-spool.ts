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
  const sizes: { snps: number; genotypes: number }[] = [];
  try {
    for await (const { snps, genotypes } of blocks) {
      if (snps.length === 0) continue;
      const encoded = encodeSnps(snps);
      await spool.append(encoded);
      await spool.append(genotypes);
      sizes.push({ snps: encoded.length, genotypes: genotypes.length });
    }
  } catch (error) {
    await spool.close();
    throw error;
  }
  async function* replay(): AsyncGenerator<Block> {
    try {
      let start = 0;
      for (const size of sizes) {
        const bytes = await spool.read(start, size.snps + size.genotypes);
        start += bytes.length;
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
