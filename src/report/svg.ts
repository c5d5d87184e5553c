import { DataError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { grouped } from '../core/wording.js';
import { compareRank } from '../streams/ranking.js';
import type { Row } from '../streams/results.js';
import { shortfalls } from './cautions.js';
import { cellCount } from './figures/grid-layout.js';
import { genotypeGrid } from './figures/grid.js';
import type { Findings } from './findings.js';
import { modelName } from './names.js';

const MOST_CELLS = 20_000;

/** The genotype grid of the chosen model, or else of the best. */
export function svgReport(findings: Findings, log: Log): string {
  const row = findings.chosen ?? overallBest(findings, log);
  const cells = cellCount(row.variables);
  if (cells > MOST_CELLS) {
    throw new DataError(
      `${modelName(row)} has ${grouped(cells)} cells, and a figure holds at most ${grouped(MOST_CELLS)}; ` +
        '--format json lists the occupied ones',
    );
  }
  const notes = shortfalls(findings).length > 0 ? ['From an incomplete search.'] : [];
  return `<?xml version="1.0" encoding="UTF-8"?>\n${genotypeGrid(row, notes).svg.source}\n`;
}

/** Between orders as within one: the highest cvc, then the highest testing accuracy. */
function overallBest(findings: Findings, log: Log): Row {
  const cvc = (row: Row): number => findings.standingsOf(row).cvc(row);
  const candidates = findings.orders.flatMap(({ best }) => best ?? []);
  const [best] = candidates.sort((first, second) => cvc(second) - cvc(first) || compareRank(first, second));
  if (!best) throw new DataError('there is nothing to draw: no model in these results has a result');
  const others = candidates.slice(1).map((row) => modelName(row));
  const example = others.length > 0 ? `, such as the best of another order: ${others.join(' or ')}` : '';
  log.info(`drawing the best model, ${modelName(best)}, by cvc and then test; --model chooses another${example}`);
  return best;
}
