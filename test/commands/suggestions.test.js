import { fails, ROOT } from '../support/shell.js';

describe('a mistyped command line', () => {
  const ADVICE = {
    'gmdr reprot': /^gmdr: error: there is no command "reprot"; did you mean report\?\n$/,
    'gmdr phenotypes': /there is no command "phenotypes"; see `gmdr --help`/,
    'gmdr info --jsno': /^gmdr info: error: there is no flag --jsno; did you mean --json\?\n$/,
    'gmdr load --bfiel=study': /there is no flag --bfiel; did you mean --bfile\?/,
    'gmdr filter --snp rs1 -rs2 --mav 0.1': /there is no flag --mav; did you mean --maf\?/,
    'gmdr load –bfile study': /there is no flag –bfile; did you mean --bfile\?/,
    'gmdr info --everything': /there is no flag --everything; see `gmdr info --help`/,
  };
  for (const [command, advice] of Object.entries(ADVICE)) {
    it(`gets advice: ${command}`, () => fails(command, ROOT, 2, advice));
  }
});
