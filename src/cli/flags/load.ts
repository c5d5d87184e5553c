import { Flags, type Interfaces } from '@oclif/core';
import type { LoadOptions } from '../../stages/load.js';

function genotypeFlag(helpValue: string, summary: string): Interfaces.OptionFlag<string | undefined> {
  return Flags.string({ summary, helpValue, helpGroup: 'GENOTYPE' });
}

export const loadFlags = {
  bfile: genotypeFlag('ROOT', 'Read the PLINK files ROOT.bed, ROOT.bim and ROOT.fam.'),
  bed: genotypeFlag('FILE', 'The bed file, in place of ROOT.bed.'),
  bim: genotypeFlag('FILE', 'The bim file, in place of ROOT.bim.'),
  fam: genotypeFlag('FILE', 'The fam file, in place of ROOT.fam. With --vcf, it adds pedigree, sex and status by IID.'),
};

/** Picks load's options from a command's flags. */
export function loadOptions(flags: LoadOptions): LoadOptions {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => name in loadFlags));
}
