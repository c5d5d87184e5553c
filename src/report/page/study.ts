// The study and the search in words: as a list of facts, and as a paragraph for a paper.
import { counted, countedPeople, grouped } from '../../core/wording.js';
import { isComplete } from '../../streams/ranking.js';
import type { ResultsHeader, StudySummary, TieRule } from '../../streams/results.js';
import { THRESHOLD_NAMES } from '../../streams/thresholds.js';
import { type Design, describeGroups } from '../../study/scoring.js';
import type { Findings } from '../findings.js';

const DESIGN_WORDS: Record<Design, { sample: string; permutation: string }> = {
  cc: { sample: 'founders and unrelated people', permutation: 'shuffled the scores within folds' },
  pii: { sample: 'offspring, compared within sibships', permutation: 'shuffled the scores within sibships and folds' },
  ui: {
    sample: 'founders and offspring together',
    permutation: 'shuffled the scores, within folds, among all founders and within each sibship',
  },
  uii: {
    sample: 'founders and offspring together',
    permutation:
      "shuffled the scores, within folds, among unrelated people, among each family's founders and within each sibship",
  },
  pi: {
    sample: 'offspring, each paired with a pseudo-sib of opposite score',
    permutation: "reversed the signs of each sibship's scores with probability ½",
  },
};

const TIE_WORDS: Record<TieRule, string> = { h: 'high risk', l: 'low risk', '-1': 'unclassified' };

const RESIDUAL_WORDS: Record<string, string | undefined> = {
  linear: 'the residual of a linear regression',
  logistic: 'the residual of a logistic regression',
  poisson: 'the residual of a Poisson regression',
  cox: 'the martingale residual of a Cox regression (Efron ties)',
  ordinal: 'the probability-scale residual of a proportional-odds regression',
};

function series(items: readonly (string | number)[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)!}` : items.join('');
}

function scoreWords({ regression, response, covariates, conditions }: StudySummary): string {
  if (regression === 'affected-only') return '1, since all were affected';
  if (regression === 'offset') return `${response} minus a fixed offset`;
  const residual = RESIDUAL_WORDS[regression];
  if (!residual) return `${response}, centred on its mean`;
  const terms = [...covariates, ...conditions.map((name) => `the genotypes of ${name}`)];
  return `${residual} of ${response} ${terms.length > 0 ? `on ${series(terms)}` : 'without covariates'}`;
}

function sampleWords(study: StudySummary): string {
  return countedPeople(study.people) + (study.groups ? ` (${describeGroups(study.groups, study.regression)})` : '');
}

export function studyFacts({ header: { study, settings, models }, orders }: Findings): [string, string][] {
  const { folds, foldsGiven, permutations, seed, tie, top, thresholds } = settings;
  const kept = THRESHOLD_NAMES.flatMap((name) =>
    thresholds[name] === undefined ? [] : [`${name} ${name === 'p' ? '≤' : '>'} ${thresholds[name]}`],
  );
  const facts: [string, string][] = [
    ['Design', `--${study.design}: ${DESIGN_WORDS[study.design].sample}`],
    ['Sample', sampleWords(study)],
    ['Score', scoreWords(study)],
    ['SNPs', grouped(study.snps)],
    ['Factors', study.factors.join(', ')],
    ['Background', study.background.join(', ')],
    ['Crossed groups', study.crossed.join('; ')],
    ...orders.map(({ order, searched }, index): [string, string] => [
      `Order ${order}`,
      `${grouped(searched)} of ${counted(BigInt(models[index]!), 'model')} searched`,
    ]),
    ['Folds', `${folds}${foldsGiven ? ', from a file' : ''}`],
    ['Permutations', permutations > 0 ? grouped(permutations) : 'none'],
    ['Tied cells', TIE_WORDS[tie]],
    ['Seed', String(seed)],
    ['Models kept', [...(top === undefined ? [] : [`the best ${grouped(top)} of each order`]), ...kept].join(', ')],
  ];
  return facts.filter(([, value]) => value !== '');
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

export function methodsParagraph(findings: Findings): string {
  const { study, settings } = findings.header;
  const design = DESIGN_WORDS[study.design];
  const permutation = [
    `Significance was assessed with ${counted(settings.permutations, 'permutation')}, which ${design.permutation}.`,
    "The family-wise p value compares a model's testing accuracy with the best that any model of its order reached in each permutation.",
  ];
  return [
    'Interactions were sought by generalized multifactor dimensionality reduction (GMDR), with the program gmdr, ' +
      `in ${sampleWords(study)}: ${design.sample}.`,
    `Each person's score was ${scoreWords(study)}.`,
    extentSentence(findings),
    ...spaceSentences(study),
    'People with a missing value were left out of the models that needed it.',
    'A combination of genotypes was called high risk if the sum of its scores was positive and low risk if it was ' +
      `negative; a sum of exactly zero counted as ${TIE_WORDS[settings.tie]}.`,
    `Accuracy, weighted by score, was estimated by ${settings.folds}-fold cross-validation ${foldWords(findings.header)}.`,
    'The best model of each order was the one with the highest training accuracy in the most folds (cross-validation ' +
      'consistency), with ties decided by testing accuracy.',
    ...(findings.permuted ? permutation : []),
    `The random seed was ${settings.seed}.`,
  ].join(' ');
}
