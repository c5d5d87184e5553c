import { fails, ROOT } from '../support/shell.js';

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
    'gmdr info --everything': /there is no flag --everything; see `gmdr info --help`/,
  };
  for (const [command, advice] of Object.entries(ADVICE)) {
    it(`gets advice: ${command}`, () => fails(command, ROOT, 2, advice));
  }
});
