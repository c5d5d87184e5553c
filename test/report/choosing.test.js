import { expect } from 'chai';
import fc from 'fast-check';
import { clump } from '../../dist/report/clumps.js';
import { cellOf, factorVariable, refusal, reported, rowOf, snpVariable, won } from '../support/reports.js';
import { parseTsv } from '../support/shell.js';

const table = async (results, options) => parseTsv((await reported(results, options)).text);
const models = async (results, options) => (await table(results, options)).map(({ model }) => model);
const at = (index, chromosome, position) => snpVariable(index, `rs${index}`, { chromosome, position });

describe('--fwer', () => {
  const rows = [0.7, 0.6, 0.5].map((test, index) => rowOf([index], { test }));
  const results = { rows, orders: [{ order: 1, winners: [won(rows[0])], maxima: [0.4, 0.55, 0.65] }] };

  it('keeps the models whose p_fwer is at most it', async () => {
    expect(await models(results, { fwer: 0.5 })).to.eql(['rs0', 'rs1']);
    expect(await models(results, { fwer: 0.49 })).to.eql(['rs0']);
  });

  it('warns when too few permutations put it out of reach', async () => {
    expect((await reported(results, { fwer: 0.25 })).warnings).to.eql([]);
    expect((await reported(results, { fwer: 0.05 })).warnings.join()).to.match(/3 permutations.*--perm 19/);
  });

  it('warns when --top ended the list before it did', async () => {
    const warned = async (fwer) => (await reported({ ...results, settings: { top: 3 } }, { fwer })).warnings.join();
    expect(await warned(0.75)).to.match(/order 1 that --top 3 kept passes --fwer 0.75.*larger --top/);
    expect(await warned(0.5)).to.equal('');
  });

  it('warns when a threshold of the search may have hidden a significant model', async () => {
    const { warnings } = await reported({ ...results, settings: { thresholds: { test: 0.45 } } }, { fwer: 0.5 });
    expect(warnings).to.eql(["the search's --test 0.45 may have left out models that pass --fwer 0.5"]);
  });

  it('is named to a user of --p, which corrects for nothing', async () => {
    expect((await reported(results, { p: 1e-6 })).infos.join()).to.match(/--p does not allow.*`--fwer 0.05` does/);
    expect((await reported(results, { p: 0.05, fwer: 0.5 })).infos).to.eql([]);
  });

  it('needs permutations and a probability', async () => {
    expect((await refusal({ rows }, { fwer: 0.05 })).message).to.match(/--fwer needs permutations/);
    expect((await refusal(results, { fwer: 5 })).message).to.match(/--fwer takes a number from 0 to 1/);
  });
});

describe('--clump', () => {
  it('keeps the best of each clump where it stood, and counts the rest', async () => {
    const [a, b, c] = [at(1, '1', 1000), at(2, '1', 11_000), at(3, '1', 11_001)];
    const [x, y] = [at(4, '2', 5000), at(5, '2', 6000)];
    const rows = [rowOf([a]), rowOf([a, x], { test: 0.6 }), rowOf([a, y], { test: 0.7 }), rowOf([b, x]), rowOf([c, y])];
    const { text, infos } = await reported({ rows }, { clump: 10 });
    expect(parseTsv(text).map(({ model, clumped }) => `${model} ${clumped}`)).to.eql([
      'rs1 0',
      'rs1,rs5 2',
      'rs3,rs5 0',
    ]);
    expect(infos).to.eql(['--clump 10 kept 3 of 5 models']);
  });

  it('says so when the SNPs have no positions', async () => {
    const { text, warnings } = await reported(
      { rows: [1, 2].map((index) => rowOf([at(index, '0', 0)])) },
      { clump: 9 },
    );
    expect(parseTsv(text)).to.have.length(2);
    expect(warnings.join()).to.include('no positions');
  });

  it('agrees with trying every pairing of every two models', async () => {
    const place = fc.tuple(fc.constantFrom('0', '1', '1', 'X', undefined), fc.integer({ min: 0, max: 12 }));
    const model = fc.tuple(fc.subarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 1, maxLength: 3 }), fc.nat(5));
    const places = fc.array(place, { minLength: 8, maxLength: 8 });
    const drawnModels = fc.array(model, { maxLength: 60, size: 'max' });
    const property = fc.asyncProperty(places, drawnModels, fc.nat(5), async (drawn, chosen, kb) => {
      const variables = drawn.map(([chromosome, step], index) =>
        chromosome ? at(index, chromosome, 1000 * step) : factorVariable(index, `f${index}`, ['a', 'b']),
      );
      const rows = chosen.map(([indexes, test]) =>
        rowOf(
          indexes.map((index) => variables[index]),
          { test },
        ),
      );
      const known = ({ locus }) => locus && locus.chromosome !== '0' && locus.position > 0;
      const near = (a, b) =>
        a === b ||
        (known(a) &&
          known(b) &&
          a.locus.chromosome === b.locus.chromosome &&
          Math.abs(a.locus.position - b.locus.position) <= 1000 * kb);
      const pairOff = ([first, ...rest], others) =>
        first ? others.some((other, i) => near(first, other) && pairOff(rest, others.toSpliced(i, 1))) : !others.length;
      const counts = new Map();
      for (const row of rows.toSorted((a, b) => b.test - a.test)) {
        const leader = [...counts.keys()].find((kept) => pairOff(kept.variables, row.variables));
        counts.set(leader ?? row, leader ? counts.get(leader) + 1 : 0);
      }
      const { others } = await clump([rows], ({ test }) => test, kb);
      expect([...others]).to.eql(rows.map((row) => counts.get(row) ?? -1));
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });

  it('refuses more models than it can hold', async () => {
    const batches = Array(1001).fill(Array(1000).fill(rowOf([1])));
    const error = await clump(batches, () => 0, 1).catch((thrown) => thrown);
    expect(error.message).to.match(/at most 1,000,000 models.*--top/);
  });
});

