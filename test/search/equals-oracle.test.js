import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import {
  between,
  DESIGNS,
  forAll,
  makeStudy,
  recipes,
  recordOf,
  SCORE_KINDS,
  SPACE_KINDS,
  spaces,
} from '../support/search-studies.js';
import { expectOracle, expectOracleResults, modelsOf } from '../support/searches.js';
import { scratch } from '../support/shell.js';

const sometimes = (value) => fc.option(value, { nil: undefined, freq: 2 });
const design = fc.constantFrom(...DESIGNS);

const options = (fields) =>
  recordOf({
    cv: between(2, 10),
    tie: fc.constantFrom('h', 'l', '-1'),
    seed: sometimes(fc.nat(99)),
    top: sometimes(between(1, 6)),
    verbose: fc.boolean(),
    ...fields,
  });

describe('the search equals the oracle', () => {
  for (const scores of SCORE_KINDS) {
    it(`on ${scores} scores, at orders 1 to 5`, () => {
      const order = fc.constantFrom('1-2', '2', '3', '4-5');
      return forAll(10, recipes({ scores, snps: between(5, 6) }), options({ order }), expectOracle);
    });

    it(`on ${scores} scores, permuted`, () => {
      const permuted = options({ order: fc.constantFrom('1-2', '3'), perm: between(1, 20), cv: between(2, 5) });
      return forAll(6, recipes({ scores, snps: 4 }), permuted, expectOracle);
    });
  }

  for (const kind of SPACE_KINDS) {
    for (const name of DESIGNS) {
      it(`under --${name} in a space that is ${kind}, with and without permutations`, () => {
        const studies = recipes({ design: name, size: between(10, 80) });
        return forAll(
          2,
          studies,
          spaces(kind),
          options({ cv: between(2, 5) }),
          async (recipe, { order, ...space }, rest) => {
            for (const perm of [undefined, 7]) await expectOracle({ ...recipe, ...space }, { ...rest, order, perm });
          },
        );
      });
    }
  }

  it('on thousands of people', () => {
    const studies = recipes({ size: between(1000, 4000), snps: 3, design });
    return forAll(
      8,
      studies,
      options({ order: '1-3', cv: between(2, 5), perm: sometimes(between(1, 3)) }),
      expectOracle,
    );
  });

  it('on 140,000 people, more to a fold and cell than 16 bits can count', async () => {
    for (const scores of ['unbalanced', 'continuous']) {
      await expectOracle(
        { size: 140_000, snps: 2, scores, odd: true, seed: 1 },
        { order: '2', cv: 2, perm: 1, top: 1 },
      );
    }
  });

  it('at order 8', () =>
    expectOracle({ size: 300, snps: 9, scores: 'thirds', missing: 0.01 }, { order: '8', perm: 3, verbose: true }));

  it('on factors of up to 64 levels', () => {
    const factors = fc.array(fc.oneof(between(2, 6), between(7, 64)), { minLength: 1, maxLength: 3 });
    const chosen = options({ order: '1-3', cv: between(2, 5), perm: sometimes(between(1, 5)) });
    return forAll(15, recipes({ snps: 2, factors, design }), chosen, expectOracle);
  });

  it('with many folds, up to one a person', () =>
    forAll(
      10,
      recipes({ size: between(12, 150), snps: 3 }),
      options({ order: '2' }),
      between(1, 3),
      (recipe, rest, each) =>
        expectOracle(recipe, { ...rest, cv: Math.floor(recipe.size / each), perm: each > 1 ? 2 : undefined }),
    ));

  it('with hundreds of permutations', () =>
    forAll(
      5,
      recipes({ size: between(20, 60), snps: 3, design }),
      options({ order: '2', cv: 3, perm: between(100, 600) }),
      expectOracle,
    ));

  it('with given folds of any size, which split families', () => {
    const labels = fc.array(between(1, 4), { minLength: 2, maxLength: 30 });
    const chosen = options({ order: '1-2', cv: undefined, perm: sometimes(between(1, 5)) });
    return forAll(15, recipes({ snps: 4, design }), labels, chosen, (recipe, pattern, rest) => {
      const [study, folds] = [makeStudy(recipe), join(scratch(), 'given.folds')];
      const foldOf = (member) => (member === 0 ? 0 : pattern[member % pattern.length]);
      const rows = study.kin.map(({ person }, member) => `${person.fid} ${person.iid} ${foldOf(member)}\n`);
      writeFileSync(folds, `FID IID fold\n${rows.join('')}`);
      return expectOracleResults(study, { ...rest, folds }, modelsOf(recipe, rest.order));
    });
  });

  it('under each output threshold', () => {
    const level = (...values) => sometimes(fc.constantFrom(...values));
    const thresholds = {
      train: level(0.55, 0.6, 0.75),
      test: level(0.4, 0.5),
      vc: level(0.02, 0.1),
      p: level(0.3, 0.6),
    };
    const chosen = options({ order: '1-3', cv: between(2, 5), perm: 5, ...thresholds });
    return forAll(20, recipes({ size: between(20, 80), snps: 5 }), chosen, expectOracle);
  });
});
