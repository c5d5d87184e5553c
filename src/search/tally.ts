import { rounded } from '../streams/ranking.js';
import type { SearchSettings } from '../streams/results.js';
import { FIELD, type FoldWinner, type PackedRows, type ScanOutcome, type Standing } from './messages.js';

/** What the search of one order has found so far. Outcomes must be added in search order: that settles ties. */
export class Tally {
  searched = 0n;
  readonly winners: (FoldWinner | undefined)[];
  readonly standing: Standing;
  private best: { test: number; variables: number[] }[] = [];
  private unsorted = 0;

  constructor(private readonly settings: SearchSettings) {
    this.winners = Array.from({ length: settings.folds }, () => undefined);
    this.standing = {
      topTest: -Infinity,
      foldTrains: new Float64Array(settings.folds).fill(-Infinity),
      maxima: new Float64Array(settings.permutations).fill(-Infinity),
    };
  }

  add({ searched, winners, maxima, rows }: ScanOutcome): void {
    const { standing } = this;
    this.searched += BigInt(searched);
    winners.forEach((winner, fold) => {
      if (!winner || rounded(winner.train) <= standing.foldTrains[fold]!) return;
      this.winners[fold] = winner;
      standing.foldTrains[fold] = rounded(winner.train);
    });
    maxima.forEach((maximum, index) => (standing.maxima[index] = Math.max(standing.maxima[index]!, maximum)));
    if (this.settings.top !== undefined) this.compete(rows, this.settings.top);
  }

  private compete({ order, records }: PackedRows, top: number): void {
    const width = FIELD.variables + order;
    for (let start = 0; start < records.length; start += width) {
      const test = rounded(records[start + FIELD.test]!);
      if (test <= this.standing.topTest) continue;
      this.best.push({ test, variables: [...records.subarray(start + FIELD.variables, start + width)] });
      this.unsorted++;
    }
    if (this.best.length >= top && this.unsorted > top / 8) this.standing.topTest = this.sortBest().at(-1)!.test;
  }

  private sortBest(): typeof this.best {
    this.unsorted = 0;
    return (this.best = this.best.sort((first, second) => second.test - first.test).slice(0, this.settings.top));
  }

  /** The models that `--top` keeps, best first. */
  topModels(): number[][] {
    return this.sortBest().map(({ variables }) => variables);
  }
}
