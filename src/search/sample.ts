// The analysis sample as workers see it: plain data, with the large parts in shared memory.
import { rowBytes } from '../study/genotypes.js';
import type { Scoring } from '../study/scoring.js';
import type { Folds } from './folds.js';

/** No one buffer may pass 4 GB, and the total is not known until the stream ends. */
const CHUNK_BYTES = 64 * 2 ** 20;

/** A packed row a SNP. Under `--pi` the pseudo-sibs follow the real people, as everywhere in a Sample. */
export interface Genotypes {
  snps: number;
  rowBytes: number;
  rowsPerChunk: number;
  chunks: Uint8Array[];
}

export interface Sample {
  genotypes: Genotypes;
  /** Factor i is variable genotypes.snps + i. */
  factors: { levels: number; codes: Uint8Array }[];
  scores: Float64Array;
  folds: number;
  foldOf: Int32Array;
}

export function emptyGenotypes(people: number): Genotypes {
  const bytes = rowBytes(people);
  return { snps: 0, rowBytes: bytes, rowsPerChunk: Math.ceil(CHUNK_BYTES / bytes), chunks: [] };
}

export function appendRow(genotypes: Genotypes, row: Uint8Array): void {
  const { rowBytes: bytes, rowsPerChunk, chunks } = genotypes;
  const place = genotypes.snps++ % rowsPerChunk;
  if (place === 0) chunks.push(new Uint8Array(new SharedArrayBuffer(rowsPerChunk * bytes)));
  chunks.at(-1)!.set(row, place * bytes);
}

export function snpRow({ rowBytes: bytes, rowsPerChunk, chunks }: Genotypes, snp: number): Uint8Array {
  const start = (snp % rowsPerChunk) * bytes;
  return chunks[Math.floor(snp / rowsPerChunk)]!.subarray(start, start + bytes);
}

export function sampleOf(genotypes: Genotypes, { description, scores, factors }: Scoring, folds: Folds): Sample {
  const size = (description.design === 'pi' ? 2 : 1) * scores.length;
  const member = (person: number): number => person % scores.length;
  const signed = (person: number): number => (person < scores.length ? 1 : -1) * scores[member(person)]!;
  return {
    genotypes,
    factors: factors.map(({ levels, codes }) => ({
      levels: levels.length,
      codes: new Uint8Array(size).map((_, person) => codes[member(person)]!),
    })),
    scores: new Float64Array(size).map((_, person) => signed(person)),
    folds: folds.count,
    foldOf: new Int32Array(size).map((_, person) => folds.ofMember[member(person)]!),
  };
}
