import { expect } from 'chai';
import { pValue } from '../../dist/report/figures/words.js';
import { parsed, textsOf } from '../support/pages.js';
import { rankedBy, rowOf, rowWithCells, snpVariable, won } from '../support/reports.js';

const HTML = { format: 'html' };
/** 99 permutations, from 0.500 to 0.598. */
const MAXIMA = Array.from({ length: 99 }, (_, at) => 0.5 + at / 1000);

/** Results under the default rank, of 45 models an order. Each model is [variables, test, −log10 of p_interaction]. */
function searched(models, { maxima = MAXIMA, ...changes } = {}) {
  const rows = models.map(([variables, test]) => rowWithCells(variables, { test }));
  const orders = [...new Set(models.map(([{ length }]) => length))].map((order) => ({
    order,
    maxima,
    winners: [won(rows.find(({ variables }) => variables.length === order))],
    leaders: models
      .filter(([{ length }]) => length === order)
      .map(([model, value, negLog10P]) => ({ model, value, df: 4, negLog10P })),
  }));
  return { rows, orders, settings: { top: 100 }, ...changes };
}

const finding = async (results) => textsOf(await parsed(results, HTML), '#finding p').join(' ');
const interacting = (negLog10P, changes) =>
  rankedBy('interaction', [rowWithCells([1, 2], { df: 4, negLog10P })], changes);

