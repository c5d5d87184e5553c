// Needs Debian's r-base-core, r-cran-survival and r-cran-mass.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/stats/random.js';
import { expectAgreementWithR, phenotypeFile, readTsv, simulatedTraits, times, unrelated } from '../support/scoring.js';
import { FIXTURES, scratch, succeeds } from '../support/shell.js';

for (const size of [undefined, 61, 5000]) {
  describe(`scores against R, on ${size ? `${size} simulated people` : 'the fixture'}`, () => {
    let folder;
    before(async () => {
      folder = scratch('scores');
      if (size) {
        const file = phenotypeFile(unrelated(times(size, () => -9)), simulatedTraits(size, new Random(size, 0)));
        copyFileSync(file, join(folder, 'traits.phe'));
      }
      await succeeds('rm scores.tsv coefficients.tsv; Rscript scores.R traits.phe scores.tsv coefficients.tsv', folder);
    });

    for (const each of readTsv(join(FIXTURES, 'scores'), 'cases.tsv')) {
      it(`${each.case} is within 1e-6`, () => expectAgreementWithR(folder, each));
    }
  });
}
