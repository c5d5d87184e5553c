import { expect } from 'chai';
import fc from 'fast-check';
import { drawFolds } from '../../dist/search/folds.js';
import { permuteScores, planPermutations } from '../../dist/search/permutations.js';
import { between, forAll, makeStudy, recipes } from '../support/search-studies.js';
import { recordingLog } from '../support/streams.js';

const BLOCK_OF = {
  cc: () => 'all',
  pii: ({ sibship }) => sibship,
  ui: ({ sibship }) => sibship ?? 'founders',
  uii: ({ sibship, family }) => sibship ?? family ?? 'unrelated',
};

const foldsBy = (count, { kin }, foldOf) => ({ count, ofMember: Int32Array.from(kin.keys(), foldOf) });

/** Drawn folds, or folds that cut through families as a --folds file may. */
function foldsOf(study, count, drawn) {
  return drawn ? drawFolds(study.people, study.scoring, count, 1) : foldsBy(count, study, (at) => (at >> 1) % count);
}

/** Members are numbered from 1, so that each permutation shows whose score went where, and with what sign. */
function permutations({ people, scoring }, folds, count, seed = 1) {
  const plan = structuredClone(planPermutations(people, scoring, folds, seed, recordingLog()));
  const numbers = Float64Array.from(scoring.members.keys(), (member) => member + 1);
  const target = new Float64Array(numbers.length);
  return Array.from({ length: count }, (_, index) => {
    permuteScores(plan, index, numbers, target);
    return [...target];
  });
}

describe('a permutation', () => {
  const forStudies = (design, check) =>
    forAll(
      25,
      recipes({ design, size: between(30, 60), scores: 'continuous' }),
      between(2, 4),
      fc.boolean(),
      (recipe, count, drawn) => {
        const study = makeStudy(recipe);
        check(study, foldsOf(study, count, drawn));
      },
    );

  for (const [design, blockOf] of Object.entries(BLOCK_OF)) {
    it(`under --${design} moves a score anywhere within its block and fold, and nowhere else`, () =>
      forStudies(design, (study, folds) => {
        const homes = study.kin.map((kin, member) => `${blockOf(kin)} in fold ${folds.ofMember[member]}`);
        const drawn = permutations(study, folds, 600);
        expect(drawn.filter((moved) => new Set(moved).size !== homes.length)).to.deep.equal([]);
        homes.forEach((home, member) => {
          const givers = [...new Set(drawn.map((moved) => moved[member] - 1))].sort((first, second) => first - second);
          expect(givers, home).to.deep.equal([...homes.keys()].filter((other) => homes[other] === home));
        });
      }));
  }

  it('under --pi flips each sibship whole and on its own, even where folds split it, and moves nothing', () =>
    forStudies('pi', (study, folds) => {
      const drawn = permutations(study, folds, 60);
      expect(drawn.every((flipped) => flipped.every((score, member) => Math.abs(score) === member + 1))).to.equal(true);
      const firstAlike = (values) => values.map((value) => values.indexOf(value));
      const signs = study.kin.map((_, member) => drawn.map((flipped) => Math.sign(flipped[member])).join());
      expect(firstAlike(signs)).to.deep.equal(firstAlike(study.kin.map(({ sibship }) => sibship)));
    }));

  it('takes each arrangement equally often', () => {
    for (const design of ['cc', 'pi']) {
      const study = makeStudy({ size: 12, design, scores: 'continuous' });
      const threes = foldsBy(4, study, (member) => Math.floor(member / 3));
      const seen = permutations(study, threes, 6000).map((scores) => String([scores[0], scores[1], scores[11]]));
      const counts = [...new Set(seen)].map((arrangement) => seen.filter((each) => each === arrangement).length);
      expect(counts.length).to.be.oneOf(design === 'cc' ? [18] : [4, 8]);
      const expected = 6000 / counts.length;
      for (const count of counts) expect(count).to.be.closeTo(expected, 4 * Math.sqrt(expected));
    }
  });

  it('depends on the seed, but not on the scores or on how the folds are numbered', () => {
    const study = makeStudy({ size: 40, design: 'uii', scores: 'continuous' });
    const folds = foldsOf(study, 3, true);
    const drawn = permutations(study, folds, 5);
    expect(permutations(study, folds, 5, 2)).not.to.deep.equal(drawn);
    expect(
      permutations(
        study,
        foldsBy(3, study, (member) => 2 - folds.ofMember[member]),
        5,
      ),
    ).to.deep.equal(drawn);
    study.scoring.scores = study.scoring.scores.map(Math.sign);
    expect(permutations(study, folds, 5)).to.deep.equal(drawn);
  });

  describe('that can change few scores', () => {
    const study = makeStudy({ size: 20, scores: 'continuous' });
    function warningsWith(folds, scoring = study.scoring) {
      const log = recordingLog();
      planPermutations(study.people, scoring, folds, 1, log);
      return log.warnings;
    }
    const withLoners = (loners) => foldsBy(loners + 1, study, (member) => Math.min(member, loners));

    it('gets a warning when most people are stuck', () => {
      expect(warningsWith(withLoners(10))).to.deep.equal([]);
      expect(warningsWith(withLoners(11)).join()).to.match(/cannot change the scores of 11 of 20 people/);
    });

    it('is refused when all are alone in their fold, or among equals', () => {
      const refusal = /cannot change the score of any of the 20 people: nobody in their fold has a different score/;
      expect(() => warningsWith(withLoners(19))).to.throw(refusal);
      const scores = study.scoring.scores.map(Math.sign);
      const byStatus = foldsBy(2, study, (member) => Number(scores[member] > 0));
      expect(() => warningsWith(byStatus, { ...study.scoring, scores })).to.throw(refusal);
    });
  });
});
