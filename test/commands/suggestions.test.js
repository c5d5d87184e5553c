import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { fails, ROOT, scratch, succeeds } from '../support/shell.js';

describe('a mistyped command line', () => {
  const ADVICE = {
    'gmdr reprot': /^gmdr: error: there is no command "reprot"; did you mean report\?\n$/,
    'gmdr phenotypes': /there is no command "phenotypes"; see `gmdr --help`/,
    'gmdr info --jsno': /^gmdr info: error: there is no flag --jsno; did you mean --json\?\n$/,
    'gmdr load --bfiel=study': /there is no flag --bfiel; did you mean --bfile\?/,
    'gmdr filter --snp rs1 -rs2 --mav 0.1': /there is no flag --mav; did you mean --maf\?/,
    'gmdr load –bfile study': /there is no flag –bfile; did you mean --bfile\?/,
    'gmdr filter --mind 0.1': /there is no flag --mind; gmdr calls it --geno/,
    'gmdr info --mind 0.1': /there is no flag --mind; see `gmdr info --help`/,
    'gmdr load study': /say what study is, with --bfile, --file, --vcf or --table before it/,
    'gmdr --bfile study --covar covariates.txt':
      /not "covariates.txt"; for names, use --covarname, and for the file, --pheno/,
    'gmdr load --bfile study --out study.bed':
      /would hold a binary gmdr stream; name it FILE.gmdr, or pipe into `gmdr export`/,
    'gmdr search --out pairs.tsv': /would hold a binary gmdr stream; name it FILE.gmdr, or pipe into `gmdr report`/,
    'gmdr load --bfile study --maf 0.1': /there is no flag --maf; it is a flag of `gmdr filter`/,
    'gmdr jobs --mem 4G': /did you mean --memory\?/,
    'gmdr --bfile study --hwe 1e-6': /there is no flag --hwe; do that in PLINK first/,
    'gmdr --bfile study --1': /there is no flag --1; see `gmdr run --help`/,
    'gmdr -Xmx1g --bfile study': /-Xmx1g is an option of Java/,
    'gmdr report 1.gmdr 2.gmdr': /join slices first/,
    'gmdr report --out figure.pdf': /names a format that this command does not write; .* for a figure, .svg/,
    'gmdr export --scores --out scores.csv': /names a format that this command does not write; end it in .tsv/,
    'gmdr info --everything': /there is no flag --everything; see `gmdr info --help`/,
  };
  for (const [command, advice] of Object.entries(ADVICE)) {
    it(`gets advice: ${command}`, () => fails(command, ROOT, 2, advice));
  }
});

describe('short flags', () => {
  it('give the help and the version', async () => {
    const { stdout } = await succeeds('gmdr -v; gmdr -h; gmdr search -h', ROOT);
    expect(stdout).to.match(/^gmdr\/\d[^]*gmdr load --bfile study \|[^]*--order/);
  });
});

describe('an output that would replace an input', () => {
  let folder;
  before(async () => {
    folder = scratch();
    await succeeds(
      'gmdr simulate --snps 5 --pheno s.phe | gmdr export --bfile s; gmdr load --bfile s | gmdr score --out s.gmdr',
      folder,
    );
  });

  for (const [command, file, status] of [
    ['gmdr search s.gmdr --out ./s.gmdr', 's.gmdr', 2],
    ['gmdr filter --maf 0.3 --out=s.gmdr < s.gmdr', 's.gmdr', 2],
    ['gmdr score s.gmdr --pheno s.phe --covar 1 --out s.phe', 's.phe', 2],
    ['gmdr load --bfile s | gmdr filter --snp rs1 | gmdr export --bfile s', 's.bed', 2],
    ['gmdr --bfile s --out s', 's.gmdr', 1],
  ]) {
    it(`is refused: ${command}`, async () => {
      const before = readFileSync(join(folder, file));
      await fails(command, folder, status, /would replace/);
      expect(readFileSync(join(folder, file))).to.eql(before);
    });
  }
});
