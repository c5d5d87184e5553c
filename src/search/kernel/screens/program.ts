// Writes what a back end is to do with each bank. docs/kernel.md gives the words of each step.
import { Region } from '../region.js';
import type { Screen } from './screen.js';

const STEP = { stem: 0, range: 1, sum: 2, judge: 3 } as const;
/** The sets of people that a variable has. */
export const PLANE = { first: 0, second: 1, missing: 2, typed: 3 } as const;
/** In place of a variable: one with a single level. */
export const NONE = -1;
/** The words of a SUM step beside its people, at most, for each entry of its block. */
const WORDS_PER_ENTRY = 7;

/** A prefix as a screen takes it. A row variable has three levels at most, so a wider one joins the stem. */
export interface Split {
  stem: readonly number[];
  row: number;
}

/** Whether two prefixes can share a STEM step. */
export function sameTable(first: Split | undefined, { stem, row }: Split): boolean {
  if (first?.stem.length !== stem.length || (first.row === NONE) !== (row === NONE)) return false;
  return stem.every((variable, place) => variable === first.stem[place]);
}

/** The most words that one model can add to a program. */
export function mostWords(people: number, { blockValues, entryValues }: Screen['shape']): number {
  return 6 * people + 16 * (WORDS_PER_ENTRY * (blockValues / entryValues) + 16);
}

export class Program {
  length = 0;
  private readonly variables: Region<Int32Array>;
  private readonly roomy: number;
  private floats: Float32Array = new Float32Array();

  constructor(private readonly screen: Screen) {
    const { exact, program, shape } = screen;
    this.variables = new Region(exact.exports, Int32Array, exact.settings.highestOrder);
    this.roomy = program.length - mostWords(exact.sample.scores.length, shape);
  }

  /** Whether another model may not fit. */
  get isFull(): boolean {
    return this.length > this.roomy;
  }

  private levelsOf(variable: number): number {
    return Math.max(3, this.screen.exact.factorLevels(variable));
  }

  isWide(variable: number): boolean {
    return this.levelsOf(variable) > 3;
  }

  /** Undefined if its stem has too many cells to screen. */
  split(prefix: readonly number[]): Split | undefined {
    const last = prefix.at(-1) ?? NONE;
    const row = last === NONE || this.isWide(last) ? NONE : last;
    const stem = row === NONE ? prefix : prefix.slice(0, -1);
    const cells = stem.reduce((product, variable) => product * this.levelsOf(variable), 1);
    return cells <= this.screen.shape.mostCells ? { stem, row } : undefined;
  }

  private write(first: number, second: number, third: number, fourth: number): void {
    const words = this.screen.program.view;
    words[this.length++] = first;
    words[this.length++] = second;
    words[this.length++] = third;
    words[this.length++] = fourth;
  }

  /** The steps that follow are about this stem's cells. Lists each variable's stride in the table, and its levels. */
  stem({ stem, row }: Split): void {
    const { exact, program, record, scores } = this.screen;
    const lines = row === NONE ? [1, 3] : [1, 3, 3, 3];
    let cells = 1;
    for (const variable of stem) {
      lines.push(9 * cells, this.levelsOf(variable));
      cells *= this.levelsOf(variable);
    }
    program.view.set([STEP.stem, cells, lines.length / 2, ...lines], this.length);
    this.length += 3 + lines.length;
    this.variables.view.set(stem);
    exact.exports.useStem(record.address, scores.address, this.variables.address, stem.length);
  }

  /** Starts steps that only a tile with some of a range of places takes. Returns what `closeRange` needs. */
  openRange(): number {
    this.length += 4;
    return this.length - 4;
  }

  closeRange(start: number, from: number, to: number): void {
    const end = this.length;
    this.length = start;
    this.write(STEP.range, from, to, end);
    this.length = end;
  }

  /** Sums the people in a plane of each of two variables into a block; with a `base`, takes them off that block. */
  sum(block: number, base: number, first: number, firstPlane: number, second: number, secondPlane: number): void {
    this.list(block, base, 1, first, firstPlane, second, secondPlane);
  }

  /** The same for a cell of two rarer levels, whose sums stay by fold. */
  sumInner(block: number, first: number, firstPlane: number, second: number, secondPlane: number): void {
    this.list(block, NONE, 0, first, firstPlane, second, secondPlane);
  }

  private list(
    block: number,
    base: number,
    isMargin: number,
    first: number,
    firstPlane: number,
    second: number,
    secondPlane: number,
  ): void {
    const { exact, program, shape } = this.screen;
    this.write(STEP.sum, block * shape.blockValues, base * shape.blockValues, isMargin);
    this.length += exact.exports.writeLists(program.addressOf(this.length), first, firstPlane, second, secondPlane);
  }

  private doseOf(variable: number): number {
    const { bounding, exact } = this.screen;
    return variable === NONE || bounding.name !== 'interaction' ? 0 : exact.exports.doseOf(variable);
  }

  /** Bounds a model from nine places in `work`. `kept` is the share of the weight that it surely keeps. */
  judge(model: number, kept: number, reach: number, sources: Int32Array, row: number, column: number): void {
    const words = this.screen.program.view;
    if (this.floats.length === 0) this.floats = new Float32Array(words.buffer, words.byteOffset, words.length);
    this.write(STEP.judge, model, 0, 0);
    this.floats[this.length - 2] = kept - 1e-5;
    this.floats[this.length - 1] = reach;
    this.floats[this.length++] = this.doseOf(row);
    this.floats[this.length++] = this.doseOf(column);
    for (let source = 0; source < 9; source++) words[this.length++] = sources[source]!;
  }
}
