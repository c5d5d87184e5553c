// docs/format.md fixes every draw made here: one seed must keep the same models in every release.
import { PURPOSE, Random } from '../../stats/random.js';
import type { ModelSpace } from './model-space.js';
import type { Run } from './runs.js';

const KEPT_PER_BLOCK = 64;

/** The ranks that `--thin` keeps, by drawing the gaps between them. Each block of ranks has draws of its own. */
function* keptRanks(order: number, from: bigint, to: bigint, thin: number, seed: number): Generator<bigint> {
  const blockSize = BigInt(Math.ceil(KEPT_PER_BLOCK / thin));
  const logOfSkipping = Math.log1p(-thin);
  for (let block = from / blockSize; block * blockSize < to; block++) {
    const random = new Random(seed, PURPOSE.thinning, order, block);
    const end = (block + 1n) * blockSize;
    for (let rank = block * blockSize; ; rank++) {
      rank += BigInt(Math.floor(Math.log1p(-random.uniform()) / logOfSkipping));
      if (rank >= end || rank >= to) break;
      if (rank >= from) yield rank;
    }
  }
}

/** The runs of ranks `from` to `to` − 1, with the picks that thinning keeps. */
export function* thinnedRuns(space: ModelSpace, from: bigint, to: bigint, thin: number, seed: number): Generator<Run> {
  if (thin === 1) {
    yield* space.runs(from, to);
    return;
  }
  let runs: Iterator<Run, undefined> | undefined;
  let run: Required<Run> | undefined;
  let end = from;
  for (const rank of keptRanks(space.order, from, to, thin, seed)) {
    if (!run || rank >= end) {
      if (run) yield run;
      // Stepping to the next run is cheaper than seeking it.
      let next = runs?.next().value;
      if (!next || rank >= end + BigInt(next.to - next.from)) {
        runs = space.runs(rank, to);
        next = runs.next().value!;
        end = rank;
      }
      run = { ...next, picks: [] };
      end += BigInt(run.to - run.from);
    }
    run.picks.push(run.to - Number(end - rank));
  }
  if (run) yield run;
}
