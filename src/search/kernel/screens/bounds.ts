// How each ranking statistic is screened. docs/kernel.md proves the bounds.
import { chiSquareNeeded } from '../../../stats/chi-square.js';
import { LEAST_CELL } from '../../../stats/interaction/kept-cells.js';
import { variance } from '../../../stats/vectors.js';
import type { ExactKernel } from '../exact.js';
import { TIE_LABEL } from '../set-up.js';
import type { CoarseScores } from './coarse-scores.js';
import type { BoundName, Settings } from './settings.js';

export interface Bounding {
  name: BoundName;
  /** A value of the statistic on the bound's scale, lowered by more than f32 arithmetic can be off. */
  barOf: (value: number) => number;
  settings: Partial<Settings>;
}

/** Less than up to three more degrees of freedom, or a doubled p value, add to the χ² that a bar takes. */
export const DF_COST = { mostPerDf: 2.8, sharePerDf: 1 / 6, dfPerDoubling: 0.46 } as const;

/** Twice an accuracy's distance from chance. */
function gainOf(folds: number): Bounding['barOf'] {
  return (accuracy) => 2 * accuracy - 1 - 1e-5 - 2e-7 * folds;
}

function testBounding({ sample: { folds }, settings }: ExactKernel, coarse: CoarseScores): Bounding {
  const { weights, error, whole, rounding, ratio } = coarse;
  // Scores that rounding leaves in proportion tie exactly where the whole ones do.
  const isExact = whole.tolerance === 0 && rounding * whole.values.length < Math.min(ratio, 1) / 4;
  const leastHigh = TIE_LABEL[settings.tie] < 0 ? 1 : 0;
  return {
    name: 'byFold',
    barOf: gainOf(folds),
    settings: {
      reach: weights.reduce((sum, weight) => sum + 1 / weight, 0) / folds,
      relief: (folds - 1) / folds / weights.reduce((most, weight) => Math.max(most, weight)),
      leastHigh: isExact ? leastHigh : -error,
      leastSureHigh: isExact ? leastHigh : error + 1,
    },
  };
}

function interactionBounding({ settings }: ExactKernel, { whole, ratio, rounding, values }: CoarseScores): Bounding {
  const { affectedShare: affected, centre = 0, gap = 1 } = settings.statistic!;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const perSquare = 1 / (variance(whole.values) * ratio * ratio);
  // Each sweep rounds a cell's residual once more.
  const swept = 2e-6 * settings.highestOrder * largest;
  const bounding: Bounding = {
    name: 'interaction',
    barOf: (negLog10P) => (negLog10P > 1e-3 ? chiSquareNeeded(negLog10P - 1e-5, 1) * (1 - 1e-3) : -Infinity),
    settings: { leastCell: LEAST_CELL, ...DF_COST, slack: rounding + swept, perSquare },
  };
  if (affected === undefined) return bounding;
  const perScore = ratio / whole.unit;
  const perShare = 1 / (gap * perScore);
  const spread = affected * (1 - affected);
  const drift = (swept * Math.abs(perShare)) / spread + 2e-5;
  const perDeviance = drift < 0.05 ? ((1 + 2 * drift) * spread * perSquare) / perShare ** 2 : 0;
  const logistic = { affected, centre: centre * perScore, perShare, drift, perDeviance };
  return { ...bounding, settings: { ...bounding.settings, ...logistic, perSquare: 2 * perSquare } };
}

export function boundingOf(exact: ExactKernel, coarse: CoarseScores): Bounding {
  switch (exact.settings.statistic?.kind) {
    case undefined:
      return testBounding(exact, coarse);
    case 'accuracy':
      return { name: 'pooled', barOf: gainOf(1), settings: {} };
    case 'interaction':
      return interactionBounding(exact, coarse);
  }
}
