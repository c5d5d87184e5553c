import { resolve } from 'node:path';
import { Flags, type Interfaces } from '@oclif/core';
import { UsageError } from '../../core/errors.js';
import type { SimulateOptions } from '../../stages/simulate-options.js';
import { DEFAULT_SEED } from '../../stats/random.js';
import { numberFlag } from './values.js';

function numbersOf(
  helpGroup: string,
): (helpValue: string, summary: string) => Interfaces.OptionFlag<number | undefined> {
  return (helpValue, summary) => numberFlag({ summary, helpValue, helpGroup });
}

const [people, snps, trait] = [numbersOf('people'), numbersOf('SNP'), numbersOf('trait')];

export const simulateFlags = {
  people: people('N', 'Unrelated people drawn at random; 1000 when no other size is given.'),
  cases: people('N', 'Exactly this many unrelated cases; needs --controls.'),
  controls: people('N', 'Exactly this many unrelated controls; needs --cases.'),
  families: people('N', 'Nuclear families, beside any unrelated people.'),
  children: people('N', 'Children in each family; 2 by default.'),
  'affected-children': people('N', 'Take only families with at least this many affected children.'),
  'untyped-parents': people('SHARE', 'The chance that a parent has no genotypes.'),
  snps: snps('N', 'How many SNPs; 100 by default.'),
  chromosomes: snps('N', 'Spread the SNPs over this many chromosomes; 2 by default.'),
  'maf-min': snps('FREQ', 'The lowest minor allele frequency; 0.05 by default.'),
  'maf-max': snps('FREQ', 'The highest minor allele frequency; 0.5 by default.'),
  missing: snps('RATE', 'The chance that a call is missing.'),
  fst: snps('FST', 'Mix two populations whose allele frequencies differ by this much.'),
  trait: Flags.string({ summary: 'binary (the default) or quantitative.', helpValue: 'KIND', helpGroup: 'trait' }),
  prevalence: trait('SHARE', 'The affected share of the population; 0.5 by default.'),
  interaction: trait('ORDER', 'Plant an interaction of this many SNPs, with no main effects.'),
  strength: trait('SHARE', 'The effect of the planted interaction; 0.05 by default.'),
  'main-effect': trait('SHARE', 'Plant a dominant effect at another SNP.'),
  'gxe-effect': trait('SHARE', 'Plant an interaction of another SNP with smoking.'),
  'planted-maf': trait('FREQ', 'The frequency at the planted SNPs; by default 0.293, at which half are carriers.'),
  'ancestry-effect': trait('SHARE', 'The effect of the population; 0.2 by default under --fst.'),
  'age-effect': trait('SHARE', 'The effect of age.'),
  'family-effect': trait('SHARE', 'The effect of what a family shares, apart from the SNPs.'),
  pheno: Flags.string({ summary: 'Also write a phenotype file with age, pc1, bmi and smoking.', helpValue: 'FILE' }),
  seed: numberFlag({ summary: `The same seed gives the same study; ${DEFAULT_SEED} by default.`, helpValue: 'N' }),
};

type Parsed = Interfaces.InferredFlags<typeof simulateFlags> & { out: string };

export function simulateOptions(flags: Parsed): SimulateOptions {
  if (flags.pheno !== undefined && resolve(flags.pheno) === resolve(flags.out)) {
    throw new UsageError(`--pheno and --out are both ${flags.out}; give --pheno a file of its own`);
  }
  const names = Object.keys(simulateFlags) as (keyof typeof simulateFlags)[];
  const camelCase = (name: string): string => name.replace(/-./g, (dashed) => dashed[1]!.toUpperCase());
  return Object.fromEntries(names.map((name) => [camelCase(name), flags[name]]));
}
