import { DataError } from '../core/errors.js';
import { listed } from '../core/wording.js';
import { plainLabel } from './inheritance.js';
import type { Term } from './selection-terms.js';

const PAIRS: [string, string][] = [
  ['x', '23'],
  ['y', '24'],
  ['mt', '26'],
];
const STAND_IN = new Map([...PAIRS, ...PAIRS.map(([name, number]): [string, string] => [number, name])]);

/** Whether `--chr` with this text asks for the label, itself or within a range of numbers such as 1-22. */
function asksFor(text: string, label: string): boolean {
  const range = /^(\d+)-(?:chr)?(\d+)$/.exec(plainLabel(text));
  if (!range || !/^\d+$/.test(label)) return plainLabel(text) === label;
  return Number(range[1]) <= Number(label) && Number(label) <= Number(range[2]);
}

/** The `--chr` terms. */
export class ChromosomeSelector {
  /** By label as the data write it. */
  private readonly seen = new Map<string, { effect: number; mayStandIn: boolean }>();
  readonly needsSurvey: boolean;

  constructor(private readonly terms: readonly Term[]) {
    this.needsSurvey = terms.some(({ text }) => STAND_IN.has(plainLabel(text)));
  }

  /** Notes the label, and says whether a term may turn out to name it. */
  survey(chromosome: string): boolean {
    let found = this.seen.get(chromosome);
    if (!found) {
      const label = plainLabel(chromosome);
      found = {
        effect: this.terms.reduce((sum, { text, effect }) => (asksFor(text, label) ? sum | effect : sum), 0),
        mayStandIn: this.terms.some(({ text }) => STAND_IN.get(plainLabel(text)) === label),
      };
      this.seen.set(chromosome, found);
    }
    return found.effect !== 0 || found.mayStandIn;
  }

  settle(): void {
    const labels = [...this.seen.keys()];
    for (const { text, effect } of this.terms) {
      if (labels.some((label) => asksFor(text, plainLabel(label)))) continue;
      const standIns = labels.filter((label) => plainLabel(label) === STAND_IN.get(plainLabel(text)));
      if (standIns.length === 0) {
        throw new DataError(`--chr: no SNP is on chromosome "${text}"; choose from ${listed(labels, 26)}`);
      }
      for (const label of standIns) this.seen.get(label)!.effect |= effect;
    }
  }

  effect(chromosome: string): number {
    return this.seen.get(chromosome)!.effect;
  }
}
