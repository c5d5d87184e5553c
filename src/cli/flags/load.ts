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
  file: genotypeFlag('ROOT', 'Read the PLINK text files ROOT.ped and ROOT.map.'),
  ped: genotypeFlag('FILE', 'The ped file, in place of ROOT.ped.'),
  map: genotypeFlag('FILE', 'The map file, in place of ROOT.map.'),
  missingallele: genotypeFlag('CODE', 'How the ped file writes a missing allele. The default is 0.'),
  vcf: genotypeFlag('FILE', 'Read the GT calls of a VCF, plain or compressed; - is standard input.'),
  table: genotypeFlag('FILE', 'Read an MDR table: a header, a column of 0, 1 and 2 for each SNP, and the outcome.'),
  class: genotypeFlag('NAME', 'The outcome column of the MDR table. The default is the last column.'),
};

/** Picks load's options from a command's flags. */
export function loadOptions(flags: LoadOptions): LoadOptions {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => name in loadFlags));
}
