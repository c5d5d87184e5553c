import { RowWords } from './call-counts.js';

/** Copies the calls of some people out of rows, moving each run of neighbours 32 bits at a time. */
export class RunCopier {
  private readonly source: RowWords;
  private readonly target: RowWords;
  /** For each run, in bits: where it starts in the source, and where it ends in the target. */
  private readonly runs: Int32Array;

  /** `kept` is ascending. */
  constructor(people: number, kept: readonly number[]) {
    this.source = new RowWords(people, 1);
    this.target = new RowWords(kept.length, 1);
    const runs: number[] = [];
    kept.forEach((person, place) => {
      if (kept[place - 1] !== person - 1) runs.push(2 * person);
      if (kept[place + 1] !== person + 1) runs.push(2 * (place + 1));
    });
    this.runs = Int32Array.from(runs);
  }

  /** The result is overwritten by the next call. */
  copy(row: Uint8Array): Uint8Array {
    const source = this.source.load(row);
    const target = this.target.words;
    const { runs } = this;
    let start = 0;
    for (let run = 0; run < runs.length; run += 2) {
      const end = runs[run + 1]!;
      // Whole words are written: the first keeps the bits of earlier runs, and the next run mends the last.
      const first = start >> 5;
      const earlier = ~(-1 << start);
      const written = target[first]! & earlier;
      const offset = runs[run]! - start;
      const ahead = offset >> 5;
      const shift = offset & 31;
      for (let at = first; at << 5 < end; at++) {
        target[at] = (source[at + ahead]! >>> shift) | ((source[at + ahead + 1]! << 1) << (31 - shift));
      }
      target[first] = written | (target[first]! & ~earlier);
      start = end;
    }
    target[start >> 5]! &= ~(-1 << start);
    return this.target.bytes;
  }
}
