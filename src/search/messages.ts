// What passes between the scheduler and its workers.
import type { Cell, SearchSettings } from '../streams/results.js';
import { type KernelModule, MEASURE } from './kernel/module.js';
import type { PermutationPlan } from './permutations.js';
import type { Sample } from './sample.js';
import type { SpacePlan } from './space/spaces.js';

/** A worker's first message. */
export interface Job {
  module: KernelModule;
  sample: Sample;
  space: SpacePlan;
  settings: SearchSettings;
  plan?: PermutationPlan;
}

/** What the models searched so far have reached, which later ones must beat to matter. −Infinity for nothing yet. */
export interface Standing {
  /** The `test` of the last of the `--top` rows, rounded. */
  topTest: number;
  /** The best training accuracy of each fold, rounded. */
  foldTrains: Float64Array;
  maxima: Float64Array;
}

/** Search ranks `from` to `to` − 1 of one of the job's spaces. */
export interface Scan {
  kind: 'scan';
  space: number;
  from: bigint;
  to: bigint;
  standing: Standing;
  /** For timing a sample: search no more than this many models of each run. */
  longestRun?: number;
}

/** Give whole rows for models of one order; the first `withCells` with their cell tables. */
export interface Describe {
  kind: 'describe';
  models: number[][];
  withCells: number;
}

/** The places in a row's record. Its variables follow, ascending, from `variables` on. */
export const FIELD = { ...MEASURE, mean: 6, sd: 7, p: 8, atLeast: 9, variables: 10 } as const;

export interface PackedRows {
  order: number;
  records: Float64Array;
  /** For as many of the first rows as have them. */
  cells: Cell[][];
}

export interface FoldWinner {
  train: number;
  test: number;
  variables: number[];
}

export interface ScanOutcome {
  searched: number;
  /** Under `--top` these only compete, and lack what `Describe` adds. */
  rows: PackedRows;
  /** For each fold, the scan's best model, if it beat the standing. */
  winners: (FoldWinner | undefined)[];
  maxima: Float64Array;
  /** How long the scan took, and how much of that a longer one would not spend again. */
  ms: number;
  overheadMs: number;
}

/** The screen looks at whole runs, which no longer pays when thinning keeps less of them than this. */
export const THINNEST_SCREENED = 1 / 64;

/** Bounds the memory of one scan. A scan that finds more rows gives up, and is split. */
export function mostRows({ verbose }: SearchSettings): number {
  return verbose ? 2 ** 12 : 2 ** 16;
}

export interface Answers {
  scan: ScanOutcome | 'too many rows';
  describe: PackedRows;
}

export type Reply = { answer: Answers[keyof Answers] } | { refusal: string };
