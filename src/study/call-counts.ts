// Counts calls sixteen people at a time. In each two-bit call, the low bit alone means missing,
// the high bit is one copy of allele 2, and both bits are two copies.
import { rowBytes } from './genotypes.js';

/** Rows start at any byte, so each is copied to where it can be read as words. */
export class RowWords {
  readonly words: Int32Array;
  readonly bytes: Uint8Array;

  /** `spare` words of zeros follow the row, for loops that read past its end. */
  constructor(people: number, spare: number) {
    this.words = new Int32Array(Math.ceil(people / 16) + spare);
    this.bytes = new Uint8Array(this.words.buffer, 0, rowBytes(people));
  }

  load(row: Uint8Array): Int32Array {
    this.bytes.set(row);
    return this.words;
  }
}

function sumOfFields(word: number): number {
  const nibbles = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class CallCounter {
  private readonly row: RowWords;
  /** The low bit of each chosen person's call. */
  private readonly mask: Int32Array;
  /** For each two words with missing calls: their first person, and a bit for each gap. */
  private readonly gappy: Int32Array;
  private readonly listed: Int32Array;

  constructor(people: number, chosen: Iterable<number>) {
    this.row = new RowWords(people, 2);
    this.mask = new Int32Array(this.row.words.length);
    this.gappy = new Int32Array(this.mask.length);
    this.listed = new Int32Array(people);
    for (const person of chosen) this.mask[person >> 4]! |= 1 << ((person & 15) << 1);
  }

  /** Among the chosen people: how many have no call, and how many copies of allele 2 the others carry. */
  count(row: Uint8Array): { missing: number; copies: number } {
    const words = this.row.load(row);
    const { mask } = this;
    let lows = 0;
    let highs = 0;
    let both = 0;
    // A two-bit field holds the sum of three bits, so three words share each horizontal sum.
    for (let at = 0; at + 2 < words.length; at += 3) {
      const low1 = words[at]! & mask[at]!;
      const low2 = words[at + 1]! & mask[at + 1]!;
      const low3 = words[at + 2]! & mask[at + 2]!;
      const high1 = (words[at]! >>> 1) & mask[at]!;
      const high2 = (words[at + 1]! >>> 1) & mask[at + 1]!;
      const high3 = (words[at + 2]! >>> 1) & mask[at + 2]!;
      lows += sumOfFields((low1 + low2 + low3) | 0);
      highs += sumOfFields((high1 + high2 + high3) | 0);
      both += sumOfFields(((low1 & high1) + (low2 & high2) + (low3 & high3)) | 0);
    }
    return { missing: lows - both, copies: highs + both };
  }

  /** The chosen people who have no call in this row, in no order. The next call overwrites them. */
  missingPeople(row: Uint8Array): Int32Array {
    const words = this.row.load(row);
    const { mask, gappy } = this;
    // Two words at a time, and with no branch: whether a word has a gap cannot be predicted.
    let end = 0;
    for (let at = 0; at + 1 < words.length; at += 2) {
      const first = words[at]!;
      const second = words[at + 1]!;
      const gaps = (first & ~(first >> 1) & mask[at]!) | ((second & ~(second >> 1) & mask[at + 1]!) << 1);
      gappy[end] = at << 4;
      gappy[end + 1] = gaps;
      end += ((gaps | -gaps) >>> 31) << 1;
    }
    const { listed } = this;
    let count = 0;
    for (let at = 0; at < end; at += 2) {
      for (let gaps = gappy[at + 1]!; gaps !== 0; gaps &= gaps - 1) {
        const bit = 31 - Math.clz32(gaps & -gaps);
        listed[count++] = gappy[at]! + ((bit & 1) << 4) + (bit >> 1);
      }
    }
    return listed.subarray(0, count);
  }
}
