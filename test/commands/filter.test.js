import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readDataset } from '../../dist/streams/dataset-codec.js';
import { fails, scratch, succeeds } from '../support/shell.js';
import { collect, sourceOf, unpack } from '../support/streams.js';

const datasetFrom = ({ bytes }) => readDataset(sourceOf(bytes));

describe('gmdr filter', () => {
  let folder;
  before(async () => {
    folder = scratch('reference');
    await succeeds('gmdr load --bfile gaps --out gaps.gmdr', folder);
  });

  it('works before and after score, and says what each flag removed', async () => {
    const result = await succeeds(
      'gmdr filter gaps.gmdr --snp rs1-rs6 -rs3 --male | gmdr score --quiet | gmdr filter --chr -1 --bgsnp rs1',
      folder,
    );
    const { snps, people, scoring, history } = await unpack(await datasetFrom(result));
    expect(snps.map(({ name }) => name)).to.eql(['rs1', 'rs4', 'rs5', 'rs6']);
    expect([people.length, scoring.members.length]).to.eql([249, 249]);
    expect(history[1]).to.eql({ command: 'filter', args: ['--male', '--snp', 'rs1-rs6', '-rs3'] });
    expect(result.stderr).to.contain('gmdr filter: --male removed 252 people, leaving 249\n');
    expect(result.stderr).to.contain('gmdr filter: excluding by --chr removed 1 SNP, leaving 4\n');
  });

  it('finds its input after a list of values and a switch', async () => {
    const { header } = await datasetFrom(await succeeds('gmdr filter --chr 1 2 --x gaps.gmdr', folder));
    expect(header.groups).to.eql(['chromosome 1', 'chromosome 2']);
  });

  it('fails the last stage, and leaves no file, when it removes everything', async () => {
    const command = 'gmdr filter gaps.gmdr --snp-missing 0 | gmdr score --out never.gmdr';
    await fails(command, folder, 1, /gmdr filter: error: --snp-missing 0 removed every SNP \(12\)/);
    expect(readdirSync(folder).filter((name) => name.includes('never'))).to.eql([]);
  });

  it('checks its flags before it reads', async () => {
    await fails('gmdr filter --maf 5', folder, 2, /--maf takes a number from 0 to 0.5/);
  });

  it('spools a dataset too large to hold, and cleans up', async () => {
    const [people, snps] = [4000, 10_000];
    const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
    // The first four people have no calls; the other bytes of a row tell which SNP it is.
    const row = (index) => Buffer.alloc(people / 4, [0x00, 0xaa, 0xff][index % 3]).fill(0x55, 0, 1);
    const rows = Array.from({ length: snps }, (_, index) => row(index));
    writeFileSync(
      join(folder, 'big.fam'),
      lines(people, (index) => `f${index} p 0 0 1 1`),
    );
    writeFileSync(
      join(folder, 'big.bim'),
      lines(snps, (index) => `1 rs${index} 0 ${index} A G`),
    );
    writeFileSync(join(folder, 'big.bed'), Buffer.concat([Buffer.of(0x6c, 0x1b, 1), ...rows]));
    mkdirSync(join(folder, 'spool'));
    const command = 'gmdr load --bfile big | gmdr filter --snp rs1-rs9999 --geno 0.5';
    const { blocks } = await datasetFrom(await succeeds(command, folder, { TMPDIR: 'spool' }));
    const actual = Buffer.concat((await collect(blocks)).map(({ genotypes }) => genotypes));
    expect(actual.equals(Buffer.concat(rows.slice(1).map((bytes) => bytes.subarray(1))))).to.equal(true);
    expect(readdirSync(join(folder, 'spool'))).to.eql([]);
    await fails(`export TMPDIR=absent; ${command}`, folder, 1, /cannot write a temporary file in absent \(TMPDIR\)/);
  });
});
