// Plain JavaScript would pass over a misspelt option, and an analysis would then lack, say, its covariates.
import { UsageError } from '../core/errors.js';
import type { ReportOptions } from '../report/options.js';
import type { FilterOptions } from './filter.js';
import type { LoadOptions } from './load.js';
import type { MergeOptions } from './merge.js';
import type { ScoreOptions } from './score.js';
import type { SearchOptions } from './search.js';

interface StageOptions {
  load: LoadOptions;
  filter: FilterOptions;
  score: ScoreOptions;
  search: SearchOptions;
  merge: MergeOptions;
  report: ReportOptions;
}

// Objects and not lists, so that the compiler keeps them complete.
// prettier-ignore
const NAMES: { [Stage in keyof StageOptions]: Record<keyof StageOptions[Stage], 1> } = {
  load: { bfile: 1, bed: 1, bim: 1, fam: 1, file: 1, ped: 1, map: 1, missingallele: 1, vcf: 1, table: 1, class: 1 },
  filter: {
    snp: 1, snpf: 1, chr: 1, window: 1, bg: 1, x: 1, maf: 1, snpMissing: 1,
    geno: 1, keep: 1, remove: 1, exfam: 1, exfamf: 1, exnosex: 1, male: 1, female: 1,
  },
  score: {
    cc: 1, pi: 1, pii: 1, ui: 1, uii: 1, autosomes: 1, seed: 1, ss: 1, pheno: 1, missingpheno: 1,
    response: 1, responsename: 1, covar: 1, covarname: 1, reg: 1, time: 1, offset: 1, condition: 1, factor: 1,
  },
  search: {
    order: 1, cv: 1, folds: 1, seed: 1, tie: 1, perm: 1, thin: 1, slice: 1, threads: 1,
    top: 1, verbose: 1, train: 1, test: 1, vc: 1, p: 1,
  },
  merge: { partial: 1 },
  report: { format: 1, summary: 1, thresholds: 1, model: 1, train: 1, test: 1, vc: 1, p: 1 },
};

/** The same options, once each is known to be the stage's. */
export function checked<Stage extends keyof StageOptions>(
  stage: Stage,
  options: StageOptions[Stage],
): StageOptions[Stage] {
  const known = Object.keys(NAMES[stage]);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return options;
  throw new UsageError(`${stage} has no option "${unknown}"; it takes ${known.join(', ')}`);
}
