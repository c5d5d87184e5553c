import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { readInt, startEach } from './support/int-files.js';
import { FIXTURES, parseTsv, scratch, succeeds } from './support/shell.js';

const reference = (name) => join(FIXTURES, 'reference', name);
const CASES = parseTsv(readFileSync(reference('cases.tsv'), 'utf8'));
const TOLERANCE = { int: 1e-4, tsv: 1e-6 };
// Two roundings to four decimals can differ by one in the last, which in binary may be a hair over 1e-4.
const BINARY_SLACK = 1e-12;

function expectRows(actual, expected, columns, tolerance) {
  expect(actual.map(({ model }) => model)).to.eql(expected.map(({ model }) => model));
  expected.forEach((row, index) => {
    for (const column of columns) {
      const allowed = tolerance * Math.max(1, Math.abs(row[column])) + BINARY_SLACK;
      expect(actual[index][column], `${column} of ${row.model}`).to.be.closeTo(row[column], allowed);
    }
  });
}

/** GMDR 1.0 lists cells in the order it met them. */
function withSortedCells(details) {
  const [loci, ...cells] = details.split('Geno:');
  return [loci, ...cells.sort()];
}

function expectLayout(actual, expected) {
  const fields = ({ permuted, details }) => [permuted === 'NaN, NaN, NAN', withSortedCells(details)];
  expect(actual.heading).to.equal(expected.heading);
  expect(actual.rows.map(fields)).to.eql(expected.rows.map(fields));
  expect(actual.thresholds.map(({ level }) => level)).to.eql(expected.thresholds.map(({ level }) => level));
}

describe('the reference results', () => {
  let folder, runs;
  before(() => {
    folder = scratch('reference');
    runs = startEach(CASES, ({ expected, flags }) =>
      succeeds(`gmdr ${flags} --out ${expected}.run >/dev/null; gmdr report ${expected}.run.gmdr`, folder),
    );
  });

  CASES.forEach(({ expected, flags, columns }, index) => {
    it(`${expected}: gmdr ${flags}`, async () => {
      const reported = parseTsv((await runs[index]).stdout);
      const compared = columns.split(' ');
      if (expected.endsWith('.tsv')) {
        return expectRows(reported, parseTsv(readFileSync(reference(expected), 'utf8')), compared, TOLERANCE.tsv);
      }
      const [written, wanted] = [join(folder, `${expected}.run.int`), reference(expected)].map(readInt);
      expectRows(reported, wanted.rows, compared, TOLERANCE.int);
      expectRows(written.rows, wanted.rows, compared, TOLERANCE.int);
      expectLayout(written, wanted);
    });
  });

  it('layout-perm: the .int and .thres files under --perm', async () => {
    const lines = (path) => readFileSync(path, 'utf8').split('\n');
    const wantedMaxima = lines(reference('layout-perm.thres'));
    const permutations = wantedMaxima.length - 1;
    await succeeds(`gmdr --bfile unrelated --ss --snp rs1 rs2 rs7 --order 2 --perm ${permutations} --out perm`, folder);
    const [written, wanted] = [join(folder, 'perm.int'), reference('layout-perm.int')].map(readInt);
    expectRows(written.rows, wanted.rows, ['n', 'vc', 'vx', 'vt'], TOLERANCE.int);
    expectLayout(written, wanted);
    const maxima = lines(join(folder, 'perm.thres'));
    const shape = (line) => line.replace(/^0\.\d+$/, 'accuracy');
    expect(maxima.map(shape)).to.eql(wantedMaxima.map(shape));
    const values = maxima.slice(0, -1).map(Number);
    expect(values).to.eql(values.toSorted((one, other) => one - other));
    const cutoffs = [0.95, 0.99].map((share) => values[Math.floor(share * permutations)]);
    expect(written.thresholds.map(({ value }) => value)).to.eql(cutoffs);
  });
});
