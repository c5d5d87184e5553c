// Small studies for the filter's tests, and a way to put one on disk.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { filter } from '../../dist/stages/filter.js';
import { scratch } from './shell.js';
import { collect, datasetOf, person, recordingLog, snp, unpack } from './streams.js';

/** Each SNP is given as "name chromosome position"; four people carry every genotype. */
export function mapOf(...lines) {
  const snps = lines.map((line) => {
    const [name, chromosome = '1', position = '0'] = line.split(' ');
    return snp(name, { chromosome, position: Number(position) });
  });
  return { people: ['p', 'q', 'r', 's'].map((iid) => person(iid)), snps, genotypes: snps.map(() => [0, 1, 2, 1]) };
}

/** The study as `score` leaves it, with a factor of each name. */
export function scored(study, factors = [], members = [...study.people.keys()]) {
  const codes = Uint8Array.from(members, (member) => member % 2);
  const scoring = {
    members: Int32Array.from(members),
    scores: Float64Array.from(codes, (code) => code - 0.5),
    factors: factors.map((name) => ({ name, levels: ['no', 'yes'], codes, marks: 0 })),
  };
  return { ...study, scoring };
}

/** Passes the study through one filter for each set of options. */
export async function filtered(study, ...steps) {
  const log = recordingLog();
  let dataset = datasetOf(study);
  for (const options of steps) dataset = await filter(dataset, options, log);
  const result = await unpack(dataset);
  return { ...result, log, names: result.snps.map(({ name }) => name).join(' ') };
}

export async function expectRefusal(work, kind, message) {
  const error = await work.then(
    () => expect.fail(`no error like ${message}`),
    (thrown) => thrown,
  );
  expect(error.message).to.match(message);
  expect(error.name).to.equal(kind);
}

export function listFile(text) {
  const path = join(scratch(), 'list.txt');
  writeFileSync(path, text);
  return path;
}

/** Writes ROOT.bed, ROOT.bim and ROOT.fam. */
export async function writeBfile(root, study) {
  const lines = (rows) => rows.map((fields) => `${fields.join(' ')}\n`).join('');
  const people = study.people.map((one) => [one.fid, one.iid, one.father || 0, one.mother || 0, one.sex, one.status]);
  const snps = study.snps.map((one) => [one.chromosome, one.name, 0, one.position, one.allele1, one.allele2]);
  const rows = (await collect(datasetOf(study).blocks)).map(({ genotypes }) => genotypes);
  writeFileSync(`${root}.fam`, lines(people));
  writeFileSync(`${root}.bim`, lines(snps));
  writeFileSync(`${root}.bed`, Buffer.concat([Buffer.of(0x6c, 0x1b, 1), ...rows]));
}
