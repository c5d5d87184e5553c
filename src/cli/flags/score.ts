import { Flags, type Interfaces } from '@oclif/core';
import type { ScoreOptions } from '../../stages/score.js';
import { numberFlag } from './values.js';

const DESIGN = { helpGroup: 'design' };

export const scoreFlags = {
  cc: Flags.boolean({ summary: 'Unrelated people and founders only. The default.', ...DESIGN }),
  pi: Flags.boolean({ summary: 'Offspring, each against a pseudo-sib of the untransmitted alleles.', ...DESIGN }),
  pii: Flags.boolean({ summary: 'Offspring, compared within sibships.', ...DESIGN }),
  ui: Flags.boolean({ summary: 'Everyone; all founders are exchangeable.', ...DESIGN }),
  uii: Flags.boolean({ summary: 'Everyone; founders are exchangeable only within their family.', ...DESIGN }),
  autosomes: numberFlag({
    summary: 'How many autosomes the species has (default 22). From 23 up, --pi no longer reads chromosome 23 as X.',
    helpValue: 'N',
    ...DESIGN,
  }),
  seed: numberFlag({
    summary: 'Seed of the sib cycle of --pi, and of the search unless it is given its own (default 2011).',
    helpValue: 'N',
    ...DESIGN,
  }),
  ss: Flags.boolean({
    summary: 'Read column 6 as 2 = affected, 1 = unaffected, 0 = missing. Detected whenever a 2 is present.',
    helpGroup: 'phenotype',
  }),
};

/** Picks score's own flags from those of a command that has more. */
export function scoreOptions(flags: Partial<Interfaces.InferredFlags<typeof scoreFlags>>): ScoreOptions {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => name in scoreFlags));
}
