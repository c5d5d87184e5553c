import { rejects } from 'node:assert/strict';
import { expect } from 'chai';
import { merge } from '../../dist/stages/merge.js';
import { readResults } from '../../dist/streams/results-codec.js';
import { bytesOf, madeUp, merged, upTo } from '../support/slices.js';
import { recordingLog, sourceOf } from '../support/streams.js';

const slices = (search, count, which = upTo(count)) => which.map((index) => madeUp(search, index, count));
const refused = (streams, message, options) => rejects(merged(streams, options), { name: 'DataError', message });
const expectWhole = async (bytes, search) => expect((await bytes).equals(await madeUp(search))).to.equal(true);

describe('merge', () => {
  for (const search of [
    {},
    { total: 3 },
    { total: 30_000 },
    { top: 4 },
    { total: 900, top: 150 },
    { total: 900, top: 150, verbose: true },
  ]) {
    it(`gives the bytes of the whole search for ${JSON.stringify(search)}`, async () => {
      await expectWhole(merged(slices(search, 5, [4, 1, 5, 3, 2])), search);
    });

    it(`merges partial merges again for ${JSON.stringify(search)}`, async () => {
      const partial = (which) => merged(slices(search, 6, which), { partial: true });
      await expectWhole(merged([partial([6, 2]), madeUp(search, 4, 6), partial([1, 3, 5])]), search);
    });
  }

  it('joins slices cut with different counts where they tile', async () => {
    await expectWhole(merged([madeUp({}, 3, 4), madeUp({}, 1, 2), ...slices({}, 12, [10, 11, 12])]), {});
  });

  it('keeps few parts open, however many partial merges interleave', async () => {
    const search = { total: 1000 };
    const parts = await Promise.all(
      upTo(50).map((at) => merged(slices(search, 100, [at, at + 50]), { partial: true })),
    );
    let [open, mostOpen] = [0, 0];
    const counting = (part) => ({
      ...sourceOf(),
      async *bytes() {
        mostOpen = Math.max(mostOpen, ++open);
        try {
          yield part;
        } finally {
          open--;
        }
      },
    });
    await expectWhole(bytesOf(await merge(parts.map(counting), {}, recordingLog())), search);
    expect(mostOpen).to.be.within(2, 16);
    expect(open).to.equal(0);
  });

  for (const rereadable of [true, false]) {
    it(`reads concatenated streams from a ${rereadable ? 'file' : 'pipe'}`, async () => {
      const [one, two, three, four, five] = await Promise.all(slices({}, 5));
      const sources = [[four, one], [three], [five, two]].map((streams) => ({
        ...sourceOf(Buffer.concat(streams)),
        rereadable,
      }));
      await expectWhole(bytesOf(await merge(sources, {}, recordingLog())), {});
    });
  }

  it('records the coverage of a partial merge, and warns of the gaps', async () => {
    const log = recordingLog();
    const { header } = await readResults(sourceOf(await merged(slices({}, 9, [5, 2, 1]), { partial: true }, log)));
    expect(header.coverage).to.deep.equal([
      { first: 1, last: 2, of: 9 },
      { first: 5, last: 5, of: 9 },
    ]);
    expect(header.history.at(-1)).to.deep.equal({ command: 'merge', args: ['--partial'] });
    expect(log.warnings).to.deep.equal(['the result is incomplete: missing slices 3-4/9, 6-9/9']);
  });

  it('lets paths and column names differ when the fingerprints agree', async () => {
    const change = (header) => {
      header.history.unshift({ command: 'load', args: ['--bfile', '/scratch/node7/study'] });
      header.study.response = 'renamed';
    };
    await expectWhole(merged([madeUp({ change }, 2, 2), madeUp({}, 1, 2)]), {});
  });

  it('lists what is missing', async () => {
    await refused(slices({}, 9, [2, 3, 7]), /^missing slices 1\/9, 4-6\/9, 8-9\/9; .*--partial/);
    await refused(slices({}, 3, [1, 3]), /^missing slice 2\/3;/);
    await refused([madeUp({}, 1, 2), madeUp({}, 3, 3)], /^missing slice 4\/6;/);
    await refused([], /nothing to merge/);
  });

  it('refuses repeats and overlaps, even with --partial', async () => {
    const options = { partial: true };
    await refused(slices({}, 3, [2, 1, 2]), /^slice 2\/3 is given twice, by a and by c/, options);
    await refused([madeUp({}, 2, 3), madeUp({}, 1, 2)], /^b \(slice 1\/2\) overlaps a \(slice 2\/3\)/, options);
    await refused([madeUp({}), madeUp({}, 2, 2)], /^a \(the whole search\) overlaps b \(slice 2\/2\)/, options);
    await refused([merged(slices({}, 5, [1, 3, 4]), options), madeUp({}, 4, 5)], /^a \(slices 3-4\/5\) overlaps b/);
  });

  it('refuses a slice cut at any byte, alone or followed by another', async () => {
    const [one, two] = await Promise.all(slices({ total: 2 }, 2));
    for (let length = 0; length < two.length; length++) {
      await refused([one, two.subarray(0, length)], /^b is (cut short|empty)/, { partial: true });
      if (length > 0) await refused([Buffer.concat([two.subarray(0, length), one])], /^a is /, { partial: true });
    }
  });

  for (const coverage of [[], [{ first: 2, last: 3, of: 2 }], [{ first: 1.5, last: 2, of: 2 }]]) {
    it(`refuses the coverage ${JSON.stringify(coverage)}`, () =>
      refused([madeUp({ change: (header) => (header.coverage = coverage) })], /^a is corrupt/));
  }

  const DIFFERENCES = [
    [{ settings: { orders: [1, 2] } }, '--order 1,2, but a has --order 1'],
    [{ settings: { folds: 10 } }, '--cv 10, but a has --cv 2'],
    [{ settings: { foldsGiven: true } }, '--folds, but a has no --folds'],
    [{ settings: { seed: 7 }, fingerprint: { folds: 'x' } }, '--seed 7, but a has --seed 1'],
    [{ settings: { tie: 'l' } }, '--tie l, but a has --tie h'],
    [{ settings: { permutations: 9 } }, '--perm 9, but a has --perm 3'],
    [{ settings: { thin: 0.5 } }, '--thin 0.5, but a has --thin 1'],
    [{ settings: { top: 5 } }, '--top 5, but a has no --top'],
    [{ settings: { verbose: true } }, '--verbose, but a has no --verbose'],
    ...['train', 'test', 'vc', 'p'].map((name) => [
      { settings: { thresholds: { [name]: 0 } } },
      `--${name} 0, but a has no --${name}`,
    ]),
    [{ study: { design: 'ui' } }, 'the design --ui, but a has the design --cc'],
    [{ study: { covariates: ['age'] }, fingerprint: { scores: 'x' } }, 'covariates age, but a has no covariates'],
    [{ study: { snps: 59 }, fingerprint: { data: 'x' } }, '59 SNPs, but a has 60 SNPs'],
    [{ fingerprint: { data: 'x' } }, 'other genotypes or SNP names than a'],
    [{ fingerprint: { scores: 'x' } }, 'other scores than a'],
    [{ fingerprint: { folds: 'x' } }, 'other folds than a'],
  ];
  for (const [changes, difference] of DIFFERENCES) {
    it(`refuses a slice that has ${difference}`, () => {
      const change = (header) =>
        Object.entries(changes).forEach(([part, fields]) => Object.assign(header[part], fields));
      const message = `b has ${difference}; slices must share their data and settings`;
      return refused([madeUp({}, 1, 2), madeUp({ change }, 2, 2)], message);
    });
  }

  it('refuses a file that is replaced between its two readings', async () => {
    const [one, two] = await Promise.all(slices({}, 2));
    for (const replacement of [one, await madeUp({ verbose: true }, 2, 2)]) {
      const versions = [two, replacement];
      const changing = { ...sourceOf(), bytes: () => sourceOf(versions.shift()).bytes() };
      await rejects(bytesOf(await merge([sourceOf(one), changing], {}, recordingLog())), /changed during the merge/);
    }
  });
});
