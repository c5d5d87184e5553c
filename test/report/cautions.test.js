import { expect } from 'chai';
import { factorVariable, rankedBy, reported, rowOf, snpVariable, won } from '../support/reports.js';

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

describe('a best model that rests on much less than the sample', () => {
  it('is warned of in every format', async () => {
    const results = { ...RESULTS, study: { people: 400 } };
    const note = /rs1,rs2 rests on only 100 of the 400 people/;
    for (const options of WARNED) expect((await reported(results, options)).warnings.join()).to.match(note);
    for (const options of WRITTEN.slice(0, -1)) expect((await reported(results, options)).text).to.match(note);
    expect(JSON.parse((await reported(results, { format: 'json' })).text).complete).to.equal(true);
  });

  it('has under three quarters of it, pseudo-sibs included', async () => {
    const warned = async (study) => /rests on/.test((await reported({ ...RESULTS, study })).warnings.join());
    const studies = [{ people: 133 }, { people: 134 }, { design: 'pi', people: 66 }, { design: 'pi', people: 67 }];
    expect(await Promise.all(studies.map(warned))).to.eql([false, true, false, true]);
  });
});

describe('a best model whose SNPs are neighbours', () => {
  const warned = async (locus, options = { summary: true }) => {
    const rows = [rowOf([snpVariable(1, 'rs1', { position: 1 }), snpVariable(2, 'rs2', locus)])];
    return (await reported({ rows }, options)).warnings.join();
  };

  it('is warned of within 250 kb, or within --clump', async () => {
    expect(await warned({ position: 250_001 })).to.match(/rs1 and rs2 \(250 kb apart\) are neighbours/);
    expect(await warned({ position: 900_001 }, { clump: 1000 })).to.match(/900 kb apart/);
  });

  it('is not, further apart, on another chromosome or at no known place', async () => {
    for (const locus of [{ position: 250_002 }, { chromosome: '2' }, { position: 0 }]) {
      expect(await warned(locus)).to.equal('');
    }
  });
});

const told = async (results) => (await reported(results, { summary: true })).infos.join('\n');

describe('a variable in most of the top models', () => {
  /** Twenty pairs of 100 SNPs, the first `holding` of them with the variable. */
  function top(holding, study = {}, variable = 99) {
    const rows = Array.from({ length: 20 }, (_, at) => rowOf([at, at < holding ? variable : 50 + at]));
    const history = [
      { command: 'score', args: ['--condition', 'rs7', '--pheno', 'a b.phe'] },
      { command: 'search', args: ['--order', '2', '--p', '0.1', '--slice', '1/2', '--top', '20'] },
    ];
    return { rows, history, models: ['4950'], settings: { top: 20 }, study: { snps: 100, ...study } };
  }

  it('is named, with the same search by interaction, wherever the best models are shown', async () => {
    const note = /rs99 is in 11 of the top 20 models of order 2.*`gmdr search --rank interaction --order 2 --top 20`/s;
    expect(await told(top(11))).to.match(note);
    expect((await reported(top(11))).infos.join()).to.match(note);
    for (const format of ['table', 'json']) expect((await reported(top(11), { format })).text).to.match(note);
  });

  it('is found among the leaders of a search in search order, though no best model holds it', async () => {
    const { rows, ...rest } = top(15);
    const leaders = rows.map(({ variables }) => ({ model: variables.map(({ index }) => index), value: 0.55 }));
    const order = { order: 2, winners: [won(rows[19])], searched: 10n ** 9n };
    const orders = [{ ...order, leaders: leaders.map((leader) => ({ ...leader, df: 4, negLog10P: 1 })) }];
    expect(await told({ ...rest, rows, orders, settings: {} })).to.include('rs99 is in 15 of');
  });

  it('is not named for half, or when the search put it in every model', async () => {
    for (const results of [top(10), top(20, { background: ['rs99'] }), top(20, { crossed: ['rs99', 'rs0-rs30'] })]) {
      expect(await told(results)).not.to.include('of the top');
    }
  });

  it('gets the advice that the design accepts', async () => {
    const smoking = factorVariable(99, 'smoking', ['no', 'yes']);
    expect(await told(top(20, { design: 'ui' }))).to.include("`gmdr score --condition rs99 rs7 --pheno 'a b.phe'`");
    expect(await told(top(20, { design: 'ui' }, smoking))).to.include('--covarname smoking`');
    for (const study of [{ regression: 'affected-only' }, { regression: 'offset' }, { conditions: ['rs99'] }]) {
      expect(await told(top(20, { design: 'pi', ...study })))
        .to.include('`gmdr filter --snp -rs99`')
        .and.not.match(/--condition|--rank/);
    }
  });

  it('comes with the whole pipeline, unsliced, when that starts from files and is short', async () => {
    const after = (args, study) => {
      const { history, ...rest } = top(20, study);
      return told({ ...rest, history: [{ command: 'load', args }, ...history, { command: 'merge', args: [] }] });
    };
    const start = "`gmdr load --bfile s | gmdr score --condition rs7 --pheno 'a b.phe' |";
    expect(await after(['--bfile', 's'], { design: 'pi', regression: 'offset' })).to.include(
      `${start} gmdr filter --snp -rs99 | gmdr search --order 2 --p 0.1 --top 20\``,
    );
    for (const vcf of ['-', 'x'.repeat(400)]) expect(await after(['--vcf', vcf])).to.include('try `gmdr search --rank');
  });

  it('selects after scoring in that pipeline, since run lets a selection name a factor', async () => {
    const history = [
      { command: 'load', args: ['--bfile', 's'] },
      { command: 'filter', args: ['--bg', 'smoking', '--keep', 'k', '--snp', '-rs1'] },
      { command: 'score', args: ['--factor', 'smoking'] },
      { command: 'search', args: ['--order', '2'] },
    ];
    expect(await told({ ...top(20), history })).to.include(
      'filter --keep k | gmdr score --factor smoking | gmdr filter --bg smoking --snp -rs1 | gmdr search',
    );
  });

  it('is not blamed on a main effect under --rank interaction', async () => {
    const { rows, ...rest } = top(20);
    const tested = rows.map((row) => ({ ...row, df: 4, negLog10P: 9 }));
    expect(await told(rankedBy('interaction', tested, rest)))
      .to.match(/rs99 is in 20 of .*--clump/)
      .and.not.match(/main effect|--rank/);
  });
});

