import { expect } from 'chai';
import { refusal, reported, rowOf, rowWithCells, snpVariable, won } from '../support/reports.js';
import { parseTsv } from '../support/shell.js';

const permuted = (p) => ({ mean: 0.5, sd: 0.02, p, atLeast: 0 });
const ROWS = [
  rowOf([1, 2], { train: 0.6, test: 0.52, vc: 0.03, permuted: permuted(0.05) }),
  rowOf([1, 3], { train: 0.7, test: 2 / 3, vc: 0.01, vx: 123.456, permuted: permuted(1.2e-9) }),
  rowOf([2, 10], { train: 0.55, test: 0.55, vc: 0.02, permuted: permuted(NaN) }),
];
const RESULTS = { rows: ROWS, orders: [{ order: 2, winners: [won(ROWS[1])], maxima: [0.6, 0.5, 0.55] }] };

async function models(options, results = RESULTS) {
  return parseTsv((await reported(results, options)).text).map(({ model }) => model);
}

describe('TSV', () => {
  it('has fixed columns, 8 significant digits and NA', async () => {
    expect((await reported(RESULTS)).text.replaceAll('\t', '|').split('\n')).to.deep.equal([
      'order|model|n|train|test|cvc|vc|vx|vt|null_mean|null_sd|p|p_perm|p_fwer',
      '2|rs1,rs2|100|0.6|0.52|0|0.03|1|25|0.5|0.02|0.05|0.25|0.75',
      '2|rs1,rs3|100|0.7|0.66666667|1|0.01|123.456|25|0.5|0.02|1.2e-9|0.25|0.25',
      '2|rs2,rs10|100|0.55|0.55|0|0.02|1|25|0.5|0.02|NA|0.25|0.75',
      '',
    ]);
  });

  it('loses no row across frames, batches and chunks', async () => {
    const rows = Array.from({ length: 20_000 }, (_, at) => rowOf([at % 7, 10 + at], { n: at }));
    const printed = parseTsv((await reported({ rows })).text).map(({ model, n }) => `${model} ${n}`);
    expect(printed.join()).to.equal(rows.map((_, at) => `rs${at % 7},rs${10 + at} ${at}`).join());
  });

  const GUARDED = [
    ['=SUM(A1)', "'=SUM(A1)"],
    ['+1', "'+1"],
    ['-2+3', "'-2+3"],
    ['@cmd', "'@cmd"],
    [' =1', "' =1"],
    ['"=1"', `'"=1"`],
    ['a\tb\n=c', 'a\\u0009b\\u000a=c'],
    ['exm-rs1=é', 'exm-rs1=é'],
  ];
  for (const [name, shown] of GUARDED) {
    it(`keeps the name ${JSON.stringify(name)} as text`, async () => {
      const results = { rows: [rowOf([snpVariable(0, name)])] };
      for (const summary of [false, true]) expect(await models({ summary }, results)).to.deep.equal([shown]);
    });
  }
});

describe('the aligned table', () => {
  it('lines up names and decimal points', async () => {
    const { text } = await reported({ rows: ROWS }, { format: 'table' });
    expect(text.split('\n')).to.deep.equal([
      'order  model       n  train  test        cvc  vc    vx       vt',
      '    2  rs1,rs2   100  0.6    0.52          3  0.03    1      25',
      '    2  rs1,rs3   100  0.7    0.66666667    0  0.01  123.456  25',
      '    2  rs2,rs10  100  0.55   0.55          0  0.02    1      25',
      '',
    ]);
  });

  it('lets no name drive the terminal', async () => {
    const name = '\x1b[2J\x9b1m';
    const results = {
      rows: [rowOf([snpVariable(0, name, { informativeMissing: true })])],
      study: { informativeMissing: 1 },
    };
    const { text } = await reported(results, { format: 'table', summary: true });
    expect(text)
      .to.include('\\u001b[2J\\u009b1m')
      .and.not.match(/[^\P{Cc}\n]/u);
  });
});

