// The study and the search in words.
import { counted, countedPeople, grouped } from '../../core/wording.js';
import { valuesOf } from '../../streams/history.js';
import type { ResultsHeader, StudySummary, TieRule } from '../../streams/results.js';
import { THRESHOLD_NAMES } from '../../streams/thresholds.js';
import { type Design, describeGroups } from '../../study/scoring.js';
import type { Findings } from '../findings.js';
import { series } from '../names.js';
import { RANK_WORDS } from './rank-words.js';

export const DESIGN_WORDS: Record<Design, { sample: string; permutation: string }> = {
  cc: { sample: 'unrelated individuals', permutation: 'shuffled the scores within folds' },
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

export const TIE_WORDS: Record<TieRule, string> = { h: 'high risk', l: 'low risk', '-1': 'unclassified' };

const RESIDUAL_WORDS: Record<string, string | undefined> = {
  poisson: 'the residual of a Poisson regression',
  cox: 'the martingale residual of a Cox regression (Efron ties)',
  ordinal: 'the probability-scale residual of a proportional-odds regression',
};

export function scoreWords({ study, history }: ResultsHeader): string {
  const { regression, covariates, conditions } = study;
  const flags = history.findLast(({ command }) => command === 'score')?.args ?? [];
  const [time, offset] = ['--time', '--offset'].map((flag) => valuesOf(flags, flag)[0]);
  const response = study.response + (time === undefined ? '' : `, with ${time} as the time,`);
  if (regression === 'affected-only') return '1, since all were affected';
  if (regression === 'offset') return `${response} minus ${offset ?? 'a fixed offset'}`;
  if (regression === 'none') return `${response}, centred on its mean`;
  const residual = RESIDUAL_WORDS[regression] ?? `the residual of a ${regression} regression`;
  const terms = [...covariates, ...conditions.map((name) => `the genotypes of ${name}`)];
  return `${residual} of ${response} ${terms.length > 0 ? `on ${series(terms)}` : 'without covariates'}`;
}

export function sampleWords(study: StudySummary): string {
  return countedPeople(study.people) + (study.groups ? ` (${describeGroups(study.groups, study.regression)})` : '');
}

export function studyFacts({ header, orders, rank }: Findings): [string, string][] {
  const { study, settings, models } = header;
  const { folds, foldsGiven, permutations, seed, tie, top, thresholds } = settings;
  const kept = THRESHOLD_NAMES.flatMap((name) =>
    thresholds[name] === undefined ? [] : [`${name} ${name === 'p' ? '≤' : '>'} ${thresholds[name]}`],
  );
  const facts: [string, string][] = [
    ['Design', `--${study.design}: ${DESIGN_WORDS[study.design].sample}`],
    ['Sample', sampleWords(study)],
    ['Score', scoreWords(header)],
    ['SNPs', grouped(study.snps)],
    ['Factors', study.factors.join(', ')],
    ['Background', study.background.join(', ')],
    ['Crossed groups', study.crossed.join('; ')],
    ...orders.map(({ order, searched }, index): [string, string] => [
      `Order ${order}`,
      `${grouped(searched)} of ${counted(BigInt(models[index]!), 'model')} searched`,
    ]),
    ['Ranked by', RANK_WORDS[rank.name].statistic],
    ['Folds', `${folds}${foldsGiven ? ', from a file' : ''}`],
    ['Permutations', permutations > 0 ? grouped(permutations) : 'none'],
    ['Tied cells', TIE_WORDS[tie]],
    ['Seed', String(seed)],
    ['Models kept', [...(top === undefined ? [] : [`the best ${grouped(top)} of each order`]), ...kept].join(', ')],
  ];
  return facts.filter(([, value]) => value !== '');
}
