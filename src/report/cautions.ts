// The limits of the method that bear on this search. They go wherever best models are shown.
import { counted, listed } from '../core/wording.js';
import { dominanceNotes } from './dominance.js';
import type { Findings } from './findings.js';
import { interactionCautions } from './interaction-cautions.js';
import { acceptsCovariates, interactionSearch } from './next-steps.js';

const FEWEST_PERMUTATIONS = 100;

type Caution = (findings: Findings, showsTests: boolean) => string | undefined;

/** `showsTests` is false for a report that has no p_interaction although the results hold it. */
export async function cautions(findings: Findings, showsTests: boolean = true): Promise<string[]> {
  const dominance = await dominanceNotes(findings);
  const given = (notes: Caution[]): string[] => notes.flatMap((note) => note(findings, showsTests) ?? []);
  return [
    ...dominance,
    ...given(dominance.length > 0 ? [selection] : [selection, association]),
    ...(showsTests ? interactionCautions(findings) : []),
    ...given([structure, missingCalls, fewPermutations]),
  ];
}

function selection({ rank, permuted, orders }: Findings): string | undefined {
  const isPicked = orders.some(({ models }) => models > 1);
  const corrected = permuted ? 'p_fwer' : 'the p_fwer of a search with --perm';
  switch (rank.name) {
    case 'test':
      return isPicked
        ? `The testing accuracy of a model picked from many is biased upward, and sign_p is only a rough guide: report selected_test and ${corrected}.`
        : undefined;
    case 'accuracy':
      return `The accuracy is biased upward, as the same people label the cells and measure it: report ${corrected}.`;
    case 'interaction':
      return isPicked
        ? `p_interaction does not allow for the search: report ${permuted ? 'p_fwer or ' : ''}p_bonferroni.`
        : undefined;
  }
}

function association({ orders, rank, header, testsInteraction }: Findings, showsTests: boolean): string | undefined {
  if (rank.name === 'interaction' || orders.every(({ order }) => order === 1)) return undefined;
  const { study } = header;
  const fact = 'Significance means association, not interaction: one main effect is enough.';
  if (interactionSearch(header)) {
    const where = showsTests ? '' : ', in `gmdr report --summary --format table`,';
    return testsInteraction
      ? `${fact} p_bonferroni${where} says whether a model is more than its parts, and \`--rank interaction\` searches by it.`
      : `${fact} Search with \`--rank interaction\` for the models that are more than their parts.`;
  }
  if (study.conditions.length > 0) return `${fact} --condition has removed only those of ${listed(study.conditions)}.`;
  return `${fact} Compare with the lower orders${acceptsCovariates(study) ? ', and remove a main effect with `gmdr score --condition SNP`' : ''}.`;
}

function structure({ header: { study } }: Findings): string | undefined {
  if (study.design === 'pi' || study.snps === 0) return undefined;
  if (study.design === 'pii')
    return 'Population structure inflates the accuracies of --pii but not its p values: judge by p_fwer.';
  const remedy = study.covariates.length > 0 ? 'the covariates must include ancestry' : 'add ancestry covariates';
  return `--${study.design} does not resist population structure: ${acceptsCovariates(study) ? remedy : 'the scores must be adjusted for ancestry'}.`;
}

function missingCalls({ header: { study }, orders }: Findings): string | undefined {
  if (study.informativeMissing === 0) return undefined;
  const variables = orders.flatMap(({ best }) => best?.variables ?? []);
  const names = new Set(variables.filter(({ locus }) => locus?.informativeMissing).map(({ name }) => name));
  const where = names.size > 0 ? `The best models include ${[...names].join(', ')}.` : 'No best model includes one.';
  return `Missing calls follow the trait at ${counted(study.informativeMissing, 'SNP')}, which looks like signal. ${where}`;
}

function fewPermutations({ header: { settings }, permuted, rank }: Findings): string | undefined {
  if (!permuted || settings.permutations >= FEWEST_PERMUTATIONS) return undefined;
  const subject = rank.foldsPick ? 'p and p_fwer are' : 'p_fwer is';
  return `${subject} unreliable with only ${counted(settings.permutations, 'permutation')}: use at least ${FEWEST_PERMUTATIONS}.`;
}
