import { join } from 'node:path';
import { expect } from 'chai';
import { rowOf, saveResults } from '../support/reports.js';
import { fails, scratch, succeeds } from '../support/shell.js';

describe('gmdr info', () => {
  let folder;
  before(async () => {
    folder = scratch('reference');
    await succeeds('gmdr load --bfile families | tee loaded.gmdr | gmdr score --pii --seed 7 > scored.gmdr', folder);
    const rows = [rowOf([0, 1]), rowOf([0, 2])];
    const part = { coverage: [{ first: 2, last: 3, of: 5 }], models: ['90071992547409931'] };
    await saveResults(join(folder, 'part.gmdr'), { rows, ...part });
    await saveResults(join(folder, 'whole.gmdr'), { rows });
  });

  it('says what a dataset holds and what made it', async () => {
    const { stdout } = await succeeds('gmdr info scored.gmdr', folder);
    expect(stdout).to.match(/^kind +dataset\nversion +1\npeople +635\nSNPs +10\n/);
    expect(stdout).to.match(/^scores +status \(linear\), 265 people, --pii$/m);
    expect(stdout).to.match(/^history +gmdr load --bfile families\n +gmdr score --pii --seed 7\n$/m);
  });

  it('prints JSON, from standard input too', async () => {
    expect(JSON.parse((await succeeds('gmdr info --json < loaded.gmdr', folder)).stdout)).to.deep.equal({
      ...{ kind: 'dataset', version: 1, people: 635, removed: 0, snps: 10, groups: [] },
      history: ['gmdr load --bfile families'],
    });
  });

  it('counts the rows and models of results exactly, and says when they are incomplete', async () => {
    const { stdout } = await succeeds('gmdr info part.gmdr', folder);
    expect(stdout).to.match(/^order 2 +45 of 90,071,992,547,409,931 models searched$/m);
    expect(stdout).to.match(/^coverage +INCOMPLETE: only slices 2-3\/5\nrows +2$/m);
    const whole = JSON.parse((await succeeds('gmdr info whole.gmdr --json', folder)).stdout);
    expect(whole).to.deep.include({ kind: 'results', complete: true, rows: 2, searched: ['45'] });
  });

  const REFUSALS = {
    'head -c -1 scored.gmdr | gmdr info': /^gmdr info: error: standard input is cut short/,
    'gmdr info families.bed': /families\.bed is not a gmdr stream; .* `gmdr load`/,
    'gmdr info none.gmdr': /cannot read none\.gmdr: no such file/,
  };
  for (const [command, message] of Object.entries(REFUSALS)) {
    it(`prints nothing and fails for ${command}`, async () => {
      expect((await fails(command, folder, 1, message)).stdout).to.equal('');
    });
  }
});
