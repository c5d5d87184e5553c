export const HUMAN_AUTOSOMES = 22;

/** Y and mitochondrial SNPs come from one parent, who has no untransmitted allele. */
export type Inheritance = 'autosomal' | 'x' | 'uniparental';

const BY_NAME = new Map<string, Inheritance>([
  ['x', 'x'],
  ['y', 'uniparental'],
  ['m', 'uniparental'],
  ['mt', 'uniparental'],
]);
const BY_HUMAN_NUMBER = new Map<string, Inheritance>([
  ['23', 'x'],
  ['24', 'uniparental'],
  ['26', 'uniparental'],
]);

/** PLINK's number for the part of X that is inherited like an autosome. */
const PSEUDOAUTOSOMAL = 25;

export function plainLabel(chromosome: string): string {
  return chromosome.toLowerCase().replace(/^chr/, '');
}

export function isBeyondAutosomes(chromosome: string, autosomes: number): boolean {
  const number = Number(plainLabel(chromosome));
  return number > autosomes && !(autosomes === HUMAN_AUTOSOMES && number === PSEUDOAUTOSOMAL);
}

export function inheritanceOf(chromosome: string, autosomes: number): Inheritance {
  const label = plainLabel(chromosome);
  return BY_NAME.get(label) ?? (autosomes <= HUMAN_AUTOSOMES ? BY_HUMAN_NUMBER.get(label) : undefined) ?? 'autosomal';
}