describe('JSON', () => {
  it('holds the columns of the TSV, with null for no value', async () => {
    const { rows, complete, study } = JSON.parse((await reported(RESULTS, { format: 'json' })).text);
    expect(rows).to.have.length(3);
    expect(rows[2]).to.deep.equal({ ...parseTsv((await reported(RESULTS)).text)[2], model: ['rs2', 'rs10'], p: null });
    expect([complete, study.people]).to.deep.equal([true, 100]);
  });

  it('names the levels of each cell', async () => {
    const { rows } = JSON.parse((await reported({ rows: [rowWithCells([1, 2])] }, { format: 'json' })).text);
    expect(rows[0].cells[1]).to.deep.include({
      levels: ['AA', 'AG'],
      risk: 'high',
      positiveSum: 24,
      negativePeople: 6,
    });
    expect(rows[0].variables[1]).to.include({ name: 'rs2', position: 2000 });
  });

  it('is valid without rows, and gives the summary or the maxima alone', async () => {
    const json = async (options) => JSON.parse((await reported(RESULTS, { format: 'json', ...options })).text);
    expect((await json({ test: 0.99 })).rows).to.deep.equal([]);
    expect(await json({ summary: true })).not.to.have.property('rows');
    expect((await json({ thresholds: true })).summary[0].maxima).to.deep.equal([0.5, 0.55, 0.6]);
  });
});

describe('output thresholds', () => {
  const KEPT = [
    [{ train: 0.6 }, ['rs1,rs3']],
    [{ test: 0.52 }, ['rs1,rs3', 'rs2,rs10']],
    [{ vc: 0.01 }, ['rs1,rs2', 'rs2,rs10']],
    [{ p: 0.05 }, ['rs1,rs2', 'rs1,rs3']],
    [{ p: 0.05, vc: 0.01 }, ['rs1,rs2']],
  ];
  for (const [options, kept] of KEPT) {
    it(`${JSON.stringify(options)} keeps ${kept.join(' and ')}`, async () => {
      expect(await models(options)).to.deep.equal(kept);
    });
  }

  it('warn when the search was stricter, or when no list is shown', async () => {
    const results = { ...RESULTS, settings: { thresholds: { test: 0.51, p: 0.1 } } };
    expect((await reported(results, { test: 0.51, p: 0.05 })).warnings).to.deep.equal([]);
    expect((await reported(results, { test: 0.5, p: 0.2 })).warnings.join()).to.match(
      /--test 0.5 cannot.*--p 0.2 cannot/,
    );
    const { text, warnings } = await reported(RESULTS, { summary: true, test: 0.9 });
    expect(text).to.include('rs1,rs3');
    expect(warnings.join()).to.match(/--test has no effect/);
  });
});

describe('--model', () => {
  it('finds a model by its names in any order', async () => {
    expect(await models({ model: 'rs10, rs2' })).to.deep.equal(['rs2,rs10']);
  });

  it("finds a fold's winner that was not reported, and names that hold commas", async () => {
    const orders = [{ order: 2, winners: [won(rowOf([snpVariable(0, '6:1,200'), 4]))] }];
    expect(await models({ model: 'rs4,6:1,200' }, { rows: [], orders })).to.deep.equal(['6:1,200,rs4']);
  });
});

describe('refusals', () => {
  const REFUSED = [
    [{ test: 55 }, 'UsageError', /--test takes a number from 0 to 1, not 55/],
    [{ p: 0.05 }, 'UsageError', /--p needs.*--perm/],
    [{ thresholds: true }, 'UsageError', /--thresholds needs.*--perm/],
    [{ summary: true, model: 'rs1' }, 'UsageError', /--summary and --model/],
    [{ summary: true, format: 'svg' }, 'UsageError', /--summary does not come as svg.*tsv, table, json/],
    [{ format: 'pdf' }, 'UsageError', /--format takes one of.*"pdf"/],
    [{ model: 'rs1' }, 'DataError', /no model rs1:.*gmdr filter --snp rs1/],
    [{ model: 'rs1,rs3', format: 'svg' }, 'DataError', /no cell table for rs1,rs3.*--verbose/],
  ];
  for (const [options, name, message] of REFUSED) {
    it(`refuses ${JSON.stringify(options)}`, async () => {
      const error = await refusal({ rows: ROWS }, options);
      expect(error.message).to.match(message);
      expect(error.name).to.equal(name);
    });
  }
});
