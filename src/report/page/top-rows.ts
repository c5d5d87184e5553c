import { compareRank, rounded } from '../../streams/ranking.js';
import { type Row, TOP_ROWS_WITH_CELLS } from '../../streams/results.js';
import type { Findings } from '../findings.js';

export const ROWS_PER_ORDER = TOP_ROWS_WITH_CELLS;

export interface TopRows {
  /** For each order searched, best first. */
  byOrder: Row[][];
  /** How many rows they were picked from. */
  total: number;
}

/** One pass, in constant memory. */
export async function topRows(findings: Findings): Promise<TopRows> {
  const kept = new Map(findings.orders.map((standings) => [standings, { rows: [] as Row[], floor: -Infinity }]));
  const best = (rows: Row[]): Row[] => rows.sort(compareRank).slice(0, ROWS_PER_ORDER);
  let total = 0;
  for await (const rows of findings.allRows()) {
    total += rows.length;
    for (const row of rows) {
      const top = kept.get(findings.standingsOf(row))!;
      // A later row loses a tie, so it must beat the floor.
      if (!(rounded(row.test) > top.floor) || top.rows.push(row) < 2 * ROWS_PER_ORDER) continue;
      top.rows = best(top.rows);
      top.floor = rounded(top.rows.at(-1)!.test);
    }
  }
  return { byOrder: [...kept.values()].map(({ rows }) => best(rows)), total };
}
