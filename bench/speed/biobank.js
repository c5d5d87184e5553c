// Half a million people: sums must not overflow, so sampled models are held to the oracle.
import { writeFileSync } from 'node:fs';
import { grouped } from '../../dist/core/wording.js';
import { readDataset } from '../../dist/streams/dataset-codec.js';
import { openSource } from '../../dist/streams/input.js';
import { evaluateModel } from '../../test/support/oracle.js';
import { parseTsv } from '../../test/support/shell.js';
import { unpack } from '../../test/support/streams.js';
import { atMost } from './table.js';

const FOLDS = 5;

export async function* biobank(bench) {
  const people = bench.sized(500_000);
  const study = `--people ${people} --snps 200 --prevalence 0.3 --interaction 2 --strength 0.3 --missing 0.001`;
  const folds = Array.from({ length: people }, (_, person) => person % FOLDS);
  const lines = folds.map((fold, person) => `P${person + 1} P${person + 1} ${fold + 1}\n`);
  writeFileSync(bench.path('biobank.folds'), `FID IID fold\n${lines.join('')}`);
  for (const [scores, dataset] of [
    ['case-control', await bench.dataset(study)],
    ['adjusted scores', await bench.adjusted(study)],
  ]) {
    const measured = await bench.run(
      `gmdr search ${dataset} --order 2 --folds biobank.folds --threads 2 --out results.gmdr`,
    );
    const rows = parseTsv((await bench.run('gmdr report results.gmdr')).stdout);
    const best = rows.reduce((leader, row) => (row.test > leader.test ? row : leader));
    const sampled = [best, rows[0], rows[rows.length >> 1], rows.at(-1)];
    const difference = await differenceFromOracle(bench, dataset, folds, sampled);
    yield {
      work: `${grouped(people)} people, 200 SNPs, every pair, ${scores}`,
      measured,
      result: `in n, train, test and vc of ${sampled.length} models, the best among them`,
      checks: [atMost(difference, 1e-6, ' from the oracle')],
    };
    if (!(difference <= 1e-6)) throw new Error('the search disagrees with the oracle');
  }
}

async function differenceFromOracle(bench, dataset, folds, rows) {
  const names = new Set(rows.flatMap(({ model }) => model.split(',')));
  await bench.run(`gmdr filter ${dataset} --out sampled.gmdr --snp ${[...names].join(' ')}`);
  const { snps, genotypes, scoring } = await unpack(await readDataset(await openSource(bench.path('sampled.gmdr'))));
  const study = { levels: genotypes, scores: [...scoring.scores], folds, foldCount: FOLDS, tie: 'h' };
  const differences = rows.flatMap((row) => {
    const model = row.model.split(',').map((name) => snps.findIndex((snp) => snp.name === name));
    const expected = evaluateModel(study, model);
    return ['n', 'train', 'test', 'vc'].map((column) => Math.abs(row[column] - expected[column]));
  });
  return Math.max(...differences);
}
