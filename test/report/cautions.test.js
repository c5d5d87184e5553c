import { expect } from 'chai';
import { reported, rowOf, snpVariable, won } from '../support/reports.js';

const ROW = rowOf([1, 2]);
const RESULTS = { rows: [ROW], orders: [{ order: 2, winners: [won(ROW)], maxima: [0.5] }] };
const SHORTFALLS = {
  'a slice': [{ coverage: [{ first: 2, last: 2, of: 5 }] }, /incomplete: they cover only slice 2\/5/],
  'a partial merge': [
    {
      coverage: [
        { first: 1, last: 2, of: 5 },
        { first: 4, last: 4, of: 5 },
      ],
    },
    /incomplete: they cover only slices 1-2\/5, 4\/5/,
  ],
  'a thinned search': [{ settings: { thin: 0.1 }, models: ['450'] }, /thinned .* to 45 of 450 models/],
};
const WARNED = [{}, { summary: true }, { thresholds: true }, { format: 'int' }, { format: 'svg' }];
const WRITTEN = [
  { format: 'table' },
  { format: 'table', summary: true },
  { format: 'table', thresholds: true },
  { format: 'json' },
  { format: 'html' },
];

describe('a report of less than the whole search', () => {
  for (const [kind, [changes, note]] of Object.entries(SHORTFALLS)) {
    it(`says so of ${kind}, in every format`, async () => {
      const results = { ...RESULTS, ...changes };
      for (const options of WARNED) expect((await reported(results, options)).warnings.join()).to.match(note);
      for (const options of WRITTEN) {
        expect((await reported(results, options)).text.replace(/<\/?code>/g, '')).to.match(note);
      }
      expect((await reported(results, { format: 'svg' })).text).to.include('incomplete search');
      expect(JSON.parse((await reported(results, { format: 'json' })).text).complete).to.equal(false);
    });
  }

  it('is the only one that says so', async () => {
    for (const options of [...WARNED, ...WRITTEN]) {
      const { text, warnings } = await reported({ ...RESULTS, coverage: [{ first: 1, last: 5, of: 5 }] }, options);
      expect(text + warnings.join()).not.to.match(/incomplete|thinned/);
    }
  });
});

describe("the summary's cautions", () => {
  const told = async (results) => (await reported(results, { summary: true })).infos.join('\n');

  it('follow the design', async () => {
    const under = (design) => told({ ...RESULTS, study: { design } });
    for (const design of ['cc', 'ui', 'uii']) expect(await under(design)).to.include(`--${design} does not resist`);
    expect(await under('pii')).to.match(/inflates the accuracies.*judge by p/);
    expect(await under('pi')).not.to.match(/structure/);
  });

  it('speak of main effects only above order 1, and of few permutations only when there are some', async () => {
    expect(await told(RESULTS))
      .to.match(/not interaction/)
      .and.match(/only 1 permutation:/);
    expect(await told({ rows: [rowOf([1])] }))
      .to.match(/biased upward.*--perm/)
      .and.not.match(/not interaction|unreliable|Missing/);
  });

  it('name the SNPs of a best model whose missing calls follow the trait', async () => {
    const rows = [rowOf([1, snpVariable(2, 'rs2', { informativeMissing: true })])];
    expect(await told({ rows, study: { informativeMissing: 3 } })).to.match(/at 3 SNPs.*best models include rs2\./);
  });
});
