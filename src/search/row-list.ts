import { rounded } from '../streams/ranking.js';
import type { Kernel } from './kernel/kernel.js';
import { FIRST_FOLD } from './kernel/module.js';
import { FIELD } from './messages.js';

/** Below this, the spread of permuted accuracies is rounding error. */
const NO_SPREAD = 1e-10;

/** The rows that a worker collects, as records in one array. */
export class RowList {
  length = 0;
  private readonly width: number;
  private records: Float64Array;
  private readonly prefixes: (readonly number[])[] = [];
  private readonly lasts: number[] = [];

  /** `permuted` says whether `addPermutations` will be called. */
  constructor(
    readonly order: number,
    private readonly permuted: boolean,
  ) {
    this.width = FIELD.variables + order;
    this.records = new Float64Array(256 * this.width);
  }

  add(prefix: readonly number[], last: number, measures: Float64Array): void {
    const start = this.length++ * this.width;
    if (start === this.records.length) {
      const larger = new Float64Array(4 * start);
      larger.set(this.records);
      this.records = larger;
    }
    const { records } = this;
    for (let field = 0; field < FIRST_FOLD; field++) records[start + field] = measures[field]!;
    const first = start + FIELD.variables;
    for (let count = 0; count <= prefix.length; count++) {
      const variable = count < prefix.length ? prefix[count]! : last;
      let place = first + count;
      for (; place > first && records[place - 1]! > variable; place--) records[place] = records[place - 1]!;
      records[place] = variable;
    }
    if (!this.permuted) return;
    this.prefixes.push(prefix);
    this.lasts.push(last);
  }

  /** Adds the kernel's batch of permutations to each row's null distribution. `finishNulls` follows the last batch. */
  addPermutations(kernel: Kernel, lanes: number): void {
    const { records, width } = this;
    for (const row of this.inCacheOrder()) {
      kernel.usePrefix(this.prefixes[row]!);
      const tests = kernel.permutations!.evaluate(this.lasts[row]!);
      const start = row * width;
      const observed = rounded(records[start + FIELD.test]!);
      // Welford's method. Until the end, `sd` holds the sum of squares and `p` the count.
      let mean = records[start + FIELD.mean]!;
      let squares = records[start + FIELD.sd]!;
      let count = records[start + FIELD.p]!;
      let atLeast = 0;
      for (let lane = 0; lane < lanes; lane++) {
        const test = tests[lane]!;
        if (Number.isNaN(test)) continue;
        const step = test - mean;
        mean += step / ++count;
        squares += step * (test - mean);
        atLeast += Number(rounded(test) >= observed);
      }
      records[start + FIELD.mean] = mean;
      records[start + FIELD.sd] = squares;
      records[start + FIELD.p] = count;
      records[start + FIELD.atLeast]! += atLeast;
    }
  }

  /** Rows with nearby last variables go together, so that the kernel still has those variables' sums. */
  private inCacheOrder(): number[] {
    return [...this.lasts.keys()].sort((first, second) => (this.lasts[first]! >> 7) - (this.lasts[second]! >> 7));
  }

  finishNulls(upperTail: (z: number) => number): void {
    const { records, width } = this;
    for (let start = 0; start < this.length * width; start += width) {
      const count = records[start + FIELD.p]!;
      const spread = Math.sqrt(records[start + FIELD.sd]! / count);
      const sd = spread < NO_SPREAD ? 0 : spread;
      if (count === 0) records[start + FIELD.mean] = NaN;
      records[start + FIELD.sd] = sd;
      records[start + FIELD.p] =
        sd > 0 ? upperTail((records[start + FIELD.test]! - records[start + FIELD.mean]!) / sd) : NaN;
    }
  }

  /** The records, less those whose p is not at most `mostP`. The list is of no more use afterwards. */
  take(mostP?: number): Float64Array {
    const { records, width } = this;
    if (mostP === undefined) return records.slice(0, this.length * width);
    let end = 0;
    for (let start = 0; start < this.length * width; start += width) {
      if (!(records[start + FIELD.p]! <= mostP)) continue;
      records.copyWithin(end, start, start + width);
      end += width;
    }
    return records.slice(0, end);
  }
}
