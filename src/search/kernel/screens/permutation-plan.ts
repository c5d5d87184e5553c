import { type Losses, pooledReach, shareLost } from './losses.js';
import { NONE, PLANE, type Program, sameTable, type Split } from './program.js';
import type { Screen } from './screen.js';
import { BOUND } from './settings.js';

/** The blocks of `work`. Each column that is kept has two, for its rarer levels, from `columns` on. */
export const BLOCK = { stem: 0, rows: 1, inner: 4, typedRows: 8, typedColumns: 11, columns: 13 } as const;
const ROW_PLANES = [PLANE.first, PLANE.second, PLANE.typed];

/** What a JUDGE step is told of a model's missing calls. */
interface Weight {
  kept: number;
  reach: number;
}

/** Writes the steps that bound a model in every permutation of a bank. Models that follow each other share margins. */
export class PermutationPlan {
  /** The variable whose margins each pair of column blocks holds. */
  private readonly columns: Int32Array;
  private readonly sources = new Int32Array(9);
  private readonly prefixLost: Float64Array;
  private readonly lost: Float64Array;
  private prefixWeight: Weight = { kept: 1, reach: 0 };
  private rowIsGappy = false;
  private split: Split | undefined;
  private prefix: readonly number[] | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly program: Program,
    private readonly losses: Losses,
    columns: number,
  ) {
    this.columns = new Int32Array(columns);
    this.prefixLost = new Float64Array(2 * screen.exact.sample.folds);
    this.lost = this.prefixLost.slice();
  }

  restart(): void {
    this.program.length = 0;
    this.split = this.prefix = undefined;
  }

  add(number: number, prefix: readonly number[], column: number, place: number): void {
    if (prefix !== this.prefix) this.usePrefix(prefix);
    const { program, sources, rowIsGappy } = this;
    const { row } = this.split!;
    const { blockValues } = this.screen.shape;
    const columnIsGappy = this.losses.isGappy(column);
    const margins = this.marginsOf(column, place % this.columns.length);
    for (let line = 0; line < 3; line++) {
      const plane = ROW_PLANES[line]!;
      const margin = line < 2 || rowIsGappy ? BLOCK.rows + line : BLOCK.stem;
      if (columnIsGappy) program.sum(BLOCK.typedRows + line, margin, row, plane, column, PLANE.missing);
      sources[3 * line + 2] = blockValues * (columnIsGappy ? BLOCK.typedRows + line : margin);
      if (line === 2) break;
      if (rowIsGappy) program.sum(BLOCK.typedColumns + line, margins + line, row, PLANE.missing, column, plane);
      sources[6 + line] = blockValues * (rowIsGappy ? BLOCK.typedColumns + line : margins + line);
      for (let other = 0; other < 2; other++) {
        sources[3 * line + other] = blockValues * (BLOCK.inner + 2 * line + other);
        program.sumInner(BLOCK.inner + 2 * line + other, row, plane, column, other);
      }
    }
    let { kept, reach } = this.prefixWeight;
    if (columnIsGappy && this.isWeighed) {
      this.lost.set(this.prefixLost);
      this.losses.addTo(this.lost, column);
      ({ kept, reach } = this.weightAfter(this.lost));
    }
    program.judge(number, kept, reach, sources, row, column);
  }

  private usePrefix(prefix: readonly number[]): void {
    const { program, losses } = this;
    const split = program.split(prefix)!;
    const { row } = split;
    if (!sameTable(this.split, split)) {
      program.stem(split);
      program.sum(BLOCK.stem, NONE, NONE, PLANE.typed, NONE, PLANE.typed);
      this.columns.fill(NONE);
    }
    program.sum(BLOCK.rows, NONE, row, PLANE.first, NONE, PLANE.typed);
    program.sum(BLOCK.rows + 1, NONE, row, PLANE.second, NONE, PLANE.typed);
    this.rowIsGappy = losses.isGappy(row);
    if (this.rowIsGappy) program.sum(BLOCK.rows + 2, BLOCK.stem, row, PLANE.missing, NONE, PLANE.typed);
    this.prefixLost.fill(0);
    if (this.isWeighed) for (const variable of prefix) losses.addTo(this.prefixLost, variable);
    this.prefixWeight = this.weightAfter(this.prefixLost);
    this.prefix = prefix;
    this.split = split;
  }

  private get isWeighed(): boolean {
    return this.screen.settings.bound !== BOUND.interaction;
  }

  private marginsOf(column: number, slot: number): number {
    const margins = BLOCK.columns + 2 * slot;
    if (this.columns[slot] === column) return margins;
    this.columns[slot] = column;
    this.program.sum(margins, NONE, NONE, PLANE.typed, column, PLANE.first);
    this.program.sum(margins + 1, NONE, NONE, PLANE.typed, column, PLANE.second);
    return margins;
  }

  private weightAfter(lost: Float64Array): Weight {
    const { coarse, bounding, perWeight } = this.screen;
    const isTest = bounding.name === 'byFold';
    const kept = 1 - shareLost(lost, coarse.weights, isTest);
    return { kept, reach: isTest ? pooledReach(lost, coarse.weights) * kept : perWeight };
  }
}
