// Which models a slice or a thinned search visits.
import { expect } from 'chai';
import fc from 'fast-check';
import { between, forAll, makeStudy, recipes, SPACE_KINDS, spaces } from '../support/search-studies.js';
import { encoded, expectOracleResults, modelOf, modelsOf, runSearch, startSearch } from '../support/searches.js';
import { merged, upTo } from '../support/slices.js';

const modelsIn = ({ rows }) => rows.map(modelOf);
const searchedIn = ({ trailer }) => trailer.reduce((sum, { searched }) => sum + Number(searched), 0);

async function slicesOf(study, options, count) {
  const slices = [];
  for (const index of upTo(count)) slices.push(await runSearch(study, { ...options, slice: `${index}/${count}` }));
  return slices;
}

/** In search order, if each slice follows the one before. */
function joined(slices) {
  return slices.flatMap(modelsIn).sort((first, second) => first.length - second.length);
}

function choose(count, size) {
  return upTo(size).reduce((ways, step) => (ways * BigInt(count - step + 1)) / BigInt(step), 1n);
}

/** How many models of the same order come before this one. */
function rankOf(model, snps) {
  const after = model.map((variable, place) => choose(snps - 1 - variable, model.length - place));
  return after.reduce((rank, later) => rank - later, choose(snps, model.length) - 1n);
}

describe('slices', () => {
  for (const kind of SPACE_KINDS) {
    it(`of a space that is ${kind} cover each model once, in near-equal runs, thinned or not`, () =>
      forAll(6, spaces(kind), between(2, 5), async ({ order, ...space }, count) => {
        const [study, models] = [makeStudy({ size: 12, ...space }), modelsOf(space, order)];
        const slices = await slicesOf(study, { order }, count);
        expect(joined(slices)).to.deep.equal(models);
        const { orders } = slices[0].header.settings;
        const counts = orders.map((each) => String(models.filter(({ length }) => length === each).length));
        for (const slice of slices) {
          expect(slice.header.models).to.deep.equal(counts);
          expect(searchedIn(slice))
            .to.equal(slice.rows.length)
            .and.be.closeTo(models.length / count, orders.length);
        }
        const thinned = { order, thin: 0.5 };
        expect(joined(await slicesOf(study, thinned, count))).to.deep.equal(modelsIn(await runSearch(study, thinned)));
      }));
  }

  it('merge into the very bytes of the whole search, empty ones included', () => {
    const limits = fc.constantFrom({}, { top: 3 }, { perm: 9 }, { perm: 4, top: 2 }, { test: 0.5, verbose: true });
    return forAll(
      10,
      recipes({ size: between(30, 90), snps: between(3, 9) }),
      limits,
      between(2, 6),
      async (recipe, rest, count) => {
        const [study, options] = [makeStudy(recipe), { order: '1-3', ...rest }];
        const parts = (await slicesOf(study, options, count)).map(encoded).reverse();
        expect((await merged(parts)).equals(await encoded(await runSearch(study, options)))).to.equal(true);
      },
    );
  });

  it('start and end at their exact ranks beyond 2⁵³', async () => {
    const [snps, count] = [500, 10n ** 15n - 11n];
    const [study, total] = [makeStudy({ size: 12, snps }), choose(snps, 8)];
    expect(total > 2n ** 56n).to.equal(true);
    for (const index of [1n, 777_777_777_777_777n, count]) {
      const results = await runSearch(study, { order: '8', slice: `${index}/${count}` });
      const [first, end] = [index - 1n, index].map((edge) => (total * edge) / count);
      expect(results.header.models).to.deep.equal([String(total)]);
      const ranks = modelsIn(results).map((model) => rankOf(model, snps));
      expect(ranks).to.deep.equal(upTo(Number(end - first)).map((place) => first + BigInt(place - 1)));
    }
  });
});

describe('thinning', () => {
  const study = makeStudy({ size: 12, snps: 100 });
  const kept = async (from, options) => modelsIn(await runSearch(from, { order: '3', thin: 0.01, ...options }));

  it('goes by the seed and the rank alone', async () => {
    const models = await kept(study, { seed: 5 });
    const other = makeStudy({ size: 40, snps: 100, seed: 5, scores: 'continuous', design: 'ui' });
    expect(await kept(other, { cv: 3, perm: 2, threads: 2 })).to.deep.equal(models);
    expect(await kept(study, { seed: 6 })).not.to.deep.equal(models);
    const ranks = (snps, some) => some.map((model) => rankOf(model, snps)).filter((rank) => rank < choose(100, 3));
    expect(ranks(120, await kept(makeStudy({ size: 12, snps: 120 }), { seed: 5 }))).to.deep.equal(ranks(100, models));
  });

  for (const [thin, snps, order] of [
    [0.9, 100, 2],
    [0.3, 200, 2],
    [0.01, 120, 3],
    [1e-13, 500, 8],
  ]) {
    it(`at ${thin} keeps that share of every part of the search, and each model on its own`, async () => {
      const total = choose(snps, order);
      const models = await kept(makeStudy({ size: 12, snps }), { thin, order: String(order) });
      const ranks = models.map((model) => rankOf(model, snps));
      const expectCount = (found, trials, chance) =>
        expect(found.length).to.be.closeTo(trials * chance, 4 * Math.sqrt(trials * chance * (1 - chance)));
      expectCount(ranks, Number(total), thin);
      for (const quarter of [0n, 1n, 2n, 3n]) {
        expectCount(
          ranks.filter((rank) => (4n * rank) / total === quarter),
          Number(total) / 4,
          thin,
        );
        expectCount(
          ranks.filter((rank) => rank % 4n === quarter),
          Number(total) / 4,
          thin,
        );
      }
      const gaps = ranks.slice(1).map((rank, at) => Number(rank - ranks[at]));
      const usual = Math.ceil(1 / thin);
      expect(gaps.filter((gap) => gap < 1)).to.deep.equal([]);
      expectCount(
        gaps.filter((gap) => gap > usual),
        gaps.length,
        Math.exp(usual * Math.log1p(-thin)),
      );
    });
  }

  it("gives the oracle's results for the models kept", () =>
    forAll(6, recipes({ size: between(20, 90), snps: 9 }), async (recipe) => {
      const options = { order: '2-3', thin: 0.2, perm: 4 };
      const models = await kept(makeStudy({ size: 12, snps: 9 }), { ...options, seed: recipe.seed });
      await expectOracleResults(makeStudy(recipe), options, models);
    }));
});

describe('a search of 10¹⁵ models', () => {
  const snps = 2700;

  async function firstRank(options) {
    const results = await startSearch(makeStudy({ size: 12, snps }), { order: '5', ...options });
    for await (const [row] of results.rows) if (row) return rankOf(modelOf(row), snps);
  }

  it('reaches its last slice without walking there', async () => {
    expect(await firstRank({ slice: '1000000/1000000' })).to.equal((choose(snps, 5) * 999_999n) / 1_000_000n);
  });

  it('skips the models that thinning drops', async () => {
    expect(Number(await firstRank({ thin: 1e-9 }))).to.be.within(1e6, 2e10);
  });
});
