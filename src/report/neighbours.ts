// SNPs that lie close together are usually linked, and so say much the same.
import type { Locus, Row, Variable } from '../streams/results.js';

/** As in PLINK's --clump-kb. */
export const NEIGHBOUR_KB = 250;

export type Placed = Variable & { locus: Locus };

/** Chromosome 0 and position 0 stand for unknown, as for the SNPs of a table. */
export function isPlaced(variable: Variable): variable is Placed {
  return variable.locus !== undefined && variable.locus.chromosome !== '0' && variable.locus.position > 0;
}

/** Infinite unless both are placed on one chromosome. */
export function kbBetween(first: Variable, second: Variable): number {
  if (!isPlaced(first) || !isPlaced(second) || first.locus.chromosome !== second.locus.chromosome) return Infinity;
  return Math.abs(first.locus.position - second.locus.position) / 1000;
}

/** The two closest SNPs of a model, if they lie within `kb` of each other. */
export function neighboursIn({ variables }: Row, kb: number): [Variable, Variable] | undefined {
  return variables
    .flatMap((first, at) => variables.slice(at + 1).map((second): [Variable, Variable] => [first, second]))
    .filter((pair) => kbBetween(...pair) <= kb)
    .sort((first, second) => kbBetween(...first) - kbBetween(...second))[0];
}

/** Sets apart the models that have the variables of an earlier one, or their neighbours. */
export function splitOffCopies(rows: readonly Row[]): [fresh: Row[], copies: Row[]] {
  const [fresh, copies]: [Row[], Row[]] = [[], []];
  const isNear = (variable: Variable, { variables }: Row): boolean =>
    variables.some((other) => other.index === variable.index || kbBetween(variable, other) <= NEIGHBOUR_KB);
  const liesBy = (row: Row, other: Row): boolean => row.variables.every((variable) => isNear(variable, other));
  for (const row of rows) {
    const isCopy = fresh.some(
      (other) => other.variables.length === row.variables.length && liesBy(row, other) && liesBy(other, row),
    );
    (isCopy ? copies : fresh).push(row);
  }
  return [fresh, copies];
}
