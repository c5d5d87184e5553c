import * as Plot from '@observablehq/plot';
import type { Row, Variable } from '../../streams/results.js';
import { modelName, oneLine } from '../names.js';
import { COLOURS, drawFigure, type Figure } from './figure.js';
import { fit } from './text-fit.js';

const MOST_LINKS = 15;
const NODE_SPACING = 26;
const LABEL_WIDTH = 200;
const ARCS_WIDTH = 170;
const KEY_HEIGHT = 48;

interface Link {
  from: Variable;
  to: Variable;
  row: Row;
}

/** The first pairs met in the models, which come best first. */
function topLinks(rows: readonly Row[]): Link[] {
  const links = new Map<string, Link>();
  for (const row of rows) {
    if (links.size >= MOST_LINKS) break;
    row.variables.forEach((from, place) => {
      for (const to of row.variables.slice(place + 1)) {
        const key = `${from.index},${to.index}`;
        if (!links.has(key)) links.set(key, { from, to, row });
      }
    });
  }
  return [...links.values()];
}

/** Variables down the side in file order, joined by arcs. It reads as well for scattered pairs as for one hub. */
export function pairNetwork(rows: readonly Row[]): Figure {
  const links = topLinks(rows).reverse();
  const byIndex = new Map(links.flatMap(({ from, to }) => [from, to]).map((variable) => [variable.index, variable]));
  const nodes = [...byIndex.values()]
    .sort((first, second) => first.index - second.index)
    .map(({ index, name, locus }, place) => ({
      index,
      name: oneLine(name),
      y: KEY_HEIGHT + (place + 0.5) * NODE_SPACING,
      label: fit(locus ? `${name} (chr\u00a0${locus.chromosome.replace(/^chr/i, '')})` : name, 11, LABEL_WIDTH, 2),
    }));
  const x = Math.max(...nodes.map(({ label }) => label.width)) + 14;
  const yOf = ({ index }: Variable): number => nodes.find((node) => node.index === index)!.y;
  const [weakest, strongest] = [links[0]!.row.test, links.at(-1)!.row.test];
  const strength = (test: number): number => (strongest > weakest ? (test - weakest) / (strongest - weakest) : 1);
  const pen = (test: number): Plot.MarkOptions => ({
    stroke: test === strongest ? COLOURS.accent : COLOURS.muted,
    strokeOpacity: 0.45 + 0.55 * strength(test),
    strokeWidth: 1 + 4 * strength(test),
  });
  const arc = ({ from, to, row }: Link): Plot.Markish => {
    const [top, bottom] = [yOf(from), yOf(to)];
    const reach = x + ARCS_WIDTH * Math.sqrt((bottom - top) / (nodes.length * NODE_SPACING));
    const points = [
      [x, top],
      [reach, top],
      [reach, bottom],
      [x, bottom],
    ];
    const title = (): string => `${modelName(row, oneLine)}: ${row.test.toFixed(4)}`;
    return Plot.line(points, { curve: 'basis', title, ...pen(row.test) });
  };
  const key = [...new Set([strongest, weakest])].map((test, place) => {
    const y = 12 + 16 * place;
    const text = (): string => `Testing accuracy ${test.toFixed(4)}`;
    return [
      Plot.line(
        [
          [x, y],
          [x + 24, y],
        ],
        pen(test),
      ),
      Plot.text([[x + 32, y]], { text, textAnchor: 'start' }),
    ];
  });
  return drawFigure('The pairs in the top models', {
    width: x + ARCS_WIDTH + 12,
    height: KEY_HEIGHT + nodes.length * NODE_SPACING + 4,
    x: { type: 'identity', axis: null },
    y: { type: 'identity', axis: null },
    marks: [
      key,
      links.map(arc),
      Plot.dot(nodes, { x: () => x, y: 'y', r: 3.5, fill: COLOURS.ink }),
      Plot.text(nodes, {
        x: () => x - 10,
        y: 'y',
        text: nodes.map(({ label }) => label.text),
        title: 'name',
        textAnchor: 'end',
      }),
    ],
  });
}
