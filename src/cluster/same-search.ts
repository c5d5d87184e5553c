import { grouped, listed } from '../core/wording.js';
import type { ResultsHeader } from '../streams/results.js';

/** One fact about a search, worded to follow "has". */
type Fact = (header: ResultsHeader) => string;

function flag(name: string, value: string | number | boolean | undefined): string {
  if (value === undefined || value === false) return `no --${name}`;
  return value === true ? `--${name}` : `--${name} ${value}`;
}

const names = (what: string, items: readonly string[]): string =>
  items.length > 0 ? `${what} ${listed(items)}` : `no ${what}`;

const SETTINGS: Fact[] = [
  ({ study }) => `the design --${study.design}`,
  ({ settings }) => flag('order', settings.orders.join(',')),
  ({ settings }) => flag('folds', settings.foldsGiven),
  ({ settings }) => flag('cv', settings.folds),
  ({ settings }) => flag('seed', settings.seed),
  ({ settings }) => flag('tie', settings.tie),
  ({ settings }) => flag('perm', settings.permutations),
  ({ settings }) => flag('thin', settings.thin),
  ({ settings }) => flag('top', settings.top),
  ({ settings }) => flag('train', settings.thresholds.train),
  ({ settings }) => flag('test', settings.thresholds.test),
  ({ settings }) => flag('vc', settings.thresholds.vc),
  ({ settings }) => flag('p', settings.thresholds.p),
  ({ settings }) => flag('verbose', settings.verbose),
];

/** These only explain why fingerprints differ: a renamed column with the same numbers is the same search. */
const STUDY: Fact[] = [
  ({ study }) => `the response ${study.response}`,
  ({ study }) => `${study.regression} scores`,
  ({ study }) => names('covariates', study.covariates),
  ({ study }) => names('--condition', study.conditions),
  ({ study }) => `${grouped(study.people)} people`,
  ({ study }) => `${grouped(study.snps)} SNPs`,
  ({ study }) => names('factors', study.factors),
  ({ study }) => names('--bg', study.background),
  ({ study }) => names('--x groups', study.crossed),
];

const FINGERPRINTED = [
  ['data', 'other genotypes or SNP names'],
  ['scores', 'other scores'],
  ['folds', 'other folds'],
] as const;

/** How `header` differs from `model`'s, as in "has --perm 100, but a.gmdr has --perm 50"; undefined for one search. */
export function searchDifference(header: ResultsHeader, model: ResultsHeader, modelName: string): string | undefined {
  const firstOf = (facts: readonly Fact[]): string | undefined => {
    const fact = facts.find((each) => each(header) !== each(model));
    return fact && `has ${fact(header)}, but ${modelName} has ${fact(model)}`;
  };
  const other = FINGERPRINTED.find(([part]) => header.fingerprint[part] !== model.fingerprint[part]);
  if (!other) return firstOf(SETTINGS);
  return firstOf([...SETTINGS, ...STUDY]) ?? `has ${other[1]} than ${modelName}`;
}
