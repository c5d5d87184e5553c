// The one door to the WebAssembly kernel. docs/performance.md says how it works.
import { DataError } from '../../core/errors.js';
import { counted, countedPeople } from '../../core/wording.js';
import type { Risk, TieRule } from '../../streams/results.js';
import type { PermutationPlan } from '../permutations.js';
import { type Sample, snpRow } from '../sample.js';
import { coarseScores, type WholeScores, wholeScores } from './fixed-point.js';
import { ModelScreen } from './model-screen.js';
import { FIRST_FOLD, instantiate, type KernelExports, type KernelModule, Region } from './module.js';
import { PermutationBatches } from './permutation-batches.js';

const TIE_LABEL: Record<TieRule, number> = { h: 1, l: -1, '-1': 0 };
// Past these sizes a screen needs more memory than its speed is worth, and every model is evaluated.
const MOST_SCREENED_PEOPLE = 2_000_000;
const MOST_SCREENED_SLOTS = 100_000;

export interface KernelSettings {
  tie: TieRule;
  highestOrder: number;
  permutations?: { count: number; plan: PermutationPlan };
}

export class Kernel {
  readonly scores: WholeScores;
  readonly screen: ModelScreen | undefined;
  readonly permutations: PermutationBatches | undefined;
  private readonly exports: KernelExports;
  private readonly prefix: Region<Int32Array>;
  private readonly measures: Region<Float64Array>;
  private currentPrefix: readonly number[] | undefined;
  private bytes = new Uint8Array();

  static create(module: KernelModule, sample: Sample, settings: KernelSettings): Kernel {
    try {
      return new Kernel(module, sample, settings);
    } catch (error) {
      // The kernel traps when it cannot reserve memory, which it does only here.
      if (!(error instanceof Error) || !/unreachable|memory/i.test(error.message)) throw error;
      throw new DataError(
        `order ${settings.highestOrder} with ${counted(sample.folds, 'fold')} and ${countedPeople(sample.scores.length)} ` +
          'needs more memory than a thread can get; lower --order or --cv, or raise `ulimit -v`',
      );
    }
  }

  private constructor(module: KernelModule, sample: Sample, { tie, highestOrder, permutations }: KernelSettings) {
    const kernel = (this.exports = instantiate(module, (snp, target) => {
      if (this.bytes.length === 0) this.bytes = new Uint8Array(kernel.memory.buffer);
      this.bytes.set(snpRow(sample.genotypes, snp), target >>> 0);
    }));
    const { folds } = sample;
    this.scores = wholeScores(sample.scores);
    this.copySample(sample);
    const cells = mostCells(sample, highestOrder - 1);
    kernel.setUpPartitions(highestOrder - 1, cells, mostCells(sample, highestOrder - 2));
    kernel.setUpBuckets();
    kernel.setUpAccuracy(TIE_LABEL[tie], this.scores.tolerance);
    this.measures = new Region(kernel, Float64Array, FIRST_FOLD + 2 * folds, kernel.setUpObserved(this.scores.unit));
    this.prefix = new Region(kernel, Int32Array, highestOrder);

    const { ratio, run, error } = coarseScores(this.scores, folds);
    const { positive = 0, negative = 0 } = this.scores.two ?? {};
    kernel.setUpCoarse(ratio, error);
    kernel.setUpFoldWeights();
    kernel.setUpBounds();
    kernel.setUpBanks(positive, negative, run);
    const screened = sample.scores.length <= MOST_SCREENED_PEOPLE && cells * folds <= MOST_SCREENED_SLOTS;
    if (screened) this.screen = new ModelScreen(kernel, folds, (prefix) => this.useStem(prefix));
    if (permutations) {
      const planes = Math.max(3, ...sample.factors.map(({ levels }) => levels));
      const tableEntries = (cells + 1) * folds * (planes + 1);
      this.permutations = new PermutationBatches(kernel, this.scores.values, {
        ...permutations,
        tableEntries,
        screened,
      });
    }
  }

  private copySample({ folds, foldOf, genotypes, factors }: Sample): void {
    const kernel = this.exports;
    const people = foldOf.length;
    const foldList = new Region(kernel, Int32Array, people);
    const scoreList = new Region(kernel, Float64Array, 2 * people);
    const codeList = new Region(kernel, Uint8Array, people);
    foldList.view.set(foldOf);
    const pairs = scoreList.view.fill(1);
    this.scores.values.forEach((score, person) => (pairs[2 * person] = score));
    kernel.setUpSample(people, folds, foldList.address, scoreList.address, this.scores.two !== undefined);
    kernel.setUpVariables(genotypes.snps, factors.length);
    factors.forEach(({ levels, codes }, factor) => {
      codeList.view.set(codes);
      kernel.defineFactor(factor, levels, codeList.address);
    });
  }

  /** All the variables of the next models but one. The array must not change afterwards. */
  usePrefix(prefix: readonly number[]): void {
    if (prefix === this.currentPrefix) return;
    this.setPrefix(prefix, prefix.length);
    this.currentPrefix = prefix;
  }

  private useStem(prefix: readonly number[]): void {
    this.setPrefix(prefix, prefix.length - 1);
    this.currentPrefix = undefined;
  }

  private setPrefix(variables: readonly number[], length: number): void {
    const { view, address } = this.prefix;
    for (let place = 0; place < length; place++) view[place] = variables[place]!;
    this.exports.setPrefix(address, length);
  }

  /** The accuracies of the prefix plus one variable, good until the next call. */
  evaluate(variable: number): Float64Array {
    this.exports.evaluate(variable);
    return this.measures.view;
  }

  /** Fills in the other measures of the model just evaluated. */
  explainVariance(variable: number): void {
    this.exports.explainVariance(variable);
  }

  /** The label of a cell, from the sum of its whole scores and of their sizes. */
  riskOf(sum: number, size: number): Risk {
    const label = this.exports.labelOf(sum, size);
    return label === 0 ? 'unclassified' : label > 0 ? 'high' : 'low';
  }
}

function mostCells({ scores, factors }: Sample, variables: number): number {
  const levels = factors.map((factor) => factor.levels).sort((first, second) => second - first);
  let cells = 1;
  for (let place = 0; place < variables; place++) cells *= Math.max(3, levels[place] ?? 0);
  return Math.min(cells, scores.length);
}
