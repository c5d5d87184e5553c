// The analysis as a paragraph for a paper.
import { counted, grouped } from '../../core/wording.js';
import { isComplete } from '../../streams/ranking.js';
import type { ResultsHeader, StudySummary } from '../../streams/results.js';
import { isTwoValued } from '../../study/scoring.js';
import type { Findings } from '../findings.js';
import { series } from '../names.js';
import { RANK_WORDS } from './rank-words.js';
import { DESIGN_PAPERS, METHOD_PAPER, type Paper } from './references.js';
import { DESIGN_WORDS, sampleWords, scoreWords, TIE_WORDS } from './study.js';

export function papersCited({ header }: Findings): Paper[] {
  return [METHOD_PAPER, DESIGN_PAPERS[header.study.design]].filter((paper) => paper !== undefined);
}

export function methodsParagraph(findings: Findings): string {
  const { study, settings, gmdrVersion = '(version not recorded)' } = findings.header;
  const designPaper = DESIGN_PAPERS[study.design];
  return [
    `Interactions were sought by generalized multifactor dimensionality reduction (GMDR; ${METHOD_PAPER.short}), with ` +
      `the program gmdr ${gmdrVersion}.`,
    `The analysis was of ${DESIGN_WORDS[study.design].sample}${designPaper ? ` (${designPaper.short})` : ''}: ${sampleWords(study)}.`,
    `Each person's score was ${scoreWords(findings.header)}.`,
    extentSentence(findings),
    ...spaceSentences(study),
    'People with a missing value were left out of the models that needed it.',
    'A combination of genotypes was called high risk if the sum of its scores was positive and low risk if it was ' +
      `negative; a sum of exactly zero counted as ${TIE_WORDS[settings.tie]}.`,
    `Accuracy, weighted by score, was estimated by ${settings.folds}-fold cross-validation ${foldWords(findings.header)}.`,
    RANK_WORDS[findings.rank.name].choice,
    ...(findings.testsInteraction ? interactionSentences(study) : []),
    ...(findings.permuted ? permutationSentences(findings) : []),
    `The random seed was ${settings.seed}.`,
  ].join(' ');
}

function extentSentence({ header: { study, settings, coverage }, models, searched }: Findings): string {
  const named = (noun: string, items: readonly (string | number)[]): string =>
    `${noun}${items.length > 1 ? 's' : ''} ${series(items)}`;
  const factors = study.factors.length > 0 ? ` and the ${named('factor', study.factors)}` : '';
  const space = `${counted(models, 'model')} of ${named('order', settings.orders)} among ${counted(study.snps, 'SNP')}${factors}`;
  if (!isComplete(coverage)) return `Of ${space}, only ${grouped(searched)} were evaluated: the search is incomplete.`;
  if (settings.thin < 1) return `Of ${space}, a random sample of ${grouped(searched)} was evaluated.`;
  return models === 1n ? `The search held ${space}.` : `All ${space} were evaluated.`;
}

function spaceSentences({ background, crossed }: StudySummary): string[] {
  return [
    ...(background.length > 0 ? [`Models were built on a background of ${series(background)}.`] : []),
    ...(crossed.length > 0 ? [`Each model took one member from each of the groups ${series(crossed)}.`] : []),
  ];
}

function foldWords({ study, settings }: ResultsHeader): string {
  if (settings.foldsGiven) return 'with folds assigned beforehand';
  return `with folds stratified by score${study.design === 'cc' ? '' : ' and sibships kept whole'}`;
}

function interactionSentences(study: StudySummary): string[] {
  const scale = isTwoValued(study) ? 'on the logistic scale' : 'on the normal scores of their ranks';
  return [
    "The interaction test compared the mean scores of a model's cells of at least 10 people with the fit of all its " +
      `lower-order terms, ${scale}; each statistic was capped at twice its value on the scores' own scale.`,
    'Its p value is twice the smaller of those of a test on all degrees of freedom and, where there is one, a test of ' +
      'the product of allele counts, and was Bonferroni-corrected for the models of that order.',
  ];
}

function permutationSentences({ header: { study, settings }, rank }: Findings): string[] {
  return [
    `Significance was assessed with ${counted(settings.permutations, 'permutation')}, which ${DESIGN_WORDS[study.design].permutation}.`,
    `The family-wise p value compares a model's ${RANK_WORDS[rank.name].statistic} with the best that any model of its order ` +
      'reached in each permutation.',
  ];
}
