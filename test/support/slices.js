// A stand-in for a search, whose slices cost nothing to make: model i is SNP i, with accuracies that tie often.
import { merge } from '../../dist/stages/merge.js';
import { encodeResults } from '../../dist/streams/results-codec.js';
import { collect, recordingLog, sourceOf } from './streams.js';

const FOLDS = 2;
const PERMUTATIONS = 3;
const CELL = {
  levels: [0],
  risk: 'high',
  people: 3,
  positiveSum: 2,
  positivePeople: 2,
  negativeSum: -1,
  negativePeople: 1,
};

const accuracy = (model, salt) => 0.4 + ((model * (7 + 6 * salt) + salt) % 23) / 100;

function rowOf(model, withCells) {
  const variables = [{ index: model, name: `rs${model}`, levels: ['AA', 'AG', 'GG'] }];
  const permuted = { mean: 0.5, sd: 0.1, p: 0.5, atLeast: 1 };
  const row = { variables, n: 20, train: 0.6, test: accuracy(model, 0), vc: 0.1, vx: 1, vt: 10, permuted };
  return withCells ? { ...row, cells: [CELL] } : row;
}

function trailerOf(models) {
  const winners = Array.from({ length: FOLDS }, (_, fold) => {
    const [best] = models.toSorted((first, second) => accuracy(second, fold + 1) - accuracy(first, fold + 1));
    return best === undefined ? undefined : { train: accuracy(best, fold + 1), test: 0.5, row: rowOf(best, true) };
  });
  const maxima = Float64Array.from({ length: PERMUTATIONS }, (_, permutation) =>
    models.length === 0 ? NaN : models.reduce((most, model) => Math.max(most, accuracy(model, permutation + 3)), 0),
  );
  return [{ order: 1, searched: BigInt(models.length), winners, maxima }];
}

export async function bytesOf(results) {
  return Buffer.concat(await collect(encodeResults(results)));
}

/** The bytes of slice `index` of `count`, or of the whole without them. `change` may edit the header. */
export function madeUp({ total = 60, top, verbose = false, change } = {}, index = 1, count = 1) {
  const [from, to] = [index - 1, index].map((end) => Math.floor((total * end) / count));
  const models = Array.from({ length: to - from }, (_, at) => from + at);
  const kept = top
    ? models.toSorted((first, second) => accuracy(second, 0) - accuracy(first, 0)).slice(0, top)
    : models;
  const header = {
    history: [{ command: 'search', args: [...(count > 1 ? ['--slice', `${index}/${count}`] : []), '--tie', 'h'] }],
    fingerprint: { data: 'd', scores: 's', folds: 'f' },
    settings: {
      orders: [1],
      folds: FOLDS,
      foldsGiven: false,
      seed: 1,
      tie: 'h',
      permutations: PERMUTATIONS,
      thin: 1,
      top,
      thresholds: {},
      verbose,
    },
    study: {
      design: 'cc',
      response: 'status',
      regression: 'linear',
      covariates: [],
      conditions: [],
      people: 20,
      snps: total,
      factors: [],
      background: [],
      crossed: [],
      informativeMissing: 0,
    },
    models: [String(total)],
    coverage: [{ first: index, last: index, of: count }],
  };
  change?.(header);
  const rows = kept.map((model, rank) => rowOf(model, verbose || (top && rank < 100)));
  return bytesOf({ header, rows: [rows], trailer: () => trailerOf(models) });
}

/** Merges streams named a, b, c… and returns the bytes. */
export async function merged(streams, options = {}, log = recordingLog()) {
  const sources = (await Promise.all(streams)).map((bytes, at) => ({
    ...sourceOf(bytes),
    name: 'abcdefgh'[at] ?? `${at}`,
  }));
  return bytesOf(await merge(sources, options, log));
}

/** 1, 2 … count. */
export function upTo(count) {
  return Array.from({ length: count }, (_, at) => at + 1);
}
