// Other people's files, which the repository cannot hold. GMDR_PUBLIC_DATA names their folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { load } from '../../dist/stages/load.js';
import { spelled } from '../support/input-files.js';
import { parseTsv, succeeds } from '../support/shell.js';
import { recordingLog, unpack } from '../support/streams.js';

if (!process.env.GMDR_PUBLIC_DATA) throw new Error('set GMDR_PUBLIC_DATA to the folder of public files');
const DATA = resolve(process.env.GMDR_PUBLIC_DATA);

async function loaded(folder, files, people, snps) {
  const log = recordingLog();
  const options = Object.fromEntries(Object.entries(files).map(([flag, name]) => [flag, join(DATA, folder, name)]));
  const dataset = await unpack(await load(options, log));
  expect([dataset.people.length, dataset.snps.length]).to.deep.equal([people, snps]);
  return { ...dataset, warnings: log.warnings.join('\n') };
}

const linesOf = (path) => readFileSync(join(DATA, path), 'utf8').trim().split(/\r?\n/);

describe('public files', () => {
  it('gmdr-example gives the numbers of GMDR 1.0', async () => {
    await loaded('gmdr-example', { bfile: 'example' }, 1200, 15);
    const expected = linesOf('gmdr-example/order2.int').slice(1);
    for (const response of ['', '--pheno example.phe --response 0']) {
      const command = `gmdr load --bfile example | gmdr score ${response} | gmdr search --order 2 --folds order2.folds | gmdr report`;
      const rows = parseTsv((await succeeds(command, join(DATA, 'gmdr-example'))).stdout);
      expect([rows.length, expected.length]).to.deep.equal([105, 105]);
      rows.forEach((row, at) => {
        const [model, n, vc, vx, vt, test, , , , train] = expected[at].split(/[,;()\s]+/);
        expect([row.model, row.n]).to.deep.equal([model.replace('-', ','), Number(n)]);
        for (const [name, printed] of Object.entries({ vc, vx, vt, test, train })) {
          expect(row[name], `${name} of ${model}`).to.be.closeTo(Number(printed), 0.0000505);
        }
      });
    }
  });

  it('bedmatrix-dummy holds the genotypes of its text twin', async () => {
    const { snps, genotypes } = await loaded('bedmatrix-dummy', { bfile: 'example' }, 50, 1000);
    const [names, ...rows] = linesOf('bedmatrix-dummy/example.raw').map((line) => line.split(' ').slice(6));
    const ours = snps.map(({ name, allele1 }, at) =>
      genotypes[at].map((copies) =>
        copies === null ? 'NA' : String(names[at] === `${name}_${allele1}` ? 2 - copies : copies),
      ),
    );
    expect(ours).to.deep.equal(names.map((_, at) => rows.map((row) => row[at])));
    expect(ours.flat()).to.include('NA');
  });

  it('fastlmm-mode0 is individual-major', async () => {
    const { people, genotypes } = await loaded('fastlmm-mode0', { bfile: 'smallmode0' }, 4, 3);
    expect(people.map(({ sex, status }) => sex + status)).to.deep.equal(['1red', '2red', '0blue', '0blue']);
    expect(genotypes).to.deep.equal([
      [1, 2, null, 2],
      [0, 2, null, 0],
      [2, 1, 0, 2],
    ]);
  });

  it('plinkio-compound loads like its twins', async () => {
    const forms = [{ bfile: 'crlf' }, { file: 'crlf' }, { file: 'crlf_compound' }];
    const [binary, ...texts] = await Promise.all(forms.map((files) => loaded('plinkio-compound', files, 4, 2)));
    for (const text of texts) expect([text.people, spelled(text)]).to.deep.equal([binary.people, spelled(binary)]);
  });

  it('pyplink-dupids keeps repeated names and allele 0', async () => {
    const plain = await loaded('pyplink-dupids', { bfile: 'test_data' }, 3, 10);
    const repeated = await loaded('pyplink-dupids', { bfile: 'test_data', bim: 'test_data_with_dup.bim' }, 3, 10);
    expect(repeated.genotypes).to.deep.equal(plain.genotypes);
    expect(repeated.snps.filter(({ name }) => name === 'rs4030303')).to.have.length(3);
    expect(plain.snps[2]).to.include({ allele1: '0', allele2: '0' });
  });

  it('smarter-halfmissing counts its half-missing calls', async () => {
    expect((await loaded('smarter-halfmissing', { file: 'plinktest' }, 2, 4)).warnings).to.equal('');
    const half = await loaded('smarter-halfmissing', { file: 'plinktest', ped: 'plinktest_half-missing.ped' }, 2, 4);
    expect(spelled(half).flat()).to.deep.equal([null, 'A/A', 'A/G', null, null, 'G/G', null, null]);
    expect(half.warnings).to.match(/3 half-missing calls/);
  });

  it('hail-chrcodes keeps its chromosome labels and the IID 0', async () => {
    const labels = { sex_mt_contigs: '1,23,24,25,26', skip_invalid_loci: 'chr0,chr1,chr1,chr1,chr1' };
    for (const [bfile, chromosomes] of Object.entries(labels)) {
      const { people, snps } = await loaded('hail-chrcodes', { bfile }, 1, 5);
      expect(snps.map(({ chromosome }) => chromosome).join()).to.equal(chromosomes);
      expect(people[0]).to.include({ iid: '0', father: '', mother: '' });
    }
  });

  it('hail-mendel takes its pedigree from the fam', async () => {
    const { people, snps, genotypes } = await loaded('hail-mendel', { vcf: 'mendel.vcf', fam: 'mendel.fam' }, 11, 30);
    expect(people[1]).to.include({ fid: 'Fam1', iid: 'Son1', father: 'Dad1', mother: 'Mom1', sex: 1 });
    expect(snps.every(({ name }) => name === '.')).to.equal(true);
    expect(snps.map(({ chromosome }) => chromosome)).to.include('X');
    expect(genotypes[0]).to.deep.equal([2, 1, 2, 0, 0, 2, 2, 2, 2, 2, 2]);
  });

  it('htsspecs-vcf gives its biallelic calls', async () => {
    const phased = await loaded('htsspecs-vcf', { vcf: 'passed_body_samples.vcf' }, 2, 2);
    const haploid = await loaded('htsspecs-vcf', { vcf: 'passed_ploidy_001.vcf' }, 2, 2);
    expect(spelled(phased).flat()).to.deep.equal(['C/C', 'C/T', 'C/T', 'C/T']);
    expect(spelled(haploid).flat()).to.deep.equal(['T/T', 'A/A', 'T/T', 'A/A']);
    for (const { warnings } of [phased, haploid]) expect(warnings).to.match(/2 multi-allelic records skipped/);
  });

  it('the four GAMETES tables give their planted SNPs', async () => {
    const tables = readdirSync(join(DATA, 'gametes')).filter((name) => name.endsWith('.gz'));
    expect(tables).to.have.length(4);
    for (const table of tables) {
      const { snps } = await loaded('gametes', { table }, 1600, 20);
      const planted = snps.map(({ name }) => name).filter((name) => /^(M\d+)?P/.test(name));
      const command = `gmdr load --table ${table} | gmdr score | gmdr search --order ${planted.length} | gmdr report --summary`;
      const [best] = parseTsv((await succeeds(command, join(DATA, 'gametes'))).stdout);
      expect(best.model, table).to.equal(planted.join());
    }
  });
});
