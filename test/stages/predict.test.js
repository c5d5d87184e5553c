import { expect } from 'chai';
import { DataError } from '../../dist/core/errors.js';
import { encodeDataset, readDataset } from '../../dist/streams/dataset-codec.js';
import { Random } from '../../dist/stats/random.js';
import { discover, predicted } from '../support/prediction.js';
import { family, normal, scored, times, unrelated } from '../support/scoring.js';
import { collect, datasetOf, snp, sourceOf } from '../support/streams.js';

const SUMMARY = { summary: true };
const random = new Random(1, 0);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Risk is high with one copy at just one of the first two SNPs, or with two at the first and none at the second. */
const isRisky = (first, second) => (first === 1) !== (second === 1) || (first === 2 && second === 0);

function cohort(size) {
  const genotypes = times(3, () => times(size, () => random.below(3)));
  const risky = times(size, (at) => isRisky(genotypes[0][at], genotypes[1][at]));
  const people = unrelated(risky.map((high) => 1 + Number(random.uniform() < (high ? 0.85 : 0.15))));
  const history = [{ command: 'load', args: ['--bfile', `cohort${size}`] }];
  return { history, people, genotypes, risky, snps: [snp('rs1'), snp('rs2', { allele2: 'C' }), snp('rs3')] };
}

const withScores = async (study, options) => datasetOf((await scored(study, options)).output);
const withSnp = (study, at, fields) => ({ ...study, snps: study.snps.with(at, { ...study.snps[at], ...fields }) });
const recoded = (study, at) => ({
  ...withSnp(study, at, { allele1: study.snps[at].allele2, allele2: study.snps[at].allele1 }),
  genotypes: study.genotypes.with(
    at,
    study.genotypes[at].map((copies) => 2 - copies),
  ),
});

