// A study shaped like the example data of GMDR 1.0, under the file names that its manual uses.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { writeBfile } from './filtering.js';
import { person, snp } from './streams.js';

export const snpsFrom = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => `snp${first + at}`);

/** Neighbours are 4 kb apart; snp100 lies far from snp13. */
export const CHROMOSOMES = { 1: snpsFrom(0, 2), 2: snpsFrom(3, 9), 8: [...snpsFrom(10, 13), 'snp100', 'snp101'] };
export const [CAUSAL, RARE] = ['snp2', 'snp7'];

/** Each family has two parents and two children. Of the unrelated, the first few have no sex and the last few have gaps. */
export const SIZE = { families: 40, unrelated: 100, sexless: 4, gappy: 3 };

function buildStudy() {
  const draws = fc.sample(fc.noBias(fc.nat(999)), { seed: 5, numRuns: 20_000 });
  const uniform = () => draws.pop() / 1000;
  const snps = Object.entries(CHROMOSOMES).flatMap(([chromosome, names]) =>
    names.map((name) => snp(name, { chromosome, position: 4000 * (1 + Number(name.slice(3))) })),
  );
  const people = [];
  const add = (fields, alleles) => {
    const calls = alleles.map(([one, other]) => one + other);
    const affected = uniform() < (calls[snps.findIndex(({ name }) => name === CAUSAL)] > 0 ? 0.75 : 0.15);
    const traits = [Number(uniform() < 0.5), uniform(), uniform()];
    people.push({ ...person(String(10_000 + people.length), fields), status: affected ? '2' : '1', calls, traits });
    return { iid: people.at(-1).iid, alleles };
  };
  const founder = (fid, sex) =>
    add(
      { fid, sex },
      snps.map(({ name }) => [0, 1].map(() => Number(uniform() < (name === RARE ? 0.03 : 0.35)))),
    );
  for (let family = 1; family <= SIZE.families; family++) {
    const fid = String(family);
    const parents = [founder(fid, 1), founder(fid, 2)];
    for (const sex of [1, 2]) {
      const inherited = snps.map((_, at) => parents.map(({ alleles }) => alleles[at][Number(uniform() < 0.5)]));
      add({ fid, sex, father: parents[0].iid, mother: parents[1].iid }, inherited);
    }
  }
  for (let index = 0; index < SIZE.unrelated; index++) {
    founder(String(101 + index), index < SIZE.sexless ? 0 : index % 3 ? 2 : 1);
  }
  for (const { calls } of people.slice(-SIZE.gappy)) calls.fill(null, -3);
  return { people, snps, genotypes: snps.map((_, at) => people.map(({ calls }) => calls[at])) };
}

export async function writeManualExample(folder) {
  const study = buildStudy();
  const write = (name, rows) => writeFileSync(join(folder, name), rows.map((row) => `${row.join(' ')}\n`).join(''));
  const pedRows = (missing) =>
    study.people.map(({ fid, iid, father, mother, sex, status, calls }) => [
      ...[fid, iid, father || 0, mother || 0, sex, status],
      ...calls.map((call) => ['A A', 'A G', 'G G'][call] ?? `${missing} ${missing}`),
    ]);
  const pheRows = study.people.map(({ fid, iid, traits }) => [fid, iid, ...traits]);
  const pheHeader = ['FID', 'ID', 'phe0', 'phe1', 'phe2'];
  await writeBfile(join(folder, 'example'), study);
  write('example.ped', pedRows('0'));
  write('coded.ped', pedRows('N'));
  write(
    'example.map',
    study.snps.map(({ chromosome, name, position }) => [chromosome, name, 0, position]),
  );
  write('example.phe', [pheHeader, ...pheRows]);
  write('coded.phe', [pheHeader, pheRows[0].with(3, -99), ...pheRows.slice(1)]);
  write('snplist.txt', [['snp0', 'snp1'], ['snp4-snp7'], ['snp12', 'snp13']]);
  write('families.txt', [[1], [2], [3]]);
  const copies = { 'mymap.map': 'example.map', 'example1.bed': 'example.bed', 'example2.fam': 'example.fam' };
  for (const [copy, original] of Object.entries(copies)) copyFileSync(join(folder, original), join(folder, copy));
}
