import { type PermutationPlan, permuteScores } from '../permutations.js';
import { type KernelExports, MOST_LANES, Region } from './module.js';

const BATCH_BYTES = 192 * 2 ** 20;
const SHELF_BYTES = 64 * 2 ** 20;
/** A lane costs a person an exact and a coarse score, and a table's entry a sum and a size. */
const BYTES_PER_PERSON = 10;
const BYTES_PER_ENTRY = 16;

interface BatchSettings {
  count: number;
  plan: PermutationPlan;
  tableEntries: number;
  screened: boolean;
}

/** Evaluates the kernel's prefix plus one variable on the permutations, a batch of them at a time. */
export class PermutationBatches {
  /** The time spent drawing permutations again, which more models at a time would share. */
  redrawMs = 0;
  private readonly lanes: number;
  /** For each shelf, the batch on it. Batches past the shelves take turns on the last. */
  private readonly shelved: (number | undefined)[];
  private readonly tests: Region<Float64Array>;
  private readonly maxima: Region<Float64Array>;
  private readonly drawn: Region<Float64Array>;

  constructor(
    private readonly kernel: KernelExports,
    private readonly scores: Float64Array,
    private readonly settings: BatchSettings,
  ) {
    const laneBytes = scores.length * BYTES_PER_PERSON;
    const fitting = Math.floor(BATCH_BYTES / (laneBytes + settings.tableEntries * BYTES_PER_ENTRY));
    this.lanes = Math.min(settings.count, MOST_LANES, Math.max(2, fitting > 32 ? fitting & ~31 : fitting));
    const shelves = Math.min(Math.ceil(settings.count / this.lanes), Math.ceil(SHELF_BYTES / (laneBytes * this.lanes)));
    this.shelved = Array.from({ length: shelves }, () => undefined);
    this.tests = new Region(kernel, Float64Array, MOST_LANES);
    this.maxima = new Region(kernel, Float64Array, MOST_LANES);
    this.drawn = new Region(kernel, Float64Array, scores.length);
    kernel.setUpPermutations(this.lanes, shelves, this.tests.address, this.maxima.address);
    if (settings.screened) kernel.setUpPermutationScreen();
  }

  /** Calls `work` with each batch in hand. Whatever it evaluates raises `maxima`, which has one a permutation. */
  forEach(maxima: Float64Array, work: (lanes: number) => void): void {
    for (let first = 0; first < maxima.length; first += this.lanes) {
      const own = maxima.subarray(first, first + this.lanes);
      this.take(first, own.length);
      this.maxima.view.set(own);
      if (this.settings.screened) this.kernel.restartPermutationScreen();
      work(own.length);
      own.set(this.maxima.view.subarray(0, own.length));
    }
  }

  private take(first: number, lanes: number): void {
    const shelf = Math.min(first / this.lanes, this.shelved.length - 1);
    this.kernel.useShelf(shelf, lanes);
    if (this.shelved[shelf] === first) return;
    const started = performance.now();
    const { plan } = this.settings;
    const members = plan.flips ? this.scores.length / 2 : this.scores.length;
    const drawn = this.drawn.view;
    for (let lane = 0; lane < lanes; lane++) {
      permuteScores(plan, first + lane, this.scores.subarray(0, members), drawn);
      for (let sib = members; sib < drawn.length; sib++) drawn[sib] = -drawn[sib - members]!;
      this.kernel.storePermutation(lane, this.drawn.address);
    }
    if (this.shelved[shelf] !== undefined) this.redrawMs += performance.now() - started;
    this.shelved[shelf] = first;
  }

  /** The testing accuracy in each lane, good until the next call. */
  evaluate(variable: number): Float64Array {
    this.kernel.evaluatePermuted(variable);
    return this.tests.view;
  }

  /** Like `evaluate`, but for the maxima alone, which is far quicker. */
  raiseMaxima(variable: number): void {
    if (this.settings.screened) this.kernel.raiseMaxima(variable);
    else this.kernel.evaluatePermuted(variable);
  }
}