describe("the summary's cautions", () => {
  it('advise nothing that the design refuses', async () => {
    expect(await told({ ...RESULTS, study: { design: 'pi' } })).to.include('--condition');
    for (const regression of ['affected-only', 'offset', 'none']) {
      expect(await told({ ...RESULTS, study: { design: 'pi', regression } })).not.to.match(/--condition|--rank/);
    }
    expect(await told({ ...RESULTS, study: { regression: 'none' } })).not.to.include('covariates');
  });

  it('follow the rank', async () => {
    const tested = (negLog10P) => told(rankedBy('interaction', [rowOf([1, 2], { df: 4, negLog10P })]));
    expect(await tested(9))
      .to.match(/report p_bonferroni[^]*depends on the scale/)
      .and.not.match(/sign_p|selected_test|association/);
    expect(await tested(2)).not.to.include('scale');
    expect(await told(rankedBy('accuracy', [rowOf([1, 2], { accuracy: 0.6 })])))
      .to.match(/biased upward[^]*not interaction/)
      .and.not.match(/sign_p|selected_test/);
  });

  it('say, beside any p_interaction, when the scores make it too small', async () => {
    const groups = { affected: 10, unaffected: 90 };
    const listed = async (study) =>
      (await reported(rankedBy('interaction', [rowOf([1, 2], { df: 4, negLog10P: 1 })], { study }))).infos.join();
    expect(await listed({ groups, conditions: ['rs1'] })).to.match(/too small.*without `--condition rs1`/);
    expect(await listed({ regression: 'ordinal', factors: ['sex'], covariates: ['age', 'sex'] })).to.match(
      /adjusted for sex, .*too small/,
    );
    expect(await listed({ regression: 'poisson' })).to.include('multiply the rate');
    for (const study of [{ conditions: ['rs1'] }, { groups, factors: ['sex'], covariates: ['age'] }]) {
      expect(await listed(study)).to.equal('');
    }
  });

  it('say where p_bonferroni is when the TSV lacks it, and nothing of how to read it', async () => {
    const leaders = [{ model: [1, 2], value: 0.55, df: 4, negLog10P: 9 }];
    const results = { rows: [ROW], orders: [{ order: 2, winners: [won(ROW)], leaders }] };
    expect(await told(results))
      .to.include('p_bonferroni, in `gmdr report --summary --format table`')
      .and.not.include('scale');
    expect((await reported(results, { summary: true, format: 'table' })).text)
      .to.include('scale')
      .and.not.include('--format');
  });

  it('say why p_interaction is NA', async () => {
    const given = async (df) => {
      const leaders = [{ model: [1, 2], value: 0.55, df, negLog10P: NaN }];
      const results = { rows: [ROW], orders: [{ order: 2, winners: [won(ROW)], leaders }] };
      return JSON.parse((await reported(results, { format: 'json' })).text).cautions.join();
    };
    expect(await given(0))
      .to.include('too few cells')
      .and.not.include('many cells');
    expect(await given(NaN))
      .to.match(/NA at order 2.*many cells/)
      .and.not.include('too few');
    const leaders = [{ model: [1, 3], value: 0.5, df: 4, negLog10P: 1 }];
    const mixed = { rows: [ROW], orders: [{ order: 2, winners: [won(ROW)], leaders }], gmdrVersion: '2.0.0, 2.1.0' };
    expect(JSON.parse((await reported(mixed, { format: 'json' })).text).cautions.join())
      .to.include('the slices that gmdr 2.0.0 searched')
      .and.not.include('many cells');
  });

  it('do not speak of selection when there was one model', async () => {
    expect(await told({ ...RESULTS, models: ['1'] })).not.to.include('biased');
  });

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
