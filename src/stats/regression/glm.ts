import { exp, ln, logistic, softPlus } from '../elementary.js';
import { combination, dot, mean, weightedProducts } from '../vectors.js';
import type { Likelihood } from './newton.js';

/** An exponential family with its canonical link. */
interface Family {
  link(expected: number): number;
  expected(predictor: number): number;
  variance(expected: number): number;
  logLikelihood(response: number, predictor: number, expected: number): number;
}

export const FAMILIES = {
  logistic: {
    link: (expected) => ln(expected / (1 - expected)),
    expected: logistic,
    variance: (expected) => expected * (1 - expected),
    logLikelihood: (response, predictor) => -softPlus(response === 1 ? -predictor : predictor),
  },
  poisson: {
    link: ln,
    expected: exp,
    variance: (expected) => expected,
    logLikelihood: (response, predictor, expected) => response * predictor - expected,
  },
} satisfies Record<string, Family>;

/** The first column is the intercept. Scores are y − μ. */
export function glmLikelihood(family: Family, response: Float64Array, columns: Float64Array[]): Likelihood {
  return {
    start: new Float64Array(columns.length).fill(family.link(mean(response)), 0, 1),
    at(parameters) {
      const predictors = combination(columns, parameters);
      const scores = new Float64Array(response.length);
      const weights = new Float64Array(response.length);
      let logLikelihood = 0;
      for (let person = 0; person < response.length; person++) {
        const expected = family.expected(predictors[person]!);
        scores[person] = response[person]! - expected;
        weights[person] = family.variance(expected);
        logLikelihood += family.logLikelihood(response[person]!, predictors[person]!, expected);
      }
      const gradient = Float64Array.from(columns, (column) => dot(column, scores));
      return { logLikelihood, scores, gradient, information: () => weightedProducts(columns, weights) };
    },
  };
}
