import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { exportPlink } from '../../dist/stages/export.js';
import { scratch, succeeds } from '../support/shell.js';
import { datasetOf, person, recordingLog, snp } from '../support/streams.js';

/** PLINK's reading of an export: its log, and a row of fields for each person. */
async function readByPlink(people, genotypes) {
  const folder = scratch();
  const snps = genotypes.map((_, at) => snp(`snp ${at}`));
  await exportPlink(datasetOf({ people, snps, genotypes }), join(folder, 'out'), recordingLog());
  const { stdout } = await succeeds('plink1.9 --bfile out --keep-allele-order --recode A --out read', folder);
  return { log: stdout, rows: readFileSync(join(folder, 'read.raw'), 'utf8').trimEnd().split('\n').slice(1) };
}

describe('PLINK, on what gmdr export wrote', () => {
  it('reads the people, the 0/1 status and the calls that gmdr had', async () => {
    const people = [
      person('gone', { fid: 'F 1', sex: 2, removed: true }),
      person('the father', { fid: 'F 1', sex: 1, status: '0' }),
      person('child', { fid: 'F 1', father: 'the father', mother: 'gone', sex: 2, status: '1' }),
      person('#3', { sex: 1, status: 'NA' }),
    ];
    const { rows } = await readByPlink(people, [
      [1, 0, 1, 2],
      [0, null, 2, 0],
    ]);
    expect(rows).to.eql(['F_1 the_father 0 0 1 1 2 NA', 'F_1 child the_father gone 2 2 1 0', '_3 _3 0 0 1 -9 0 2']);
  });

  it('keeps a trait quantitative when a filter left only 0, 1 and 2', async () => {
    const people = ['0', '1', '2', '7.5'].map((status) =>
      person(`p${status}`, { sex: 1, status, removed: status > 2 }),
    );
    const { log, rows } = await readByPlink(people, [[0, 1, 2, 0]]);
    expect(log).to.include('Phenotype data is quantitative');
    expect(rows.map((row) => row.split(' ')[5])).to.eql(['0', '1', '2']);
  });

  it('finds no Mendel error in simulated families', async () => {
    const made = 'gmdr simulate --families 200 --children 3 --interaction 2 --fst 0.1 | gmdr export --bfile families';
    const { stdout } = await succeeds(`${made}; plink1.9 --bfile families --mendel`, scratch());
    expect(stdout)
      .to.match(/400 founders and 600 nonfounders/)
      .and.to.match(/ 0 Mendel errors/);
  });
});
