import { dot, mean } from '../vectors.js';
import type { Basis } from './basis.js';
import type { Likelihood } from './newton.js';
import { originFree } from './origin.js';

export type Model = { kind: 'linear'; response: Float64Array } | LikelihoodModel;

type LikelihoodModel =
  | { kind: 'logistic' | 'poisson' | 'ordinal'; response: Float64Array }
  | { kind: 'cox'; response: Float64Array; times: Float64Array };

export interface Coefficient {
  /** 0 is the intercept, 1 the first covariate of the basis. */
  term: number;
  estimate: number;
  standardError: number;
}

export type Fit =
  | { scores: Float64Array; coefficients: Coefficient[] }
  /** No finite fit is the best: these terms are to blame. `limit` has the scores that ever better fits approach. */
  | { separating: number[]; limit?: Float64Array };

/** When the climb to a limit ends, what is left of a score that tends to 0 is well below this. */
const VANISHED = 1e-7;

/** Scores come from closed forms wherever there are any, so that people with equal responses tie exactly. */
export async function fit(model: Model, basis: Basis): Promise<Fit> {
  const { kind, response } = model;
  if (basis.columns.length === 1) {
    if (kind === 'ordinal') return { scores: rankScores(response), coefficients: [] };
    if (kind === 'cox') {
      const likelihood = await likelihoodOf(model, []);
      return { scores: likelihood.at(likelihood.start).scores, coefficients: [] };
    }
    return { scores: originFree(response, centred), coefficients: [] };
  }
  return kind === 'linear' ? leastSquares(response, basis) : maximumLikelihood(model, basis);
}

function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** P(Y < y) − P(Y > y) in the sample itself. */
function rankScores(response: Float64Array): Float64Array {
  const sorted = response.toSorted();
  const scoreOf = new Map<number, number>();
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    while (sorted[end] === sorted[first]) end++;
    scoreOf.set(sorted[first]!, 1 - (sorted.length - first) / sorted.length - (sorted.length - end) / sorted.length);
  }
  return response.map((value) => scoreOf.get(value)!);
}

function leastSquares(response: Float64Array, basis: Basis): Fit {
  const { shares, left } = basis.removeFrom(response.slice());
  if (left === 0) return { separating: leadingTerms(basis.reach(shares)) };
  const error = left / Math.sqrt(basis.people - shares.length);
  const coefficients = basis.columns.map((_, term) => {
    const weights = basis.weightsOf(term);
    return { term, estimate: dot(weights, shares), standardError: error * Math.sqrt(dot(weights, weights)) };
  });
  const scores = originFree(response, (values) => {
    const residuals = values.slice();
    basis.removeFrom(residuals);
    return residuals;
  });
  return { scores, coefficients };
}

async function maximumLikelihood(model: LikelihoodModel, basis: Basis): Promise<Fit> {
  // The baseline hazard and the cuts stand in for an intercept.
  const first = model.kind === 'cox' || model.kind === 'ordinal' ? 1 : 0;
  const columns = basis.columns.slice(first);
  const reach = (step: Float64Array): number[] =>
    basis.reach(Float64Array.from(basis.columns, (_, column) => step[column - first] ?? 0));
  const { maximize } = await import('./newton.js');
  const maximum = maximize(await likelihoodOf(model, columns), (step) => Math.max(...reach(step)));
  if ('runaway' in maximum) {
    const limit = maximum.limit?.map((score) => (Math.abs(score) < VANISHED ? 0 : score));
    return { separating: leadingTerms(reach(maximum.runaway)), limit };
  }
  const coefficients = columns.map((_, column) => {
    const weights = basis.weightsOf(column + first).subarray(first);
    const spread = weights.map((_, row) => dot(weights, Float64Array.from(maximum.covariance[row]!)));
    const standardError = Math.sqrt(dot(weights, spread));
    return { term: column + first, estimate: dot(weights, maximum.parameters), standardError };
  });
  return { scores: maximum.scores, coefficients };
}

async function likelihoodOf(model: LikelihoodModel, columns: Float64Array[]): Promise<Likelihood> {
  if (model.kind === 'cox') return (await import('./cox.js')).coxLikelihood(model.response, model.times, columns);
  if (model.kind === 'ordinal') return (await import('./ordinal.js')).ordinalLikelihood(model.response, columns);
  const { FAMILIES, glmLikelihood } = await import('./glm.js');
  return glmLikelihood(FAMILIES[model.kind], model.response, columns);
}

function leadingTerms(reaches: number[]): number[] {
  const longest = Math.max(...reaches);
  return [...reaches.keys()].filter((term) => term > 0 && reaches[term]! >= longest / 4);
}
