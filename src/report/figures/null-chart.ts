import * as Plot from '@observablehq/plot';
import type { Row } from '../../streams/results.js';
import { modelName, oneLine } from '../names.js';
import { SIGNIFICANCE_LEVELS, type Standings } from '../standings.js';
import { COLOURS, drawFigure, type Figure } from './figure.js';

const SIZE = { width: 380, height: 250, marginTop: 44, marginLeft: 48, marginRight: 20, marginBottom: 62 };
const MODELS_BELOW_AXIS = 11;
const MOST_BINS = 30;

/** The permutation maxima of one order as a histogram, with the thresholds, and the real models under it. */
export function nullChart(standings: Standings, best: Row, top: readonly Row[]): Figure {
  const maxima = standings.maxima.filter((maximum) => !Number.isNaN(maximum));
  const shown = [...maxima.slice(0, 1), ...maxima.slice(-1), best.test, ...top.map(({ test }) => test)];
  const [least, most] = [Math.min(...shown), Math.max(...shown)];
  const padding = Math.max(0.005, (most - least) / 12);
  const domain: [number, number] = [least - padding, most + padding];
  const models = {
    x: 'test',
    frameAnchor: 'bottom',
    dy: MODELS_BELOW_AXIS,
    title: (row: Row) => `${modelName(row, oneLine)}: ${row.test.toFixed(4)}`,
  } as const;
  const bins = { x: (maximum: number) => maximum, domain, thresholds: MOST_BINS, fill: COLOURS.neutral };
  return drawFigure(`Testing accuracies of order ${standings.order} against the permutation maxima`, {
    ...SIZE,
    x: { domain },
    marks: [
      Plot.axisX({ label: null, dy: 2 * MODELS_BELOW_AXIS, ticks: 5, tickSize: 4 }),
      Plot.axisY({
        label: 'Permutations',
        labelAnchor: 'center',
        labelArrow: false,
        ticks: 4,
        tickSize: 4,
        tickFormat: wholeOnly,
      }),
      Plot.text(['Testing accuracy'], { frameAnchor: 'bottom', dy: SIZE.marginBottom - 6 }),
      Plot.rectY(maxima, Plot.binX({ y: 'count' }, bins)),
      Plot.ruleY([0], { stroke: COLOURS.line }),
      Plot.ruleY([0], { dy: 2 * MODELS_BELOW_AXIS }),
      thresholdMarks(standings, (least + most) / 2),
      Plot.dot(top, { ...models, r: 3, stroke: COLOURS.muted, strokeWidth: 1 }),
      Plot.dot([best], { ...models, r: 5, symbol: 'diamond', fill: COLOURS.accent }),
    ],
  });
}

function wholeOnly(count: number): string {
  return Number.isInteger(count) ? String(count) : '';
}

/** The labels point toward the middle, stacked so that neither crosses the other's line. */
function thresholdMarks(standings: Standings, middle: number): Plot.Markish {
  const pointsLeft = standings.threshold(SIGNIFICANCE_LEVELS[0]) > middle;
  return SIGNIFICANCE_LEVELS.map((level, index) => {
    const threshold = standings.threshold(level);
    const rise = 16 * (pointsLeft ? index + 1 : SIGNIFICANCE_LEVELS.length - index);
    return [
      Plot.ruleX([threshold], {
        insetTop: 6 - rise,
        insetBottom: -2 * MODELS_BELOW_AXIS,
        strokeDasharray: index ? '2 2' : '6 3',
      }),
      Plot.text([threshold], {
        x: (value: number) => value,
        text: (value: number) => `α = ${level}: ${value.toFixed(4)}`,
        frameAnchor: 'top',
        textAnchor: pointsLeft ? 'end' : 'start',
        dy: -rise - 6,
      }),
    ];
  });
}
