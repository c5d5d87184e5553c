import { rowBytes } from '../study/genotypes.js';
import type { Person } from '../study/people.js';
import type { Scoring } from '../study/scoring.js';
import type { Snp } from '../study/snps.js';
import type { Step } from './history.js';

export interface DatasetHeader {
  history: Step[];
  people: Person[];
  /** The labels of the `--x` groups, whose members carry `groupMark`. Empty without `--x`. */
  groups: string[];
  scoring?: Scoring;
}

/** A run of SNPs in file order, with one packed row each. Whoever yields a block must not change it afterwards. */
export interface Block {
  snps: Snp[];
  genotypes: Uint8Array;
}

/** The blocks can be iterated once. A stage that finds a problem late throws from them. */
export interface Dataset {
  header: DatasetHeader;
  blocks: AsyncIterable<Block>;
}

const BLOCK_BYTES = 2 ** 20;
const BLOCK_SNPS = 4096;

/** How many SNPs a producer should put in one block. */
export function snpsPerBlock(people: number): number {
  return Math.max(1, Math.min(BLOCK_SNPS, Math.floor(BLOCK_BYTES / rowBytes(people))));
}

export function blockRow({ snps, genotypes }: Block, index: number): Uint8Array {
  const bytes = genotypes.length / snps.length;
  return genotypes.subarray(index * bytes, (index + 1) * bytes);
}