describe('--model with hyphens', () => {
  const named = (...names) => rowOf(names.map(([index, name]) => snpVariable(index, name)));

  it('takes the spelling of an .int file, in any order, among names that hold hyphens', async () => {
    const rows = [named([0, 'exm-1'], [3, 'AX-2']), named([1, 'exm-2'], [2, 'AX-1'])];
    expect(await models({ rows }, { model: 'AX-1-exm-2' })).to.eql(['exm-2,AX-1']);
  });

  it("prefers a SNP's own name to a pair that is spelt alike", async () => {
    const rows = [named([0, 'rs9']), named([5, 'rs1-rs3']), rowOf([1, 3])];
    expect(await models({ rows }, { model: 'rs1-rs3' })).to.eql(['rs1-rs3']);
    expect(await models({ rows }, { model: 'rs1,rs3' })).to.eql(['rs1,rs3']);
  });

  it('never advises the range that --snp would make of it', async () => {
    const rows = [rowOf([1, 2]), rowOf([1, 3])];
    for (const model of ['rs1-rs4', 'rs1 rs3']) {
      expect((await refusal({ rows }, { model })).message)
        .to.include('commas')
        .and.not.match(/--snp '?rs1|--order 1/);
    }
    expect((await refusal({ rows }, { model: 'rs1-rs3', cells: true })).message).to.match(/--snp rs1 rs3`.*--order 2/);
  });
});

describe('--cells', () => {
  const cells = [cellOf([0, 1], 30, 10), cellOf([2, 0], 15, 45)];
  const rows = [rowOf([1, factorVariable(2, '=dose', ['low', '+1'])], { cells })];
  const groups = { affected: 45, unaffected: 55 };
  const lines = async (study) =>
    (await reported({ rows, study }, { cells: true })).text.replaceAll('\t', '|').split('\n');

  it('counts the cases and controls of each cell, and keeps names as text', async () => {
    const counted = ["rs1|'=dose|people|cases|controls|risk", "AA|'+1|40|30|10|high", 'GG|low|60|15|45|low', ''];
    expect(await lines({ groups })).to.eql(counted);
    expect(await lines({ design: 'pi', regression: 'affected-only' })).to.eql(counted);
    const { text } = await reported({ rows, study: { groups } }, { cells: true, format: 'json', model: 'rs1,=dose' });
    expect(JSON.parse(text).rows[0].cells[1]).to.include({ cases: 15, controls: 45 });
  });

  const UNCOUNTED = {
    'a quantitative trait': {},
    'survival times': { groups, regression: 'cox' },
    'pseudo-sibs of controls': { groups, design: 'pi' },
    'scores whose signs are not the status': { groups, signIsStatus: false },
    'more positive scores than cases': { groups: { affected: 44, unaffected: 56 } },
  };
  for (const [kind, study] of Object.entries(UNCOUNTED)) {
    it(`gives the mean score for ${kind}`, async () => {
      expect((await lines(study)).slice(0, 2)).to.eql(["rs1|'=dose|people|mean_score|risk", "AA|'+1|40|0.25|high"]);
    });
  }

  it('says how to get the counts of a binary trait', async () => {
    const { infos } = await reported({ rows, study: { groups, signIsStatus: false } }, { cells: true });
    expect(infos.join()).to.include('--reg logistic');
  });

  it('goes with no other view, and with no figure', async () => {
    expect((await refusal({ rows }, { cells: true, summary: true })).message).to.match(/separate reports/);
    expect((await refusal({ rows }, { cells: true, format: 'svg' })).message).to.match(/--cells does not come as svg/);
  });
});
