// Searches the example study in two slices, merges them and prints the summary. Run it in the folder of the study.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { filter, load, merge, readDataset, report, score, search, writeDataset, writeResults } from 'gmdr';

const folder = await mkdtemp(join(tmpdir(), 'gmdr-example-'));
const [scored, ...slices] = ['scored', 'slice1', 'slice2'].map((name) => join(folder, `${name}.gmdr`));

try {
  const common = await filter(await load({ bfile: 'study' }), { maf: 0.05 });
  await writeDataset(scored, await score(common, { pheno: 'study.phe', covarname: ['age', 'pc1'], reg: 'logistic' }));

  // A dataset flows through once, so each slice reads the file afresh.
  for (const [index, path] of slices.entries()) {
    const options = { order: '1-2', perm: 100, top: 10, slice: `${index + 1}/${slices.length}` };
    await writeResults(path, await search(await readDataset(scored), options));
  }

  for await (const piece of report(await merge(slices), { summary: true })) process.stdout.write(piece);
} finally {
  await rm(folder, { recursive: true });
}
