// Builds and inspects streams in memory, for tests that call the stages directly.
import { blockRow } from '../../dist/streams/dataset.js';
import { callAt, putCall, rowBytes } from '../../dist/study/genotypes.js';

// A test's genotype is the number of copies of allele 2, or null when missing.
const CALL_OF_COPIES = [0, 2, 3];
const COPIES_OF_CALL = [0, null, 1, 2];

export function person(iid, fields = {}) {
  return { fid: iid, iid, father: '', mother: '', sex: 0, status: '-9', removed: false, ...fields };
}

export function snp(name, fields = {}) {
  return { chromosome: '1', name, distance: '0', position: 0, allele1: 'A', allele2: 'G', marks: 0, ...fields };
}

/** `genotypes[snp][person]`; the rest goes into the header. */
export function datasetOf({ people, snps, genotypes, blockSnps = 3, ...header }) {
  const bytes = rowBytes(people.length);
  async function* blocks() {
    for (let start = 0; start < snps.length; start += blockSnps) {
      const rows = genotypes.slice(start, start + blockSnps);
      const block = { snps: snps.slice(start, start + blockSnps), genotypes: new Uint8Array(rows.length * bytes) };
      rows.forEach((row, index) => {
        const packed = blockRow(block, index);
        row.forEach((copies, at) => putCall(packed, at, CALL_OF_COPIES[copies] ?? 1));
      });
      yield block;
    }
  }
  return { header: { history: [], groups: [], people, ...header }, blocks: blocks() };
}

/** The inverse of datasetOf. */
export async function unpack({ header, blocks }) {
  const [snps, genotypes] = [[], []];
  for await (const block of blocks) {
    block.snps.forEach((each, index) => {
      const row = blockRow(block, index);
      snps.push(each);
      genotypes.push(header.people.map((_, at) => COPIES_OF_CALL[callAt(row, at)]));
    });
  }
  return { ...header, snps, genotypes };
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export function sourceOf(...chunks) {
  return {
    name: 'the input',
    rereadable: true,
    async *bytes() {
      yield* chunks;
    },
  };
}

/** A Log that keeps what it is told. */
export function recordingLog() {
  const [infos, warnings] = [[], []];
  return {
    infos,
    warnings,
    info: (message) => infos.push(message),
    warn: (message) => warnings.push(message),
    progress: () => ({ update() {}, stop() {} }),
  };
}
