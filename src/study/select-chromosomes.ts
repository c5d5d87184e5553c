import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { listed } from '../core/wording.js';
import { HUMAN_AUTOSOMES, plainLabel } from './inheritance.js';
import type { Term } from './selection-terms.js';

/** PLINK's numbers for the human chromosomes that have names. */
const NUMBER_OF_NAME = new Map(Object.entries({ x: 23, y: 24, xy: 25, mt: 26, m: 26 }));
const LAST_HUMAN = 26;

/** NaN for a label such as a scaffold's. */
function numberOf(label: string): number {
  const plain = plainLabel(label);
  return /^\d+$/.test(plain) ? Number(plain) : (NUMBER_OF_NAME.get(plain) ?? NaN);
}

export function isSameChromosome(first: string, second: string): boolean {
  return plainLabel(first) === plainLabel(second) || numberOf(first) === numberOf(second);
}

function rangeOf(text: string): [first: number, last: number] | undefined {
  const ends = /^(\d+)-(?:chr)?(\d+)$/.exec(plainLabel(text));
  return ends ? [Number(ends[1]), Number(ends[2])] : undefined;
}

/** Whether `--chr` with this text asks for the label, itself or within a range of numbers such as 1-22. */
function asksFor(text: string, label: string): boolean {
  const [range, plain] = [rangeOf(text), plainLabel(label)];
  if (!range || !/^\d+$/.test(plain)) return plainLabel(text) === plain;
  return range[0] <= Number(plain) && Number(plain) <= range[1];
}

/** The numbers from 23 to 26 that the text asks for. A range that goes past them is not about humans. */
function namedNumbers(text: string): number[] {
  const [first, last] = rangeOf(text) ?? [numberOf(text), numberOf(text)];
  const named = [...new Set(NUMBER_OF_NAME.values())];
  return last > HUMAN_AUTOSOMES && last <= LAST_HUMAN ? named.filter((each) => first <= each && each <= last) : [];
}

/** The `--chr` terms. Where the data lack the label asked for, X stands in for 23, 23 for X, and so on. */
export class ChromosomeSelector {
  /** By label as the data write it. */
  private readonly seen = new Map<string, { effect: number; mayStandIn: boolean }>();
  readonly needsSurvey: boolean;

  constructor(private terms: readonly Term[]) {
    this.needsSurvey = terms.some(({ text }) => namedNumbers(text).length > 0);
  }

  /** Takes the same terms, in other groups. */
  use(terms: readonly Term[]): void {
    this.terms = terms;
    for (const [label, found] of this.seen) found.effect = this.askedEffect(label);
  }

  private askedEffect(label: string): number {
    return this.terms.reduce((sum, { text, effect }) => (asksFor(text, label) ? sum | effect : sum), 0);
  }

  /** Notes the label, and says whether a term may turn out to name it. */
  survey(label: string): boolean {
    let found = this.seen.get(label);
    if (!found) {
      found = {
        effect: this.askedEffect(label),
        mayStandIn: this.terms.some(({ text }) => namedNumbers(text).includes(numberOf(label))),
      };
      this.seen.set(label, found);
    }
    return found.effect !== 0 || found.mayStandIn;
  }

  settle(log: Log): void {
    const labels = [...this.seen.keys()];
    const isHuman = !labels.some((label) => numberOf(label) > LAST_HUMAN);
    for (const { text, effect } of this.terms) {
      const asked = labels.filter((label) => asksFor(text, label));
      const isRange = rangeOf(text) !== undefined;
      const absent = namedNumbers(text).filter((number) => !asked.map(numberOf).includes(number));
      const standIns = isRange && !isHuman ? [] : labels.filter((label) => absent.includes(numberOf(label)));
      if (asked.length + standIns.length === 0) {
        throw new DataError(`--chr: no SNP is on chromosome "${text}"; choose from ${listed(labels, 26)}`);
      }
      for (const label of standIns) this.seen.get(label)!.effect |= effect;
      if (isRange && standIns.length > 0) log.info(`--chr: ${text} takes in ${listed(standIns)}, as in PLINK`);
    }
  }

  effect(label: string): number {
    return this.seen.get(label)!.effect;
  }
}
