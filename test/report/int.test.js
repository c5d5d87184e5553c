import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cellOf, factorVariable, reported, rowOf, won } from '../support/reports.js';
import { FIXTURES } from '../support/shell.js';

const reference = (name) => readFileSync(join(FIXTURES, 'reference', name), 'utf8');

describe("GMDR 1.0's layout", () => {
  it('is reproduced under permutation, to the byte but for the digits of the thresholds', async () => {
    const row = (variables, vc, vx, test, mean, sd, p, train) =>
      rowOf(variables, { n: 603, vc, vx, vt: 146.52073, test, train, permuted: { mean, sd, p, atLeast: 0 } });
    const rows = [
      row([1, 2], 0.007798, 1.14262, 0.50501, 0.48112, 0.03149, 0.224091, 0.54879),
      row([1, 7], 0.003002, 0.43991, 0.47379, 0.49388, 0.02771, 0.766278, 0.53512),
      row([2, 7], 0.065564, 9.60648, 0.62961, 0.48152, 0.02638, 1.006801e-8, 0.62961),
    ];
    const maxima = reference('layout-perm.thres').trim().split('\n').map(Number).reverse();
    const results = { rows, orders: [{ order: 2, winners: [won(rows[2])], maxima }] };
    const shortened = (text) => text.replace(/0\.\d{9,}/g, (number) => String(Number(Number(number).toFixed(8))));
    expect((await reported(results, { format: 'int' })).text).to.equal(shortened(reference('layout-perm.int')));
    const { text } = await reported(results, { format: 'int', thresholds: true });
    expect(text).to.equal(shortened(reference('layout-perm.thres')));
  });

  it("puts each order's thresholds after its rows, even when it has none", async () => {
    const permuted = { mean: 0.5, sd: 0, p: NaN, atLeast: 0 };
    const orders = [1, 2, 3].map((order) => ({ order, winners: [], maxima: [order / 10] }));
    const { text } = await reported({ rows: [rowOf([1, 2], { permuted })], orders }, { format: 'int' });
    const thresholds = (value) => [0.05, 0.01].map((level) => `threshold at significance level ${level} = ${value}`);
    expect(text.split('\n').slice(1, -1)).to.deep.equal([
      ...thresholds(0.1),
      'rs1-rs2, 100, 0.0400(1.0000, 25.0000), 0.5500(0.5000, 0.0000, NAN), 0.6000;\t',
      ...thresholds(0.2),
      ...thresholds(0.3),
    ]);
  });

  it('has room for factors and unclassified cells under --verbose', async () => {
    const cells = [cellOf([0, 1], 3, 0), { ...cellOf([2, 0], 1, 1), risk: 'unclassified' }];
    const rows = [rowOf([1, factorVariable(5, 'smoking', ['no', 'yes'])], { cells })];
    const lines = (await reported({ rows, settings: { verbose: true } }, { format: 'int' })).text.split('\n');
    expect(lines[0]).to.equal(reference('cc-2.int').split('\n')[0]);
    expect(lines[1].split('\t')).to.deep.equal([
      'rs1-smoking, 100, 0.0400(1.0000, 25.0000), 0.5500(NaN, NaN, NAN), 0.6000;',
      'rs1, 1, 1000, A(0.25), smoking, NA, NA, NA;',
      'Geno:AA,yes, H, 1.50,3,0.00,0, Geno:GG,no, U, 0.50,1,-0.50,-1, ',
    ]);
  });
});
