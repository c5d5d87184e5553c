// What a seed gives is part of the format. If a pinned value changes, published results can no longer be repeated.
import { expect } from 'chai';
import fc from 'fast-check';
import { drawFolds } from '../../dist/search/folds.js';
import { permuteScores, planPermutations } from '../../dist/search/permutations.js';
import { DEFAULT_SEED, PURPOSE, Random } from '../../dist/stats/random.js';
import { startGenerator } from '../support/format-reader.js';
import { between, forAll, makeStudy, recipes } from '../support/search-studies.js';
import { person, recordingLog } from '../support/streams.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

function draw({ people, scoring }, count, seed, index, scores = scoring.scores) {
  const folds = drawFolds(people, scoring, count, seed);
  const permuted = new Float64Array(scores.length);
  permuteScores(planPermutations(people, scoring, folds, seed, recordingLog()), index, scores, permuted);
  return { folds: [...folds.ofMember], permuted: [...permuted] };
}

describe('the generator', () => {
  it('keeps its default seed, purposes and first outputs', () => {
    expect(DEFAULT_SEED).to.equal(2011);
    expect(PURPOSE).to.include({ folds: 1, permutation: 2, thinning: 3, sibCycle: 4 });
    const random = new Random(2011, 1);
    expect(times(4, () => random.uint32())).to.deep.equal([3902284415, 1236269717, 1519102887, 3728513710]);
  });

  it('is the one specified, for keys of any size and sign', () =>
    forAll(200, fc.maxSafeInteger(), between(1, 5), fc.array(fc.bigInt(0n, 2n ** 200n)), (seed, purpose, keys) => {
      const [ours, specified] = [new Random(seed, purpose, ...keys), startGenerator(seed, purpose, ...keys)];
      const sample = (random) => [random.uniform(), random.below(1e9), random.shuffle([...'abcdefg'])];
      expect([ours.uint32(), sample(ours)]).to.deep.equal([specified.next(), sample(specified)]);
    }));

  it('gives unrelated people the folds and permutations specified', () =>
    forAll(
      50,
      recipes({ scores: 'counts', size: between(30, 90) }),
      between(2, 7),
      fc.nat(),
      (recipe, count, index) => {
        const study = makeStudy(recipe);
        const { scores } = study.scoring;
        const [forFolds, forPermutation] = [startGenerator(recipe.seed, 1), startGenerator(recipe.seed, 2, index)];
        const queue = forFolds.shuffle([...scores.keys()]).sort((first, second) => scores[first] - scores[second]);
        const [folds, permuted] = [[], []];
        while (queue.length > 0) {
          const round = forFolds.shuffle(times(count, Number));
          for (const member of queue.splice(0, count)) folds[member] = round.pop();
        }
        for (const fold of new Set(folds)) {
          const group = [...folds.keys()].filter((member) => folds[member] === fold);
          forPermutation.shuffle([...group]).forEach((giver, at) => (permuted[group[at]] = scores[giver]));
        }
        expect(draw(study, count, recipe.seed, index)).to.deep.equal({ folds, permuted });
      },
    ));

  // Four unrelated people, then four families of two parents and three children. Every third person is affected.
  const people = times(24, (index) => {
    const [fid, place] = [`f${Math.floor((index - 4) / 5)}`, (index - 4) % 5];
    return index < 4
      ? person(`u${index}`)
      : person(`p${place}`, { fid, ...(place > 1 && { father: 'p0', mother: 'p1' }) });
  });
  const PINNED = {
    cc: ['111001000110', '2 19 5 3 14 1 9 20 4 0 15 10'],
    pi: ['000111111000', '-6 -7 -8 11 12 13 16 17 18 21 22 23'],
    pii: ['000111111000', '7 6 8 12 13 11 18 17 16 23 22 21'],
    ui: ['001100000000001111111111', '4 10 2 19 5 1 6 8 7 0 9 12 11 13 14 20 16 18 17 3 15 22 23 21'],
    uii: ['001100000000001111111111', '0 1 3 2 5 4 8 6 7 9 10 13 12 11 14 15 17 16 18 19 20 22 21 23'],
  };
  for (const [design, expected] of Object.entries(PINNED)) {
    it(`keeps the folds and the eighth permutation of seed 2011 under --${design}`, () => {
      const members = Int32Array.from(people.keys()).filter(
        (index) => design.startsWith('u') || (people[index].father === '') === (design === 'cc'),
      );
      const scores = Float64Array.from(members, (index) => (index % 3 === 0 ? 2 : -1) / 3);
      const scoring = { description: { design }, members, scores };
      const { folds, permuted } = draw({ people, scoring }, 2, 2011, 7, Float64Array.from(members));
      expect([folds.join(''), permuted.join(' ')]).to.deep.equal(expected);
    });
  }
});
