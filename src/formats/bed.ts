import { DataError } from '../core/errors.js';
import { ByteCursor } from '../streams/cursor.js';
import { type Block, snpsPerBlock } from '../streams/dataset.js';
import { openSource } from '../streams/input.js';
import { rowBytes } from '../study/genotypes.js';
import { readBim } from './bim.js';

export async function* readBed(bed: string, bim: string, people: number): AsyncGenerator<Block> {
  const cursor = new ByteCursor((await openSource(bed)).bytes());
  const bytes = rowBytes(people);
  const mismatch = new DataError(`the size of ${bed} disagrees with its bim and fam`);
  try {
    if ((await cursor.read(3)).toString('hex') !== '6c1b01') throw new DataError(`${bed} is not a SNP-major bed`);
    for await (const batch of readBim(await openSource(bim))) {
      while (batch.length > 0) {
        const snps = batch.splice(0, snpsPerBlock(people));
        const genotypes = await cursor.read(snps.length * bytes);
        if (genotypes.length < snps.length * bytes) throw mismatch;
        for (let end = bytes - 1; end < genotypes.length; end += bytes) genotypes[end]! &= 255 >> (2 * (-people & 3));
        yield { snps, genotypes };
      }
    }
    if (!(await cursor.atEnd())) throw mismatch;
  } finally {
    await cursor.close();
  }
}
