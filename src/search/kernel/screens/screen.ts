// The memory of one screen, and the call that hands it to a back end.
import type { ExactKernel } from '../exact.js';
import type { Address } from '../module.js';
import { Region } from '../region.js';
import { MOST_SCREENED_SLOTS, mostCells } from '../set-up.js';
import type { BackEnd, ScreenArrays } from './back-end.js';
import { type Bounding, boundingOf } from './bounds.js';
import type { CoarseScores } from './coarse-scores.js';
import { blankSettings, BOUND, type BoundName, type Settings } from './settings.js';

/** The bars hold one for each lane, then each lane's share of the weight lost, then its dose, then three values a fold. */
const MOST_LANES = 256;
const DOSES = 2 * MOST_LANES;
const FOLD_WEIGHTS = 3 * MOST_LANES;
/** A cache line after each entry spreads the entries over the cache's sets. */
const PADDING = 16;
/** The bounds work on tables of vectors, of this many values at most. */
const VECTOR = 16;
/** Each lane that passes is a model's number, the lane, and its bound as an f32. */
export const PASSED_WORDS = 3;

/** The sizes that follow from the scores and the search. */
export class Shape {
  /** A row of a bank has two planes. */
  readonly planeLanes: number;
  readonly lanes: number;
  readonly rowBytes: number;
  readonly bankBytes: number;
  readonly entryValues: number;
  readonly mostCells: number;
  /** The values of a block: the entries of all of a stem's cells. */
  readonly blockValues: number;

  constructor(
    { sample, settings }: ExactKernel,
    { two }: CoarseScores,
    readonly tiled: boolean,
  ) {
    const records = settings.statistic ? 2 : sample.folds + 1;
    const stemLength = settings.highestOrder - (mostCells(sample, 1) > 3 ? 1 : 2);
    this.planeLanes = two ? 128 : 32;
    this.lanes = (tiled ? 1 : 2) * this.planeLanes;
    this.rowBytes = two ? 64 : 128;
    // In whole 32s of rows, as a tile writes them, and with an empty one to pad lists.
    this.bankBytes = ((sample.scores.length + 32) & ~31) * this.rowBytes;
    this.entryValues = (tiled ? 3 : 2) * this.planeLanes + PADDING;
    this.mostCells = Math.min(mostCells(sample, stemLength), Math.floor(MOST_SCREENED_SLOTS / records));
    this.blockValues = this.mostCells * records * this.entryValues;
  }
}

interface Room {
  banks: number;
  blocks: number;
  programWords: number;
  models: number;
}

export class Screen {
  readonly bounding: Bounding;
  /** One over the sample's Σ|score|. */
  readonly perWeight: number;
  readonly settings: Settings;
  readonly record: Region<Float64Array>;
  readonly program: Region<Int32Array>;
  readonly banks: Region<Uint8Array>;
  readonly scores: Region<Int32Array>;
  readonly passed: Region<Int32Array>;
  private readonly bars: Region<Float32Array>;
  private readonly arrays: ScreenArrays;

  constructor(
    readonly exact: ExactKernel,
    readonly coarse: CoarseScores,
    private readonly backEnd: BackEnd,
    readonly shape: Shape,
    room: Room,
  ) {
    const { exports: kernel, sample } = exact;
    const { two, run, error, values } = coarse;
    const { tiled, entryValues, bankBytes } = shape;
    const tableStart = room.blocks * shape.blockValues;
    this.bounding = boundingOf(exact, coarse);
    this.perWeight = 1 / coarse.weights.reduce((sum, weight) => sum + weight);
    const layout = { counted: Number(two !== undefined), tiled: Number(tiled), entryValues, bankBytes, tableStart };
    this.settings = { ...blankSettings(), ...layout, ...two, run, error, ...this.bounding.settings };
    this.record = new Region(kernel, Float64Array, Object.keys(this.settings).length);
    this.program = new Region(kernel, Int32Array, room.programWords);
    this.banks = new Region(kernel, Uint8Array, room.banks * bankBytes);
    this.bars = new Region(kernel, Float32Array, FOLD_WEIGHTS + 3 * sample.folds);
    const work = new Region(kernel, Int32Array, tableStart + VECTOR * Math.max(sample.folds, 27 * shape.mostCells));
    this.passed = new Region(kernel, Int32Array, room.models * shape.lanes * PASSED_WORDS);
    this.scores = new Region(kernel, Int32Array, values.length + 32);
    this.scores.view.set(values);
    this.arrays = [this.record, this.program, this.banks, this.bars, work, this.passed];
    this.useBound(this.bounding.name);
    this.setTrainingBars(-Infinity, []);
  }

  useBound(name: BoundName): void {
    const folds = name === 'byFold' ? this.exact.sample.folds : 0;
    this.update({ bound: BOUND[name], folds, records: name === 'interaction' ? 2 : folds + 1 });
  }

  update(changes: Partial<Settings>): void {
    this.record.view.set(Object.values<number>(Object.assign(this.settings, changes)));
  }

  get laneBars(): Float32Array {
    return this.bars.view.subarray(0, MOST_LANES);
  }

  get laneLosses(): Float32Array {
    return this.bars.view.subarray(MOST_LANES, DOSES);
  }

  get laneDoses(): Address {
    return this.bars.addressOf(DOSES);
  }

  /** A model passes whatever its lane's bar if it may reach one of `foldTrains`, and never otherwise below `train`. */
  setTrainingBars(train: number, foldTrains: ArrayLike<number>): void {
    if (this.bounding.name !== 'byFold') return;
    const { weights } = this.coarse;
    const { barOf } = this.bounding;
    const total = 1 / this.perWeight;
    let winningGain = Infinity;
    weights.forEach((weight, fold) => {
      const bar = barOf(foldTrains[fold] ?? Infinity);
      this.bars.view.set([1 / (weights.length * weight), 1 / (total - weight), bar], FOLD_WEIGHTS + 3 * fold);
      winningGain = Math.min(winningGain, bar * (total - weight));
    });
    this.update({ trainBar: barOf(train), winningGain });
  }

  /** Runs the program, and returns how many lanes it has written to `passed`. */
  run(): number {
    return this.backEnd.run(this.arrays, this.exact.exports);
  }
}
