// What a reader must know before concluding anything from a report.
import { counted, grouped, listed } from '../core/wording.js';
import { describeSpans, isComplete } from '../streams/ranking.js';
import type { Findings } from './findings.js';

const FEWEST_PERMUTATIONS = 100;

/** How the results fall short of the whole search. Every report says this. */
export function shortfalls({ header, searched, models }: Findings): string[] {
  const notes: string[] = [];
  if (!isComplete(header.coverage)) {
    notes.push(
      `These results are incomplete: they cover only ${describeSpans(header.coverage)}, so cvc, p_fwer, the summary and ` +
        'the thresholds overstate significance. Join all the slices with `gmdr merge`.',
    );
  }
  if (header.settings.thin < 1) {
    notes.push(
      `The search was thinned (--thin ${header.settings.thin}) to ${grouped(searched)} of ${counted(models, 'model')}: ` +
        'cvc, p_fwer, the summary and the thresholds hold only for the models sampled.',
    );
  }
  return notes;
}

/** The limits of the method that bear on this search. They go wherever best models are shown. */
export function cautions(findings: Findings): string[] {
  const notes = [bias, association, structure, missingCalls, fewPermutations];
  return notes.map((note) => note(findings)).filter((note) => note !== undefined);
}

function bias({ permuted }: Findings): string {
  const remedy = permuted
    ? 'report selected_test and p_fwer'
    : 'report selected_test, and search with --perm for p_fwer';
  return `The testing accuracy of a model picked from many is biased upward, and sign_p is only a rough guide: ${remedy}.`;
}

function association({ orders, header: { study } }: Findings): string | undefined {
  if (orders.every(({ order }) => order === 1)) return undefined;
  const remedy =
    study.conditions.length > 0
      ? `--condition has removed only those of ${listed(study.conditions)}`
      : 'Compare with the lower orders, and repeat with --condition';
  return `Significance means association, not interaction: one main effect is enough. ${remedy}.`;
}

function structure({ header: { study } }: Findings): string | undefined {
  if (study.design === 'pi') return undefined;
  if (study.design === 'pii')
    return 'Population structure inflates the accuracies of --pii but not its p values: judge by p_fwer.';
  const remedy = study.covariates.length > 0 ? 'the covariates must include ancestry' : 'add ancestry covariates';
  return `--${study.design} does not resist population structure: ${remedy}.`;
}

function missingCalls({ header: { study }, orders }: Findings): string | undefined {
  if (study.informativeMissing === 0) return undefined;
  const variables = orders.flatMap(({ best }) => best?.variables ?? []);
  const names = new Set(variables.filter(({ locus }) => locus?.informativeMissing).map(({ name }) => name));
  const where = names.size > 0 ? `The best models include ${[...names].join(', ')}.` : 'No best model includes one.';
  return `Missing calls follow the trait at ${counted(study.informativeMissing, 'SNP')}, which looks like signal. ${where}`;
}

function fewPermutations({ header: { settings }, permuted }: Findings): string | undefined {
  if (!permuted || settings.permutations >= FEWEST_PERMUTATIONS) return undefined;
  return `p is unreliable with only ${counted(settings.permutations, 'permutation')}: use at least ${FEWEST_PERMUTATIONS}.`;
}