describe('the finding that opens the page', () => {
  it('is an interaction, with its corrected p, when the model is more than its parts', async () => {
    expect(await finding(searched([[[1, 2], 0.7, 8]])))
      .to.match(
        /^rs1 and rs2 interact in their effect on status \(p = 4.5 × 10⁻⁷ after Bonferroni correction for 45 pairs/,
      )
      .and.include('is more than its parts')
      .and.include('association is significant too (p = 0.010');
    expect(await finding(interacting(8))).to.match(/^rs1 and rs2 interact .*4.5 × 10⁻⁷/);
    expect(await finding(interacting(8, { maxima: MAXIMA }))).to.include(
      'p = 0.010 after correction for 45 pairs, the least',
    );
  });

  it('is only an association when the model is not', async () => {
    expect(await finding(searched([[[1, 2], 0.7, 0.5]])))
      .to.match(/^rs1 and rs2 together are associated with status \(p = 0.010/)
      .and.include('no sign that the model is more than its parts (interaction p = 0.32)');
    expect(await finding(searched([[[1, 2], 0.7, 2]]))).to.include(
      'not shown to be more than its parts: interaction p = 0.010 by itself, but p = 0.45 after',
    );
    const family = { rows: [rowOf([1, 2], { test: 0.7 })], study: { design: 'pii' } };
    const orders = [{ order: 2, winners: [won(family.rows[0])], maxima: MAXIMA }];
    expect(await finding({ ...family, orders })).to.include('more than its parts was not tested');
  });

  it('is that there is none', async () => {
    expect(await finding(searched([[[1, 2], 0.55, 0.5]]))).to.match(
      /^No significant association with status was found. The best pair, rs1 × rs2, could well be chance \(p = 0.50/,
    );
    expect(await finding(interacting(2))).to.match(/^No significant interaction affecting status was found.*p = 0.45/);
  });

  it('does not say so of an order that was never tested against chance', async () => {
    const models = [
      [[1], 0.6, 1],
      [[1, 2], 0.55, 1],
    ];
    expect(await finding(searched(models, { maxima: [] }))).to.match(
      /rs1 × rs2, but its association has not been tested.*no permutations/,
    );
    expect(await finding(searched(models, { maxima: MAXIMA.slice(0, 18) }))).to.include('too few permutations');
  });

  it('is hedged when it would not survive correction for the orders searched', async () => {
    expect(
      await finding(
        searched([
          [[1], 0.5, 0],
          [[1, 2], 0.55, 3],
        ]),
      ),
    )
      .to.match(/^rs1 and rs2 may interact .*p = 0.045/)
      .and.include('2 orders searched gives p = 0.090');
    expect(
      await finding(
        searched([
          [[1], 0.596, 0],
          [[1, 2], 0.55, 0],
        ]),
      ),
    ).to.match(/^rs1 may be associated .*p = 0.040/);
  });

  it('prefers an interaction further down the list, and names no model that only extends a finding', async () => {
    const models = [
      [[1], 0.7, 9],
      [[1, 2], 0.71, 0],
      [[3, 4], 0.65, 8],
      [[5, 6], 0.64, 7],
      [[5, 6, 7], 0.72, 0],
    ];
    expect(await finding(searched(models))).to.match(
      /^rs3 and rs4 interact .* has rs1 × rs2 instead.* Other significant interactions: rs5 × rs6. Also associated: rs1. Some of these lie/,
    );
  });

  it('names a separate finding before the near copies of the first, and points to --clump', async () => {
    const rows = [
      [1, 900],
      [2, 900],
      [3, 901],
      [1, 5000],
    ].map((pair, at) => rowWithCells(pair, { df: 4, negLog10P: 9 - at }));
    expect(await finding(rankedBy('interaction', rows))).to.match(
      /interactions: rs1 × rs5000, rs2 × rs900, rs3 × rs901. Some of these .* --clump 250 /,
    );
    expect(await finding(rankedBy('interaction', [rows[0], rows[3]]))).not.to.include('--clump');
  });

  it("leaves the backticks in a SNP's name", async () => {
    const page = await parsed({ rows: [rowWithCells([snpVariable(1, 'rs`14`x'), 2])] }, HTML);
    expect(textsOf(page, '.warning').join()).to.include('rs`14`x and rs2');
  });

  it('is the one SNP when the best pair only adds a passenger to it', async () => {
    const models = (test) => [
      [[1], test, 9],
      [[1, 2], 0.71, 0.5],
    ];
    expect(await finding(searched(models(0.7)))).to.match(/^rs1 is associated .* None of the best larger models/);
    expect(await finding(searched(models(0.5)))).to.match(/^rs1 and rs2 together are associated/);
  });

  it('says so when commands would take another model', async () => {
    const note = async (models) => textsOf(await parsed(searched(models), HTML), '#default-model').join();
    const best = [[1, 2], 0.71, 0];
    expect(await note([best, [[3, 4], 0.65, 8]])).to.match(/predict.* take rs1 × rs2, .* add --model rs3,rs4\.$/);
    expect(await note([best])).to.equal('');
  });

  it('comes with the warning of a model that rests on few people', async () => {
    const page = await parsed(searched([[[1, 900], 0.7, 8]], { study: { people: 400 } }), HTML);
    expect(textsOf(page, '.warning')).to.have.length(1);
    expect(textsOf(page, '#finding + .warning')[0]).to.include('rs1,rs900 rests on only 100 of the 400 people');
  });

  it('comes with the warning that its scores overstate an interaction', async () => {
    const page = await parsed(searched([[[1, 900], 0.7, 8]], { study: { regression: 'poisson' } }), HTML);
    expect(textsOf(page, '#finding + .warning')[0]).to.include('only multiply the rate');
    expect(textsOf(page, 'li').join()).not.to.include('only multiply the rate');
  });

  it('never rounds a p value across 0.05, or onto it', () => {
    expect([0.04975, 0.05, 0.05004, 0.031, 0.998].map(pValue)).to.deep.equal([
      '0.0498',
      '0.050',
      '0.05004',
      '0.031',
      '1',
    ]);
  });
});

describe('the page', () => {
  it('gives the finding, then its figure, and the settings last', async () => {
    const page = await parsed(searched([[[1, 900], 0.7, 8]]), HTML);
    expect(textsOf(page, 'h1 + #finding + .card svg > title')[0]).to.include('rs1 × rs900');
    expect(textsOf(page, 'h2').slice(-2)).to.deep.equal(['Methods', 'Settings']);
  });

  it('gives n, the places and the interaction test of the best model under each rank', async () => {
    const byTest = searched([[[1, 2], 0.7, 3]]);
    const byAccuracy = rankedBy('accuracy', [rowOf([1, 2], { accuracy: 0.6 })]);
    byAccuracy.orders[0].leaders = byTest.orders[0].leaders;
    for (const results of [byTest, byAccuracy, interacting(3)]) {
      const page = await parsed(results, HTML);
      const cells = textsOf(page, '#summary td');
      const summary = Object.fromEntries(textsOf(page, '#summary th code').map((name, at) => [name, cells[at]]));
      expect(summary).to.include({ n: '100', p_interaction: '0.0010', p_bonferroni: '0.045' });
      expect(textsOf(page, '#summary small')).to.deep.equal(['chr1:1,000 × chr1:2,000']);
    }
  });

  it('sets a p value in bold only if it is significant after correction', async () => {
    const bold = async (model) => textsOf(await parsed(searched([model]), HTML), '#summary .significant');
    expect(await bold([[1, 2], 0.7, 2])).to.deep.equal(['0.010']);
    expect(await bold([[1, 2], 0.55, 3])).to.deep.equal(['0.045']);
  });

  it('draws a second significant interaction too, and no other runner-up', async () => {
    const rows = [9, 8, 1].map((negLog10P, at) => rowWithCells([1, at + 2], { df: 4, negLog10P }));
    const page = await parsed(rankedBy('interaction', rows), HTML);
    expect(textsOf(page, 'h3').filter((heading) => heading.includes('×'))).to.deep.equal(['Order 2: rs1 × rs3']);
  });

  it('does not call pseudo-sibs controls', async () => {
    const study = { design: 'pi', regression: 'affected-only' };
    const page = await parsed({ rows: [rowWithCells([1, 2])], study }, HTML);
    expect(textsOf(page, 'details th').slice(2)).to.deep.equal(['People', 'Cases', 'Pseudo-sibs', 'Risk']);
  });

  it('gives no place to an unmapped SNP', async () => {
    const rows = [rowOf([snpVariable(1, 'a', { chromosome: '0' }), snpVariable(2, 'b', { chromosome: 'chrX' })])];
    expect(textsOf(await parsed({ rows }, HTML), '#summary small')).to.deep.equal(['no position × chrX:2,000']);
  });

  it('names the significant models in the permutation chart, and only counts the rest', async () => {
    const page = await parsed(searched([0.7, 0.596, 0.55, 0.54].map((test, at) => [[0, at + 1], test, 0])), HTML);
    expect(textsOf(page, '.charts text').filter((text) => /rs|next/.test(text))).to.deep.equal([
      'rs0 × rs1, p = 0.010',
      'rs0 × rs2, p = 0.040',
      'the next 2 models',
    ]);
  });

  it('cites the version that searched, and the papers of the method and the design', async () => {
    const papers = { cc: [], pi: ['83(4):457'], pii: ['4(3):295'], ui: ['133(2):139'], uii: ['133(2):139'] };
    for (const [design, own] of Object.entries(papers)) {
      const page = await parsed({ rows: [rowOf([1, 2])], study: { design }, gmdrVersion: '9.8.7' }, HTML);
      const references = textsOf(page, '#references li');
      expect(references.map((paper) => paper.match(/\d+\(\d\):\d+/)[0])).to.deep.equal(['80(6):1125', ...own]);
      const [methods] = textsOf(page, '#methods');
      expect(methods).to.include('gmdr 9.8.7');
      for (const paper of references) expect(methods).to.include(paper.replace(/ .*?\((\d{4})\).*/, ' et al. $1'));
    }
  });

  it('says in the methods how the scores were made, and on which scale they were tested', async () => {
    const methods = async (regression, ...args) => {
      const study = { regression, groups: { affected: 50, unaffected: 50 } };
      return textsOf(
        await parsed(interacting(8, { study, history: [{ command: 'score', args }] }), HTML),
        '#methods',
      )[0];
    };
    expect(await methods('logistic')).to.match(
      /residual of a logistic regression of status without.*the logistic scale/,
    );
    expect(await methods('cox', '--time', 'years')).to.match(/of status, with years as the time, .*the normal scores/);
    expect(await methods('offset', '--offset', '0.1')).to.include('status minus 0.1.');
  });

  it('lists the best 100 of each order, ties in search order, and stays small', async () => {
    const testOf = (at) => 0.4 + ((at * 7919) % 1000) / 5000;
    const pairs = Array.from({ length: 30_000 }, (_, at) => rowOf([0, 1 + at], { test: testOf(at) }));
    const results = { rows: [rowOf([0], { test: 0.1 }), ...pairs] };
    const page = await parsed(results, { format: 'html' });
    const best = pairs.toSorted((first, second) => second.test - first.test).slice(0, 100);
    const names = [...page.querySelectorAll('#models td:nth-child(2)')].map((cell) => cell.firstChild.data);
    expect(names).to.deep.equal([...best.map((row) => `rs0 × ${row.variables[1].name}`), 'rs0']);
    expect(page.toString()).to.include('out of 30,001 models').and.have.length.below(100_000);
  });

  it('draws the chosen model beside the best', async () => {
    const page = await parsed(
      { rows: [rowWithCells([1, 2]), rowWithCells([1, 3])] },
      { format: 'html', model: 'rs3,rs1' },
    );
    expect(textsOf(page, '.card svg > title').map((title) => title.slice(-9))).to.deep.equal([
      'rs1 × rs2',
      'rs1 × rs3',
    ]);
    expect(textsOf(page, 'h2')[0]).to.equal('Chosen model: rs1 × rs3');
  });

  it('marks both thresholds against the maxima', async () => {
    const row = rowOf([1, 2]);
    const maxima = Array.from({ length: 100 }, (_, at) => 0.5 + at / 1000);
    const page = await parsed({ rows: [row], orders: [{ order: 2, winners: [won(row)], maxima }] }, { format: 'html' });
    expect(textsOf(page, '.charts text')).to.include.members(['α = 0.05: 0.5950', 'α = 0.01: 0.5990']);
  });

  it('fills the methods paragraph in from the run', async () => {
    const study = {
      ...{ design: 'pii', response: 'asthma', regression: 'logistic', covariates: ['age', 'pc1'], conditions: ['rs9'] },
      ...{ people: 1200, factors: ['smoking'], groups: { affected: 500, unaffected: 700 } },
    };
    const orders = [1, 2].map((order) => ({ order, winners: Array(10).fill(undefined), maxima: Array(200).fill(0.5) }));
    const methods = async (changes) =>
      textsOf(await parsed({ rows: [], orders, study, ...changes }, { format: 'html' }), '#methods')[0];
    expect(await methods({ settings: { tie: 'l', seed: 7 } }))
      .to.include('1,200 people (500 affected, 700 unaffected)')
      .and.include('logistic regression of asthma on age, pc1 and the genotypes of rs9.')
      .and.include('All 90 models of orders 1 and 2 among 10 SNPs and the factor smoking')
      .and.include('exactly zero counted as low risk')
      .and.include('10-fold')
      .and.include('200 permutations, which shuffled the scores within sibships')
      .and.include('seed was 7');
    expect(await methods({ settings: { thin: 0.1 }, models: ['400', '500'] })).to.match(
      /Of 900 models.*random sample of 90/,
    );
  });
});
