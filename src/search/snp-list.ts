import { ByteReader } from '../streams/bytes.js';
import { encodeSnps, readSnp } from '../streams/dataset-codec.js';
import type { Snp } from '../study/snps.js';

const PAGE_SNPS = 64;

/** The SNPs of a search, kept encoded: as objects, millions of them would outweigh their genotypes. */
export class SnpList {
  private readonly pages: Uint8Array[] = [];
  private open: Snp[] = [];

  add(snp: Snp): void {
    if (this.open.push(snp) < PAGE_SNPS) return;
    this.pages.push(encodeSnps(this.open));
    this.open = [];
  }

  at(index: number): Snp {
    const page = this.pages[Math.floor(index / PAGE_SNPS)];
    if (!page) return this.open[index % PAGE_SNPS]!;
    const reader = new ByteReader(page);
    for (let skipped = index % PAGE_SNPS; skipped > 0; skipped--) readSnp(reader);
    return readSnp(reader);
  }

  *encoded(): Generator<Uint8Array> {
    yield* this.pages;
    yield encodeSnps(this.open);
  }
}