describe('predict', () => {
  const [first, second] = [cohort(600), cohort(300)];
  const labels = second.risky.map((high) => (high ? 'high' : 'low'));
  const opened = [];
  const searched = async (study, search = { order: '1-2', top: 5 }, scoring = {}) => {
    opened.push(await discover(await withScores(study, scoring), search));
    return opened.at(-1);
  };
  let results;
  before(async () => (results = await searched(first)));
  after(() => Promise.all(opened.map((each) => each.close())));

  async function risksIn(study, from = results, options = {}) {
    const { rows, warned } = await predicted(datasetOf(study), from, options);
    return { risks: rows.map(({ risk }) => risk), warned };
  }

  async function expectRefusal(dataset, message, from = results, options = {}) {
    const error = await predicted(dataset, from, options).catch((thrown) => thrown);
    expect(error).to.be.instanceOf(DataError);
    expect(error.message).to.match(message);
  }

  it("labels everyone by the best model's cells", async () => {
    const { rows, warned } = await predicted(datasetOf(second), results);
    expect(rows).to.eql(
      second.people.map(({ fid, iid }, at) => ({ FID: fid, IID: iid, model: 'rs1,rs2', risk: labels[at] })),
    );
    expect(warned).to.equal('');
  });

  it('leaves out removed people, and has NA for a missing call or score', async () => {
    const people = second.people
      .with(0, { ...second.people[0], removed: true })
      .with(1, { ...second.people[1], status: '-9' });
    const study = { ...second, people, genotypes: second.genotypes.with(1, second.genotypes[1].with(2, null)) };
    const { output, scores } = await scored(study);
    const { rows } = await predicted(datasetOf(output), results);
    expect(rows.map(({ risk }) => risk)).to.eql(labels.with(2, NaN).slice(1));
    expect(rows.map(({ score }) => score)).to.eql([NaN, ...scores]);
  });

  it('leaves unclassified a genotype that the search never saw, even of an unnamed allele', async () => {
    const constant = {
      ...withSnp(first, 1, { allele1: '0' }),
      genotypes: first.genotypes.with(
        1,
        times(600, () => 2),
      ),
    };
    const { risks } = await risksIn(second, await searched(constant), { model: 'rs2,rs1' });
    expect(risks.map((risk) => risk === 'unclassified')).to.eql(second.genotypes[1].map((copies) => copies < 2));
  });

  describe('matches SNPs', () => {
    const flipped = withSnp(second, 0, { allele1: 'T', allele2: 'C' });
    const namesakes = (study, fields) => withSnp(study, 2, { name: 'rs1', ...fields });

    for (const [what, study, warning] of [
      ['whichever allele is counted', recoded(second, 0), /^$/],
      [
        'in either letter case, and on another build',
        withSnp(second, 0, { allele1: 'a', allele2: 'g', position: 9 }),
        /^$/,
      ],
      ['on the other strand', flipped, /^followed a strand flip at rs1: A\/G in the model is T\/C in the dataset$/],
      ['on the other strand, counting the other allele', recoded(flipped, 0), /flip at rs1: A\/G in the model is T\/C/],
      ['of one name by their alleles', namesakes(second, { allele2: 'T' }), /^$/],
      ['of one name by their positions', namesakes(second, { position: 9 }), /^$/],
      ['of one name by their chromosomes', namesakes(second, { chromosome: '7' }), /^$/],
    ]) {
      it(what, async () => {
        const { risks, warned } = await risksIn(study);
        expect(risks).to.eql(labels);
        expect(warned).to.match(warning);
      });
    }

    for (const [what, rename] of [
      ['that the search had to tell apart', (study) => namesakes(study, { position: 9 })],
      ['that have no name', (study) => withSnp(study, 0, { name: '.', position: 5 })],
      ['with long alleles', (study) => withSnp(study, 0, { allele1: 'AT', allele2: 'A' })],
    ]) {
      it(what, async () => {
        expect(await risksIn(recoded(rename(second), 0), await searched(rename(first)))).to.eql({
          risks: labels,
          warned: '',
        });
      });
    }

    it('and takes no namesake of another chromosome for one', async () => {
      const from = await searched(namesakes(first, { chromosome: '7' }));
      await expectRefusal(datasetOf(withSnp(second, 0, { chromosome: '7' })), /cannot tell which SNP/, from);
    });

    it('of A and T as they are, with a warning', async () => {
      const ambiguous = (study) => withSnp(study, 0, { allele2: 'T' });
      const { risks, warned } = await risksIn(recoded(ambiguous(second), 0), await searched(ambiguous(first)));
      expect(risks).to.eql(labels);
      expect(warned).to.match(
        /^rs1 has the alleles A\/T on either strand.* 0\.\d\d in the search, and has 0\.\d\d here$/,
      );
    });

    it('of which the model names one allele, as from a .raw, without guessing a flip', async () => {
      const from = await searched(withSnp(first, 0, { allele2: '0' }));
      expect((await risksIn(flipped, from)).risks).to.eql(labels);
      const { risks, warned } = await risksIn(withSnp(second, 0, { allele2: 'T' }), from);
      expect(risks).to.eql(labels);
      expect(warned).to.match(/^rs1 has the alleles A\/T on either strand/);
      const countingT = withSnp(recoded(second, 0), 0, { allele1: 'T', allele2: '0' });
      await expectRefusal(datasetOf(countingT), /A\/0 in the model, but T\/0 .*include-alt/, from);
    });

    it('and warns when the rare allele has become the common one', async () => {
      const mostly = (study, copies) => ({
        ...study,
        genotypes: study.genotypes.with(
          0,
          study.genotypes[0].map((_, at) => (at % 5 ? copies : 1)),
        ),
      });
      const from = await searched(mostly(first, 0));
      const warnings = async (study) => (await risksIn(study, from, { model: 'rs1' })).warned;
      expect(await warnings(recoded(mostly(second, 0), 0))).to.equal('');
      expect(await warnings(mostly(second, 2))).to.match(
        /rs1 alike: G had a frequency of 0.10 in the search, and has 0.90/,
      );
    });

    for (const [what, study, message] of [
      ['an absent one', withSnp(second, 1, { name: 'rs22' }), /no SNP named rs2;/],
      ['other alleles', withSnp(second, 0, { allele2: 'C' }), /rs1 has the alleles A\/G in the model, but A\/C in/],
      ['two that are alike', namesakes(second, {}), /cannot tell which SNP of the dataset is rs1/],
    ]) {
      it(`and refuses ${what}`, () => expectRefusal(datasetOf(study), message));
    }
  });

  it("matches a factor's levels by name", async () => {
    const exposed = (study, names) => ({
      ...study,
      columns: { diet: study.genotypes[1].map((copies) => names[copies]) },
    });
    const [scoring, options] = [{ factor: ['diet'] }, { model: 'rs1,diet' }];
    const from = await searched(exposed(first, ['b', 'c', 'd']), { order: 2, top: 6 }, scoring);
    const { rows, warned } = await predicted(
      await withScores(exposed(second, ['b', 'c', 'a']), scoring),
      from,
      options,
    );
    expect(rows.map(({ risk }) => risk)).to.eql(
      labels.map((risk, at) => (second.genotypes[1][at] < 2 ? risk : 'unclassified')),
    );
    expect(warned).to.match(/unclassified at 1 level of diet: a, where the model has b, c, d/);
    const { diet } = exposed(second, ['b', 'c', 'd']).columns;
    const people = second.people.with(0, { ...second.people[0], status: '-9' });
    const other = await predicted(
      await withScores({ ...second, people, columns: { Diet: diet } }, scoring),
      from,
      options,
    );
    expect(other.rows.map(({ risk }) => risk)).to.eql(labels.with(0, NaN));
    expect(other.warned).to.match(/^risk is NA for the 1 person with no score/);
    await expectRefusal(datasetOf(second), /gmdr score --factor diet/, from, options);
    await expectRefusal(await withScores(exposed(second, [1, 2, 3]), scoring), /code it alike/, from, options);
  });

  describe('--summary', () => {
    const count = (status, high) =>
      second.people.filter((each, at) => each.status === status && second.risky[at] === high).length;
    const [a, b, c, d] = [count('2', true), count('1', true), count('2', false), count('1', false)];
    const summaryOf = async (study, scoring, from = results) => {
      const { rows, ...rest } = await predicted(await withScores(study, scoring), from, SUMMARY);
      return { ...rest, figures: rows[0] };
    };

    it('needs scores', () => expectRefusal(datasetOf(second), /gmdr score/, results, SUMMARY));

    it('tabulates a binary trait', async () => {
      const { figures, warned } = await summaryOf(second);
      expect(Object.keys(figures).join(' ')).to.equal(
        'model n accuracy p sensitivity specificity odds_ratio or_low or_high p_interaction',
      );
      const [sensitivity, specificity] = [a / (a + c), d / (b + d)];
      const expected = {
        n: 300,
        sensitivity,
        specificity,
        accuracy: (sensitivity + specificity) / 2,
        odds_ratio: (a * d) / (b * c),
      };
      for (const [name, value] of Object.entries(expected)) expect(figures[name], name).to.be.closeTo(value, 1e-6);
      expect([figures.p < 1e-20, warned]).to.eql([true, '']);
    });

    it('is one-sided', async () => {
      const people = second.people.map((each) => ({ ...each, status: String(3 - each.status) }));
      expect((await summaryOf({ ...second, people })).figures.p).to.be.above(0.999);
    });

    it('counts by status where the sign of a score does not tell it, in a saved dataset too', async () => {
      const dose = second.people.map(({ status }) => 2 * status + normal(random));
      const { output, description, contrary } = await scored({ ...second, columns: { dose } }, { covarname: ['dose'] });
      expect([contrary.length > 10, description.signIsStatus]).to.eql([true, false]);
      const saved = await readDataset(sourceOf(...(await collect(encodeDataset(datasetOf(output))))));
      expect((await predicted(saved, results, SUMMARY)).rows[0].odds_ratio).to.be.closeTo((a * d) / (b * c), 1e-6);

      const earlier = datasetOf({ ...output, scoring: { ...output.scoring, contrary: undefined } });
      const { rows, warned } = await predicted(earlier, results, SUMMARY);
      expect([rows[0].odds_ratio, /score the dataset again/.test(warned)]).to.eql([NaN, true]);
    });

    it('gives a difference in means for a quantitative or a survival trait', async () => {
      const columns = { bmi: second.risky.map((high) => 25 + high + normal(random)), years: times(300, (at) => at) };
      const meanAt = (high) => sum(columns.bmi.filter((_, at) => second.risky[at] === high)) / (high ? a + b : c + d);
      const { figures, said } = await summaryOf({ ...second, columns }, { responsename: 'bmi' });
      expect(Object.keys(figures).slice(4).join(' ')).to.equal(
        'difference difference_low difference_high p_interaction',
      );
      expect(figures.difference).to.be.closeTo(meanAt(true) - meanAt(false), 1e-6);
      expect(said).to.include('found for status, and is tested on bmi');
      expect((await summaryOf({ ...second, columns }, { reg: 'cox', time: 'years' })).figures).to.have.all.keys(
        figures,
      );
    });

    it("gives the search's own figures in the people it searched, and says that they are biased", async () => {
      for (const rank of ['accuracy', 'interaction']) {
        const from = await searched(first, { order: 2, top: 1, rank });
        const [best] = (await collect(from.rows())).flat();
        const { figures, warned } = await summaryOf(recoded(first, 0), { reg: 'logistic' }, from);
        if (rank === 'accuracy') expect(figures.accuracy).to.be.closeTo(best.accuracy, 1e-7);
        else expect(-Math.log10(figures.p_interaction)).to.be.closeTo(best.negLog10P, 1e-5);
        expect(warned).to.match(/^these are the people in whom the model was found, so the figures are biased/);
      }
    });

    it('warns of people from the same file, unless a list parts them', async () => {
      const from = (study, ...args) => ({
        ...study,
        history: [
          { command: 'load', args: ['--bfile', 'all'] },
          { command: 'filter', args },
        ],
      });
      const found = await searched(from(first, '--keep', 'half'));
      expect((await summaryOf(from(second, '--male'), {}, found)).warned).to.match(
        /`gmdr load --bfile all`; if they share people/,
      );
      expect((await summaryOf(from(second, '--remove', 'half'), {}, found)).warned).to.equal('');
      const elsewhere = { ...second, history: [{ command: 'load', args: ['--bfile', '../data/all'] }] };
      expect((await summaryOf(elsewhere, {}, found)).warned).to.include('if they share people');
      expect((await summaryOf(second)).said).to.include('results hold no IDs');
    });

    it('warns that the odds ratio is not adjusted as p is', async () => {
      const { warned } = await summaryOf(
        { ...second, columns: { age: times(300, (at) => at) } },
        { covarname: ['age'] },
      );
      expect(warned).to.match(/^p is adjusted for age, but the odds ratio/);
    });

    it('counts the unclassified', async () => {
      const genotypes = first.genotypes.with(
        1,
        first.genotypes[1].map((copies) => Math.min(copies, 1)),
      );
      const { warned } = await summaryOf(second, {}, await searched({ ...first, genotypes }, { order: 2, top: 1 }));
      expect(warned).to.include(
        `leaves ${second.genotypes[1].filter((copies) => copies === 2).length} of the 300 unclassified`,
      );
    });

    /** A family for each of these rows of calls at rs1; with none of G at rs2, a carrier of G at rs1 is at high risk. */
    const families = (statuses, calls) => ({
      people: calls.flatMap((_, at) => family(`F${at}`, statuses)),
      snps: second.snps.slice(0, 2),
      genotypes: [calls.flat(), calls.flat().map(() => 0)],
    });

    it('sets trios against their pseudo-sibs', async () => {
      const calls = [...times(30, () => [1, 0, 1]), ...times(10, () => [1, 0, 0]), ...times(20, () => [2, 0, 1])];
      const { figures } = await summaryOf(families([2], calls), { pi: true });
      expect(figures).to.include({ n: 120, odds_ratio: 5, specificity: 0.5 }).and.not.have.property('p_interaction');
      // The mid-p of 30 heads in 40.
      expect(figures.p / 7.25e-4).to.be.closeTo(1, 0.1);
    });

    it('compares sibs only with each other, and flips a sibship whole', async () => {
      const alike = (status, copies) =>
        times(20, (at) => family(`${status}-${at}`, [status, status]))
          .flat()
          .map((each) => [each, copies]);
      const discordant = families(
        [2, 1],
        [
          [1, 0, 1, 0],
          [1, 0, 0, 1],
        ],
      );
      const rest = [...alike(2, 1), ...alike(1, 0)];
      const rs1 = [...discordant.genotypes[0], ...rest.map(([, copies]) => copies)];
      const study = {
        ...discordant,
        people: [...discordant.people, ...rest.map(([each]) => each)],
        genotypes: [rs1, rs1.map(() => 0)],
      };
      const sibs = await summaryOf(study, { pii: true });
      expect(sibs.figures).to.include({ p: 0.5 });
      expect(sibs.warned).to.include('the odds ratio compares across families');

      const fourFamilies = families(
        [2, 2, 2],
        times(4, () => [1, 0, 1, 1, 1]),
      );
      expect((await summaryOf(fourFamilies, { pi: true })).figures.p).to.be.closeTo(1 / 16, 1e-4);
    });
  });
});
