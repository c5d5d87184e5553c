import { expect } from 'chai';
import fc from 'fast-check';
import { fairCoinUpperTail } from '../../dist/stats/binomial.js';
import { reported, rowOf, won } from '../support/reports.js';
import { parseTsv } from '../support/shell.js';

const PERMUTED = { mean: 0.5, sd: 0.02, p: 0.01, atLeast: 3 };

async function table(results, options) {
  return parseTsv((await reported(results, options)).text);
}

describe('standings across models', () => {
  it('counts the folds each model wins, telling apart models whose indexes have the same sum', async () => {
    const rows = [rowOf([1, 6]), rowOf([2, 5]), rowOf([3, 4])];
    const winners = [won(rows[1]), won(rows[0]), undefined, won(rows[1])];
    expect((await table({ rows, orders: [{ order: 2, winners }] })).map(({ cvc }) => cvc)).to.deep.equal([1, 2, 0]);
  });

  const BEST = {
    'the highest cvc, whatever the testing accuracy': [[0.9, 0.5, 0.5], [0, 1, 1], 'rs1'],
    'the highest testing accuracy among equal cvcs': [[0.5, 0.7, 0.6], [0, 1, 2], 'rs1'],
    'the first in search order when accuracies agree to 10 decimals': [[0.5, 0.6, 0.6 + 1e-13], [2, 1, 0], 'rs1'],
  };
  for (const [rule, [tests, winning, model]] of Object.entries(BEST)) {
    it(`takes for best ${rule}`, async () => {
      const winners = winning.map((index) => won(rowOf([index], { test: tests[index] })));
      const [best] = await table({ rows: [], orders: [{ order: 1, winners }] }, { summary: true });
      expect(best.model).to.equal(model);
    });
  }

  it("summarises the winners' own accuracies, counting one half as no win", async () => {
    const [first, second] = [rowOf([1, 2], { train: 0.7, test: 0.65 }), rowOf([1, 3])];
    const winners = [won(first, 0.7), won(second, 0.4), won(first, 0.5 + 1e-13), won(first, 0.6), won(second, 0.55)];
    const { text } = await reported({ rows: [], orders: [{ order: 2, winners }] }, { summary: true });
    expect(text).to.equal(
      'order\tmodel\ttrain\ttest\tcvc\tfolds\tselected_test\tsign_wins\tsign_p\n2\trs1,rs2\t0.7\t0.65\t3\t5\t0.55\t3\t0.5\n',
    );
  });

  it('leaves folds without a winner out of selected_test, and gives NA for an order without any', async () => {
    const orders = [
      { order: 1, winners: [won(rowOf([1], { permuted: PERMUTED }), 0.8), undefined], maxima: [0.5] },
      { order: 2, winners: [undefined, undefined], maxima: [NaN] },
    ];
    const lines = (await reported({ rows: [], orders }, { summary: true })).text.split('\n');
    expect(lines[1]).to.equal('1\trs1\t0.6\t0.55\t1\t2\t0.8\t1\t0.75\t0.01\t0.5');
    expect(lines[2]).to.equal('2\tNA\tNA\tNA\tNA\t2\tNA\tNA\tNA\tNA\tNA');
  });

  it('gives the sign test values that papers print', () => {
    expect([10, 9, 8, 0].map((wins) => 1024 * fairCoinUpperTail(wins, 10))).to.deep.equal([1, 11, 56, 1024]);
    expect(fairCoinUpperTail(500, 999)).to.be.closeTo(0.5, 1e-12);
  });

  it('derives p_perm, p_fwer and the thresholds as defined', async () => {
    const percent = fc.integer({ min: 45, max: 60 });
    const maxima = fc.array(fc.option(percent, { nil: NaN }), { minLength: 4, maxLength: 300, size: 'max' });
    const property = fc.asyncProperty(percent, maxima, async (test, percents) => {
      const row = rowOf([1], { test: test / 100 + 1e-13, permuted: PERMUTED });
      const results = {
        rows: [row],
        orders: [{ order: 1, winners: [won(row)], maxima: percents.map((each) => each / 100) }],
      };
      const { rows, summary } = JSON.parse((await reported(results, { format: 'json' })).text);
      const count = percents.length;
      expect(rows[0].p_perm).to.equal(4 / (count + 1));
      expect(rows[0].p_fwer).to.equal((1 + percents.filter((each) => each >= test).length) / (count + 1));
      expect(summary[0].p_fwer).to.equal(rows[0].p_fwer);
      const sorted = percents
        .toSorted((first, second) => (first || 0) - (second || 0))
        .map((each) => each / 100 || null);
      const at = (share) => sorted[Number((share * BigInt(count)) / 100n)];
      expect(summary[0].thresholds).to.deep.equal({ 0.05: at(95n), 0.01: at(99n) });
    });
    await fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it('prints the sorted maxima with one column for each order', async () => {
    const orders = [
      { order: 1, winners: [], maxima: [0.6, 0.52, 2 / 3] },
      { order: 2, winners: [], maxima: [0.7, NaN, 0.61] },
    ];
    const { text } = await reported({ rows: [], orders }, { thresholds: true });
    expect(text).to.equal('0.52\tNA\n0.6\t0.61\n0.66666667\t0.7\n');
  });
});
