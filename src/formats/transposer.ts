import { type Block, snpsPerBlock } from '../streams/dataset.js';
import { Spool } from '../streams/spool.js';
import { rowBytes } from '../study/genotypes.js';
import type { Snp } from '../study/snps.js';

const BAND_BYTES = 2 ** 23;

/** Turns a row for each person into a row for each SNP. Bands of people wait in a spool, so memory stays small. */
export class Transposer {
  private readonly spool = new Spool();
  /** The bytes that each band adds to a SNP's row. */
  private readonly bandWidths: number[] = [];
  /** Four people each, with a byte for every SNP. */
  private quartets: Uint8Array[] = [];
  private people = 0;

  constructor(private readonly snps: readonly Snp[]) {}

  /** Takes the next person's calls, one byte each. */
  async add(calls: Uint8Array): Promise<void> {
    const seat = this.people++ % 4;
    if (seat === 0) {
      if (this.quartets.length * calls.length >= BAND_BYTES) await this.closeBand();
      this.quartets.push(new Uint8Array(calls.length));
    }
    const quartet = this.quartets.at(-1)!;
    for (let snp = 0; snp < calls.length; snp++) quartet[snp]! |= calls[snp]! << (2 * seat);
  }

  private async closeBand(): Promise<void> {
    const width = this.quartets.length;
    const band = new Uint8Array(width * this.snps.length);
    this.quartets.forEach((quartet, column) => {
      for (let snp = 0; snp < quartet.length; snp++) band[snp * width + column] = quartet[snp]!;
    });
    this.quartets = [];
    this.bandWidths.push(width);
    await this.spool.append(band);
  }

  /** Runs `addEveryone`, and then gives the blocks. */
  async fill(addEveryone: () => Promise<void>): Promise<AsyncIterable<Block>> {
    try {
      await addEveryone();
      await this.closeBand();
      return this.blocks();
    } catch (error) {
      await this.spool.close();
      throw error;
    }
  }

  private async *blocks(): AsyncGenerator<Block> {
    const [bytes, size] = [rowBytes(this.people), snpsPerBlock(this.people)];
    try {
      for (let first = 0; first < this.snps.length; first += size) {
        const snps = this.snps.slice(first, first + size);
        const genotypes = new Uint8Array(snps.length * bytes);
        let column = 0;
        for (const width of this.bandWidths) {
          const part = await this.spool.read(column * this.snps.length + first * width, snps.length * width);
          snps.forEach((_, row) => genotypes.set(part.subarray(row * width, (row + 1) * width), row * bytes + column));
          column += width;
        }
        yield { snps, genotypes };
      }
    } finally {
      await this.spool.close();
    }
  }
}
