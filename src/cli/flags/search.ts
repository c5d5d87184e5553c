import { Flags } from '@oclif/core';
import type { SearchOptions } from '../../search/options.js';
import { thresholdFlags } from './thresholds.js';
import { numberFlag } from './values.js';

const MODELS = { helpGroup: 'Model' };
const VALIDATION = { helpGroup: 'Validation' };
const OUTPUT = { helpGroup: 'Output' };
const WORK = { helpGroup: 'Work' };

export const searchFlags = {
  order: Flags.string({
    summary: 'How many SNPs or factors a model holds, or a range such as 1-3; 1 by default.',
    helpValue: 'K',
    ...MODELS,
  }),
  thin: numberFlag({ summary: 'Search a random share of the models, such as 0.01.', helpValue: 'SHARE', ...MODELS }),
  cv: numberFlag({ summary: 'How many cross-validation folds; 5 by default.', helpValue: 'K', ...VALIDATION }),
  folds: Flags.string({
    summary: 'Take the folds from this file of FID, IID and fold, in place of --cv.',
    helpValue: 'FILE',
    ...VALIDATION,
  }),
  tie: Flags.string({
    summary: 'A cell whose scores sum to 0 is high risk (h, the default), low risk (l) or unclassified (-1).',
    helpValue: 'RULE',
    ...VALIDATION,
  }),
  perm: numberFlag({ summary: 'Permute the scores this many times, for p values.', helpValue: 'N', ...VALIDATION }),
  seed: numberFlag({
    summary: 'The seed of folds, permutations and thinning; by default, the one that score was given.',
    helpValue: 'N',
    ...VALIDATION,
  }),
  top: numberFlag({
    summary: 'Keep only the best models of each order, by testing accuracy. Much faster than keeping all.',
    helpValue: 'N',
    ...OUTPUT,
  }),
  verbose: Flags.boolean({ summary: 'Keep the table of cells of every reported model.', ...OUTPUT }),
  ...thresholdFlags,
  slice: Flags.string({
    summary: 'Search only the I-th of N equal parts, for gmdr merge to join.',
    helpValue: 'I/N',
    ...WORK,
  }),
  threads: numberFlag({
    summary: "How many threads; by default, the cores this process may use or its scheduler's allocation.",
    helpValue: 'N',
    ...WORK,
  }),
  testdrive: Flags.boolean({
    summary: 'Print the number of models, the expected time and the size of the output, and write no results.',
    ...WORK,
  }),
};

/** Picks search's options out of a command's flags. */
export function searchOptions(flags: SearchOptions): SearchOptions {
  const { order, cv, folds, seed, tie, perm, thin, slice, threads, top, verbose, train, test, vc, p } = flags;
  return { order, cv, folds, seed, tie, perm, thin, slice, threads, top, verbose, train, test, vc, p };
}
