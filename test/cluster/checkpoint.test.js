import { rejects } from 'node:assert/strict';
import {
  appendFileSync,
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { between, forAll, makeStudy, recordOf } from '../support/search-studies.js';
import { startSearch } from '../support/searches.js';
import { scratch } from '../support/shell.js';
import { bytesOf } from '../support/slices.js';
import { recordingLog } from '../support/streams.js';

const study = makeStudy({ size: 120, snps: 50, scores: 'continuous', missing: 0.01, odd: true });

/** Reads a search for so many of its tasks, and then walks away. Says whether it came to its end. */
async function interrupted(options, tasks, log) {
  const { packed } = (await startSearch(study, options, log)).rows;
  for (let done = 0; done < tasks; done++) if ((await packed.next()).done) return true;
  await packed.return();
  return false;
}

describe('a checkpoint', () => {
  let folder, checkpoint;
  beforeEach(() => (checkpoint = join((folder = scratch()), 'scan.checkpoint')));

  it('gives the bytes of an unbroken search, wherever and however often it is broken, and is then removed', () => {
    const options = recordOf({
      order: '1-2',
      rank: fc.constantFrom('test', 'accuracy', 'interaction'),
      top: fc.constantFrom(undefined, 3, 300),
      perm: fc.constantFrom(undefined, 2),
      thin: fc.constantFrom(undefined, 0.5),
      slice: fc.constantFrom(undefined, '1/2', '3/3'),
      test: fc.constantFrom(undefined, 0.5),
    });
    return forAll(15, options, fc.array(between(1, 6), { minLength: 1, maxLength: 3 }), async (chosen, breaks) => {
      for (const tasks of breaks) await interrupted({ ...chosen, checkpoint }, tasks);
      const log = recordingLog();
      const resuming = existsSync(checkpoint);
      const resumed = await bytesOf(await startSearch(study, { ...chosen, checkpoint }, log));
      expect(resumed.equals(await bytesOf(await startSearch(study, chosen)))).to.equal(true);
      expect(log.infos.some((line) => line.startsWith('continuing'))).to.equal(resuming);
      expect(readdirSync(folder)).to.eql([]);
    });
  });

  it('neither replaces nor removes a file that is named like its own', async () => {
    const [rows, draft] = [`${checkpoint}.rows`, `${checkpoint}.tmp`];
    for (const path of [rows, draft]) writeFileSync(path, 'my notes');
    await rejects(startSearch(study, { checkpoint }), /would replace .*scan.checkpoint.rows/);
    rmSync(rows);
    await interrupted({ order: '2', top: 3, checkpoint }, 1);
    writeFileSync(rows, 'my results');
    await bytesOf(await startSearch(study, { order: '2', top: 3, checkpoint }));
    expect([rows, draft].map((path) => readFileSync(path, 'utf8'))).to.eql(['my results', 'my notes']);
  });

  it('starts again over the rows of a checkpoint that was deleted', async () => {
    await interrupted({ order: '2', checkpoint }, 2);
    rmSync(checkpoint);
    await bytesOf(await startSearch(study, { order: '2', checkpoint }));
    expect(readdirSync(folder)).to.eql([]);
  });

  it('ignores rows written after its last save', async () => {
    await interrupted({ order: '2', checkpoint }, 1);
    appendFileSync(`${checkpoint}.rows`, Buffer.alloc(100_000, 7));
    await interrupted({ order: '2', checkpoint }, 2);
    const resumed = await bytesOf(await startSearch(study, { order: '2', checkpoint }));
    expect(resumed.equals(await bytesOf(await startSearch(study, { order: '2' })))).to.equal(true);
  });

  it('keeps the permissions that it is given', async () => {
    await interrupted({ order: '2', checkpoint }, 1);
    chmodSync(checkpoint, 0o600);
    await interrupted({ order: '2', checkpoint }, 2);
    expect(statSync(checkpoint).mode & 0o777).to.equal(0o600);
  });

  it('is refused by name, and kept, when it is of other settings, data or models', async () => {
    const options = { order: '2', top: 5, checkpoint };
    await interrupted(options, 1);
    const saved = readFileSync(checkpoint);
    const refused = (other, changes, message) =>
      rejects(startSearch(other, { ...options, ...changes }), { name: 'DataError', message });
    await refused(study, { top: 6 }, /scan.checkpoint has --top 5, but this search has --top 6; repeat the command/);
    await refused(study, { rank: 'accuracy' }, /scan.checkpoint has no --rank, but this search has --rank accuracy/);
    await refused(study, { slice: '1/2' }, /scan.checkpoint is of the whole search, not slice 1\/2/);
    await refused({ ...study, genotypes: study.genotypes.toReversed() }, {}, /scan.checkpoint has other genotypes/);
    expect(readFileSync(checkpoint).equals(saved)).to.equal(true);
  });

  for (const suffix of ['', '.rows']) {
    it(`is refused by name when FILE${suffix} is cut short or changed`, async () => {
      const [options, path] = [{ order: '2', checkpoint }, checkpoint + suffix];
      await interrupted(options, 1);
      const bytes = readFileSync(path);
      for (const at of [0, 5, 16, 20, bytes.length >> 1, bytes.length - 1]) {
        for (const damage of [bytes.subarray(0, at), bytes.with(at, bytes[at] ^ 1)]) {
          writeFileSync(path, damage);
          await rejects(startSearch(study, options), {
            name: 'DataError',
            message: /scan.checkpoint .*damaged.*delete it/,
          });
        }
      }
    });
  }

  it('is refused when its rows are gone', async () => {
    await interrupted({ order: '2', checkpoint }, 1);
    rmSync(`${checkpoint}.rows`);
    await rejects(startSearch(study, { order: '2', checkpoint }), /scan.checkpoint.rows is missing/);
  });

  it('fails before the work if it cannot be written, and never replaces another kind of file', async () => {
    await rejects(
      startSearch(study, { checkpoint: join(folder, 'absent/file') }),
      /cannot write the checkpoint .*absent/,
    );
    await rejects(startSearch(study, { checkpoint: folder }), /it is a directory/);
    writeFileSync(checkpoint, 'my notes');
    await rejects(startSearch(study, { checkpoint }), /is not a checkpoint/);
    expect(readFileSync(checkpoint, 'utf8')).to.equal('my notes');
  });

  it('warns, but lets the search go on, when its rows can no longer be written', async () => {
    const log = recordingLog();
    mkdirSync(`${checkpoint}.rows`);
    await interrupted({ order: '2', checkpoint }, 2, log);
    expect(log.warnings).to.have.length(1);
    expect(log.warnings[0]).to.match(/cannot update the checkpoint .* The search goes on/);
    rmSync(`${checkpoint}.rows`, { recursive: true });
    const resumed = await bytesOf(await startSearch(study, { order: '2', checkpoint }));
    expect(resumed.equals(await bytesOf(await startSearch(study, { order: '2' })))).to.equal(true);
  });
});
