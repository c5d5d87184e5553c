import type { Cell } from '../streams/results.js';
import { CALL, callAt } from '../study/genotypes.js';
import { MISSING_LEVEL } from '../study/scoring.js';
import type { Kernel } from './kernel/kernel.js';
import { type Sample, snpRow } from './sample.js';

const LEFT_OUT = -1;
const LEVEL_OF_CALL = new Uint8Array(4);
LEVEL_OF_CALL[CALL.heterozygous] = 1;
LEVEL_OF_CALL[CALL.homozygous2] = 2;
LEVEL_OF_CALL[CALL.missing] = MISSING_LEVEL;

function levelsOf({ genotypes, factors, scores }: Sample, variable: number): Sample['factors'][number] {
  if (variable >= genotypes.snps) return factors[variable - genotypes.snps]!;
  const row = snpRow(genotypes, variable);
  const codes = new Uint8Array(scores.length);
  for (let person = 0; person < codes.length; person++) codes[person] = LEVEL_OF_CALL[callAt(row, person)]!;
  return { levels: 3, codes };
}

/** Each person's cell, and the levels of each occupied cell in ascending order. */
function sortIntoCells(sample: Sample, variables: readonly number[]): { cellOf: Int32Array; cells: number[][] } {
  const cellOf = new Int32Array(sample.scores.length);
  let cells: number[][] = [[]];
  for (const variable of variables) {
    const { levels, codes } = levelsOf(sample, variable);
    const renumbered = new Int32Array(cells.length * levels).fill(LEFT_OUT);
    for (let person = 0; person < cellOf.length; person++) {
      if (codes[person] === MISSING_LEVEL) cellOf[person] = LEFT_OUT;
      if (cellOf[person] !== LEFT_OUT) renumbered[(cellOf[person] = cellOf[person]! * levels + codes[person]!)] = 0;
    }
    const finer: number[][] = [];
    renumbered.forEach((seen, key) => {
      if (seen !== LEFT_OUT) renumbered[key] = finer.push([...cells[Math.floor(key / levels)]!, key % levels]) - 1;
    });
    for (let person = 0; person < cellOf.length; person++) {
      if (cellOf[person] !== LEFT_OUT) cellOf[person] = renumbered[cellOf[person]!]!;
    }
    cells = finer;
  }
  return { cellOf, cells };
}

/** The cell table of a model on the whole sample. */
export function cellTable(sample: Sample, kernel: Kernel, variables: readonly number[]): Cell[] {
  const { values, unit } = kernel.scores;
  const { cellOf, cells } = sortIntoCells(sample, variables);
  // For each cell: negative, zero and positive scores.
  const sums = new Float64Array(3 * cells.length);
  const people = new Int32Array(3 * cells.length);
  for (let person = 0; person < cellOf.length; person++) {
    if (cellOf[person] === LEFT_OUT) continue;
    const score = values[person]!;
    const place = 3 * cellOf[person]! + 1 + Number(score > 0) - Number(score < 0);
    sums[place]! += score;
    people[place]!++;
  }
  return cells.map((levels, cell) => {
    const [negative, positive] = [sums[3 * cell]!, sums[3 * cell + 2]!];
    return {
      levels,
      risk: kernel.riskOf(positive + negative, positive - negative),
      people: people[3 * cell]! + people[3 * cell + 1]! + people[3 * cell + 2]!,
      positiveSum: positive * unit,
      positivePeople: people[3 * cell + 2]!,
      negativeSum: negative * unit,
      negativePeople: people[3 * cell]!,
    };
  });
}
