// A screen may cost time, never a result: on every back end, and under every rank.
import { expect } from 'chai';
import fc from 'fast-check';
import { DF_COST } from '../../dist/search/kernel/screens/bounds.js';
import { chiSquareLogTail } from '../../dist/stats/chi-square.js';
import { expectExactMaxima, expectNoModelLost, screensFor } from '../support/screens.js';
import { between, DESIGNS, forAll, makeStudy, recipes, recordOf, SCORE_KINDS } from '../support/search-studies.js';

const size = fc.oneof(between(10, 60), between(61, 600), between(601, 2500));
const missing = fc.constantFrom(0, 0, 0.002, 0.02, 0.3);
const upTo = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

async function expectSound(recipe, options) {
  const screens = await screensFor(recipe, options);
  expectNoModelLost(screens);
  if (options.perm) expectExactMaxima(screens);
}

/** A two-valued trait with two strong SNPs, whose scores may be adjusted for a covariate. */
function binaryStudy(recipe, { share, gap, adjusted }) {
  const study = makeStudy({ ...recipe, scores: 'continuous' });
  const { scoring, genotypes } = study;
  const risks = [...scoring.scores].map((noise, member) => {
    const [first, second] = [genotypes.at(-1), genotypes.at(-3)].map((row) => row[scoring.members[member]] ?? 0);
    return noise + (recipe.seed % 2) * (first + 0.5 * second);
  });
  const affected = Math.ceil(share * risks.length);
  const least = risks.toSorted((first, second) => second - first)[affected - 1];
  const expected = (member) => (affected / risks.length) * (1 + (adjusted ? 0.8 * Math.sin(member) : 0));
  scoring.scores = Float64Array.from(risks, (risk, member) => gap * (Number(risk >= least) - expected(member)));
  Object.assign(scoring.description, { gap, groups: { affected, unaffected: risks.length - affected } });
  return study;
}

for (const rank of ['test', 'accuracy', 'interaction']) {
  const design = rank === 'interaction' ? 'cc' : fc.constantFrom(...DESIGNS);
  const options = (fields) => recordOf({ rank, cv: between(2, 10), tie: fc.constantFrom('h', 'l', '-1'), ...fields });

  describe(`under --rank ${rank}, the screens lose no model and no maximum`, () => {
    for (const scores of SCORE_KINDS) {
      it(`on ${scores} scores`, async () => {
        const wide = recipes({ scores, size, missing, design, snps: between(130, 150) });
        await forAll(1, wide, options({ order: '2', most: 9000 }), expectSound);
        const narrow = recipes({ scores, size, missing, design, snps: between(6, 9) });
        await forAll(1, narrow, options({ order: '2', perm: between(250, 270) }), expectSound);
      });
    }

    it('at orders 1 to 6', async () => {
      for (const order of ['1', '3', '4', '5', '6']) {
        const studies = recipes({ size, missing, design, snps: between(8, 40) });
        await forAll(2, studies, options({ order, most: 120, perm: between(1, 6) }), expectSound);
      }
    });

    it('with factors, --bg, --x and --thin', () => {
      const studies = recipes({
        size,
        missing,
        snps: 70,
        factors: fc.tuple(between(2, 4), between(5, 20), between(2, 3)),
      });
      return forAll(1, studies, options({ perm: 2, most: 1500 }), async (recipe, given) => {
        await expectSound(recipe, { ...given, order: '2' });
        await expectSound(recipe, { ...given, order: '3', thin: 0.2 });
        await expectSound({ ...recipe, background: [71] }, { ...given, order: '2' });
        await expectSound({ ...recipe, background: [30, 71] }, { ...given, order: '4', most: 300 });
        await expectSound({ ...recipe, groups: [upTo(5, 40), upTo(25, 72)] }, given);
      });
    });

    it('on a binary trait with main effects', () => {
      const share = fc.constantFrom(0.5, 0.3, 1 / 11, 0.01, 0.95);
      const traits = recordOf({ share, gap: fc.constantFrom(1, 10), adjusted: fc.boolean() });
      const studies = recipes({ size: between(200, 2500), missing, snps: 14 });
      const searches = options({ order: fc.constantFrom('2', '2', '3'), most: 91, perm: 10 });
      return forAll(8, studies, traits, searches, (recipe, trait, given) =>
        expectSound(binaryStudy(recipe, trait), given),
      );
    });

    for (const adjusted of [false, true]) {
      const study = (snps) => binaryStudy({ seed: 2, size: 3000, snps }, { share: 0.4, gap: 1, adjusted });
      const scores = adjusted ? 'adjusted' : 'two-valued';

      // Lists of over 255 people overflow the bytes in which they are counted.
      it(`on 3,000 people with 200 permutations, ${scores}`, () =>
        expectSound(study(10), { rank, order: '2', perm: 200 }));

      it(`and yet rule out nearly all of them, ${scores}`, async () => {
        expect(expectNoModelLost(await screensFor(study(90), { rank, order: '2' }))).to.be.below(0.02);
      });
    }
  });
}

