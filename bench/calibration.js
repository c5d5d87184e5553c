// Searches simulated studies in which no SNP matters, and fails unless the p values reject as often as they claim to.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Standings } from '../dist/report/standings.js';
import { score } from '../dist/stages/score.js';
import { simulate } from '../dist/stages/simulate.js';
import { searchInline } from '../test/support/inline-search.js';
import { collect, datasetOf, recordingLog, unpack } from '../test/support/streams.js';

const ALPHA = 0.05;
const SNPS = 10;
// With 99 permutations, exactly 5 of the 100 values that p_perm can take are at most 0.05.
const SEARCH = { order: '2', perm: 99 };

// Over 1,000 studies a rate of 5% has a standard error of 0.7%: p_fwer's bounds lie three of those away.
const VALID = { studies: 1000, pPerm: [0.035, 0.065], pFwer: [0.029, 0.071] };
// The known pitfalls must show, or the check above could not fail.
const PITFALL = { studies: 200, pPerm: [0.1, 1], pFwer: [0.1, 1] };

const folder = mkdtempSync(join(tmpdir(), 'gmdr-calibration-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const pheno = join(folder, 'study.phe');

const UNRELATED = { cases: 200, controls: 300 };
const FAMILIES = { families: 150, children: 3, familyEffect: 0.2 };
const BOTH = { ...FAMILIES, families: 80, people: 150 };
const STRUCTURE = { fst: 0.2, ancestryEffect: 0.3 };

/** Loses a tenth of the cases' calls. */
async function missingInCases(dataset) {
  const study = await unpack(dataset);
  const isLost = (snp, person) => study.people[person].status === '2' && (person + snp) % 10 === 0;
  const genotypes = study.genotypes.map((row, snp) => row.map((call, person) => (isLost(snp, person) ? null : call)));
  return datasetOf({ ...study, genotypes });
}

const SCENARIOS = [
  ['`--cc`', VALID, UNRELATED, {}],
  ['`--cc`, quantitative trait', VALID, { people: 500, trait: 'quantitative' }, {}],
  ['`--cc`, two populations, adjusted', VALID, { ...UNRELATED, ...STRUCTURE, pheno }, { pheno, covarname: ['pc1'] }],
  ['`--ui`', VALID, BOTH, { ui: true }],
  ['`--uii`', VALID, BOTH, { uii: true }],
  ['`--pii`, two populations', VALID, { ...FAMILIES, ...STRUCTURE }, { pii: true }],
  ['`--pi`, two populations', VALID, { ...FAMILIES, ...STRUCTURE }, { pi: true }],
  ['`--pi`, the same, 30% of parents untyped', VALID, { ...FAMILIES, ...STRUCTURE, untypedParents: 0.3 }, { pi: true }],
  ['`--cc`, two populations', PITFALL, { ...UNRELATED, ...STRUCTURE }, {}],
  ['`--ui`, two populations', PITFALL, { ...BOTH, ...STRUCTURE }, { ui: true }],
  ['`--uii`, two populations', PITFALL, { ...BOTH, ...STRUCTURE }, { uii: true }],
  ["`--cc`, 10% of the cases' calls missing", PITFALL, UNRELATED, {}, missingInCases],
];

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const rejected = (pValues) => mean(pValues.map((p) => Number(p <= ALPHA)));
const percent = (rate) => `${(100 * rate).toFixed(1)}%`;

async function searchNullStudy(seed, simulation, scoring, damage = (dataset) => dataset) {
  const log = recordingLog();
  const dataset = await damage(await simulate({ ...simulation, snps: SNPS, seed }, log));
  const results = await searchInline(await score(dataset, { ...scoring, seed }, log), SEARCH, log);
  const rows = (await collect(results.rows)).flat();
  const standings = new Standings(results.trailer()[0]);
  return {
    pPerm: rejected(rows.map((row) => standings.pPerm(row))),
    p: rejected(rows.map((row) => row.permuted.p)),
    pFwer: rejected([Math.min(...rows.map((row) => standings.pFwer(row)))]),
    bestTest: standings.best.test,
    selectedTest: standings.selectedTest,
  };
}

console.log('| Null study | Studies | `p_perm` | `p` | `p_fwer` | Best `test` | `selected_test` |');
console.log('| --- | --: | --: | --: | --: | --: | --: |');
let seed = 0;
for (const [name, expected, ...recipe] of SCENARIOS) {
  const studies = [];
  while (studies.length < expected.studies) studies.push(await searchNullStudy(++seed, ...recipe));
  const average = (key) => mean(studies.map((study) => study[key]));
  const rates = ['pPerm', 'p', 'pFwer'].map((key) => percent(average(key)));
  const accuracies = ['bestTest', 'selectedTest'].map((key) => average(key).toFixed(3));
  console.log(`| ${[name, studies.length, ...rates, ...accuracies].join(' | ')} |`);
  for (const [key, column] of Object.entries({ pPerm: 'p_perm', pFwer: 'p_fwer' })) {
    const [least, most] = expected[key];
    if (average(key) >= least && average(key) <= most) continue;
    console.error(
      `${name}: ${column} rejected ${percent(average(key))}, outside ${percent(least)} to ${percent(most)}`,
    );
    process.exitCode = 1;
  }
}
