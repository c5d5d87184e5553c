import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { exportPlink, exportScores } from '../../dist/stages/export.js';
import { load } from '../../dist/stages/load.js';
import { fails, parseTsv, scratch, succeeds } from '../support/shell.js';
import { collect, datasetOf, person, recordingLog, snp, unpack } from '../support/streams.js';

function studyOf(people, fields = {}) {
  return datasetOf({ people, snps: [snp('rs1')], genotypes: [people.map(() => 0)], ...fields });
}

async function exported(dataset) {
  const [root, log] = [join(scratch(), 'out'), recordingLog()];
  await exportPlink(dataset, root, log);
  return { ...(await unpack(await load({ bfile: root }, recordingLog()))), log };
}

describe('gmdr export --bfile', () => {
  it('writes files that load as the ones they came from', async () => {
    const folder = scratch('reference');
    await succeeds('gmdr load --bfile gaps | gmdr export --bfile copy', folder);
    const [original, copy] = await Promise.all(
      ['gaps', 'copy'].map(async (root) => unpack(await load({ bfile: join(folder, root) }, recordingLog()))),
    );
    expect(copy.genotypes).to.eql(original.genotypes);
    expect(copy.snps).to.eql(original.snps);
    expect(copy.people.map(({ fid, iid, sex }) => [fid, iid, sex])).to.eql(
      original.people.map(({ fid, iid, sex }) => [fid, iid, sex]),
    );
  });

  it('leaves out removed people, and still names them as parents', async () => {
    const people = [...'abcdef'].map((iid) => person(iid, { fid: 'F', removed: 'ad'.includes(iid) }));
    people[1].father = 'a';
    const genotypes = [
      [0, 1, 2, 0, null, 0],
      [1, 2, 2, 1, 0, 1],
    ];
    const copy = await exported(datasetOf({ people, snps: [snp('rs1'), snp('rs2')], genotypes }));
    expect(copy.people).to.eql(people.filter(({ removed }) => !removed));
    expect(copy.genotypes).to.eql([
      [1, 2, null, 0],
      [2, 2, 0, 1],
    ]);
  });

  for (const [written, expected] of [
    ['0 1 NA', '1 2 -9'],
    ['0 1 2.0 -9.0', '-9 1 2 -9'],
    ['0 1.5 -3e-2 x', '0.0 1.5 -0.03 -9'],
  ]) {
    it(`codes the statuses ${written} as ${expected}`, async () => {
      const { people } = await exported(studyOf(written.split(' ').map((status, at) => person(`p${at}`, { status }))));
      expect(people.map(({ status }) => status).join(' ')).to.equal(expected);
    });
  }

  it('writes spaces as _, keeps the links between relatives, and says so', async () => {
    const people = [person('the father', { fid: 'F 1' }), person('child', { fid: 'F 1', father: 'the father' })];
    const copy = await exported(studyOf(people, { snps: [snp('my\tsnp', { chromosome: 'contig7' })] }));
    expect(copy.people[1]).to.include({ fid: 'F_1', father: 'the_father' });
    expect(copy.people[0].iid).to.equal('the_father');
    expect(copy.snps[0].name).to.equal('my_snp');
    expect(copy.log.warnings.join()).to.match(/5 fields with _, such as "F 1" as F_1/);
    expect(copy.log.infos.join()).to.match(/--allow-extra-chr .* contig7/);
  });

  it('refuses IDs that PLINK would confuse or reject', async () => {
    const refusal = (ids) => exported(studyOf(ids.map((id) => person(id)))).catch(({ message }) => message);
    expect(await refusal(['a b', 'a_b'])).to.match(/would both be a_b a_b/);
    expect(await refusal(['0', '1'])).to.match(/refuses the IID 0/);
  });

  it('leaves earlier files alone, and adds none, when the stream is cut or a file cannot be written', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'out.fam'), 'earlier');
    mkdirSync(join(folder, 'other.fam'));
    await fails('gmdr simulate --snps 9000 | head -c 1500000 | gmdr export --bfile out', folder, 1, /cut short/);
    await fails('gmdr simulate | gmdr export --bfile other', folder, 1, /cannot write other.fam/);
    expect(readdirSync(folder)).to.have.members(['out.fam', 'other.fam']);
    expect(readFileSync(join(folder, 'out.fam'), 'utf8')).to.equal('earlier');
  });
});

describe('gmdr export --scores', () => {
  it('writes the residual of each person', async () => {
    const { stdout } = await succeeds(
      'gmdr simulate --cases 5 --controls 15 | gmdr score | gmdr export --scores',
      scratch(),
    );
    const rows = parseTsv(stdout);
    expect(rows).to.have.length(20);
    rows.forEach((row, at) => {
      expect(row).to.include({ FID: `P${at + 1}`, IID: `P${at + 1}` });
      expect(row.score).to.be.closeTo(at < 5 ? 0.75 : -0.25, 1e-12);
    });
  });

  it('lists only the analysis sample, with every digit, and guards IDs that a spreadsheet would run', async () => {
    const people = ['out', '=1+1', 'a b'].map((iid) => person(iid, { fid: 'F' }));
    const log = recordingLog();
    const scoring = { members: Int32Array.of(1, 2), scores: Float64Array.of(-1 / 3, 1e-9) };
    const text = (await collect(exportScores(studyOf(people, { scoring }), log))).join('');
    expect(text).to.equal("FID\tIID\tscore\nF\t'=1+1\t-0.3333333333333333\nF\ta b\t1e-9\n");
    expect(log.warnings.join()).to.match(/1 person .*: F =1\+1$/);
  });

  it('prints nothing from a stream that is cut after its scores', async () => {
    const { stdout } = await fails(
      'gmdr simulate | gmdr score | head -c -5 | gmdr export --scores',
      scratch(),
      1,
      /cut short/,
    );
    expect(stdout).to.equal('');
  });

  it('needs scores', async () => {
    await fails('gmdr simulate | gmdr export --scores', scratch(), 1, /no scores yet; pass it through `gmdr score`/);
  });
});

describe('gmdr export', () => {
  for (const [flags, message] of [
    ['', /give either --bfile ROOT or --scores/],
    ['--bfile x --scores', /give either/],
    ['--bfile x --out y', /leave out --out/],
  ]) {
    it(`refuses "${flags}"`, () => fails(`gmdr export ${flags}`, scratch(), 2, message));
  }
});