/** Six SNPs, of which the last three nearly copy the first three, and two factors. Every pair of them interacts. */
function linkedStudy(recipe, { changeEvery, main, strength, binary }) {
  const study = makeStudy({ ...recipe, scores: 'continuous', snps: 6, factors: [2, 3] });
  const { scoring, genotypes } = study;
  for (const snp of [3, 4, 5]) {
    genotypes[snp] = genotypes[snp].map((own, person) =>
      person % changeEvery === 0 ? own : genotypes[snp - 3][person],
    );
  }
  const risks = scoring.scores.map((noise, member) => {
    const counts = genotypes.map((row) => row[scoring.members[member]] ?? 0);
    const total = scoring.factors.reduce(
      (sum, { codes }) => sum + (codes[member] % 255),
      counts[0] + counts[1] + counts[2],
    );
    return (
      noise + main * counts[0] + (strength * ((total - 3) ** 2 + (counts[1] % 2) * counts[2])) / Math.sqrt(recipe.size)
    );
  });
  const least = risks.toSorted()[Math.floor(0.6 * risks.length)];
  const values = binary ? risks.map((risk) => Number(risk >= least)) : risks;
  const sum = values.reduce((total, value) => total + value);
  scoring.scores = values.map((value) => value - sum / values.length);
  if (binary)
    Object.assign(scoring.description, { gap: 1, groups: { affected: sum, unaffected: values.length - sum } });
  return study;
}

describe('the bound on the interaction test of a pair', () => {
  it('loses no strong interaction, between linked SNPs and factors too', () => {
    const studies = recipes({ size: fc.constantFrom(300, 1000, 3000), missing, odd: false });
    const traits = recordOf({
      changeEvery: fc.constantFrom(1, 3, 20, 500),
      main: fc.constantFrom(0, 0.5, 3),
      strength: fc.constantFrom(1, 4, 12),
      binary: fc.boolean(),
    });
    return forAll(40, studies, traits, (recipe, trait) =>
      expectSound(linkedStudy(recipe, trait), { rank: 'interaction', order: '2', perm: 3 }),
    );
  });

  it('does not charge for a trend test that a factor of three levels lacks', async () => {
    for (let strength = 0.3; strength < 0.7; strength += 0.025) {
      const study = makeStudy({ size: 1500, scores: 'continuous', snps: 1, factors: [3] });
      const { scores, members, factors } = study.scoring;
      members.forEach((person, member) => {
        const copies = (study.genotypes[0][person] = member % 3);
        if (copies === factors[0].codes[member]) scores[member] += strength / 2;
      });
      await expectSound(study, { rank: 'interaction', order: '2' });
    }
  });

  it('charges no more for degrees of freedom, or for a second test, than χ² does', () => {
    const { mostPerDf, sharePerDf, dfPerDoubling } = DF_COST;
    for (let bar = 0.01; bar < 5000; bar *= 1.03) {
      const perDf = Math.min(mostPerDf, sharePerDf * bar);
      for (const df of [1, 2, 3, 4]) {
        const [raised, needed] = [bar + (df - 1) * perDf, chiSquareLogTail(bar, 1)];
        expect(chiSquareLogTail(raised, df), `${bar} on ${df}`).to.be.at.least(needed);
        expect(chiSquareLogTail(raised + dfPerDoubling * perDf, df) + Math.LN2, `${bar} on ${df}`).to.be.at.least(
          needed,
        );
      }
    }
  });
});
