import { exp, ln, logistic, softPlus } from '../elementary.js';
import { combination, distinct, dot, weightedProducts } from '../vectors.js';
import type { Likelihood } from './newton.js';

/**
 * Proportional odds: logit P(Y ≤ k) = cut k − Xb. The parameters are b, then the cuts.
 * Scores are P(Y < y) − P(Y > y), which is also the slope of a person's log-likelihood in Xb.
 */
export function ordinalLikelihood(response: Float64Array, columns: Float64Array[]): Likelihood {
  const levels = distinct(response);
  const categories = Int32Array.from(response, (value) => levels.indexOf(value));
  const counts = new Float64Array(levels.length);
  for (const category of categories) counts[category]!++;
  const firstCut = columns.length;
  const size = firstCut + levels.length - 1;
  const start = new Float64Array(size);
  for (let cut = firstCut, below = 0; cut < size; cut++) {
    below += counts[cut - firstCut]!;
    start[cut] = ln(below / (response.length - below));
  }

  return {
    start,
    at(parameters) {
      const predictors = combination(columns, parameters);
      const cuts = [-Infinity, ...parameters.subarray(firstCut), Infinity];
      // P(Y = y) = P(Y ≤ y) P(Y ≥ y) gap, a product that keeps its precision where a difference would not.
      const gaps = counts.map((_, category) => 1 - exp(cuts[category]! - cuts[category + 1]!));
      const [scores, lowerSlopes, upperSlopes] = [predictors.slice(), predictors.slice(), predictors.slice()];
      const gradient = new Float64Array(size);
      let logLikelihood = dot(counts, gaps.map(ln));
      categories.forEach((category, person) => {
        const lower = cuts[category]! - predictors[person]!;
        const upper = cuts[category + 1]! - predictors[person]!;
        const [below, above] = [logistic(lower), logistic(-upper)];
        scores[person] = below - above;
        lowerSlopes[person] = below * (1 - below);
        upperSlopes[person] = above * (1 - above);
        logLikelihood -= softPlus(lower) + softPlus(-upper);
        const spread = 1 / gaps[category]! - 1;
        if (category > 0) gradient[firstCut + category - 1]! -= below + spread;
        if (firstCut + category < size) gradient[firstCut + category]! += above + spread;
      });
      gradient.set(columns.map((column) => dot(column, scores)));

      function information(): Float64Array[] {
        const weights = lowerSlopes.map((slope, person) => slope + upperSlopes[person]!);
        const lower = weightedProducts(columns, weights, size);
        const addCut = (cut: number, person: number, slope: number): void => {
          if (cut < firstCut || cut === size) return;
          const cells = lower[cut]!;
          cells[cut]! += slope;
          for (let column = 0; column < firstCut; column++) cells[column]! -= slope * columns[column]![person]!;
        };
        categories.forEach((category, person) => {
          addCut(firstCut + category - 1, person, lowerSlopes[person]!);
          addCut(firstCut + category, person, upperSlopes[person]!);
        });
        for (let cut = firstCut + 1; cut < size; cut++) {
          const gap = gaps[cut - firstCut]!;
          const curvature = (counts[cut - firstCut]! * (1 - gap)) / (gap * gap);
          lower[cut - 1]![cut - 1]! += curvature;
          lower[cut]![cut]! += curvature;
          lower[cut]![cut - 1]! -= curvature;
        }
        return lower;
      }
      return { logLikelihood, scores, gradient, information };
    },
  };
}
