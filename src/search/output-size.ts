import type { SearchSettings } from '../streams/results.js';

// Measured on typical rows: a stream's row, and what each variable, the null distribution and a cell add to it.
const BYTES = { row: 44, variable: 2, permuted: 25, cell: 20 };

/** About how many bytes of results this many rows of one order take. */
export function rowsBytes(
  rows: number,
  order: number,
  people: number,
  { permutations, verbose }: SearchSettings,
): number {
  const cells = verbose ? Math.min(3 ** order, people) * (BYTES.cell + order) : 0;
  return rows * (BYTES.row + order * BYTES.variable + (permutations > 0 ? BYTES.permuted : 0) + cells);
}
