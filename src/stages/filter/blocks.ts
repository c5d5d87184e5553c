import { DataError } from '../../core/errors.js';
import type { Log } from '../../core/log.js';
import { counted, grouped } from '../../core/wording.js';
import { type Block, blockRow } from '../../streams/dataset.js';
import type { Snp } from '../../study/snps.js';

/** The SNPs that `choose` returns, itself or marked anew, with their rows. */
export function pickSnps(block: Block, choose: (snp: Snp, index: number) => Snp | undefined): Block {
  const snps: Snp[] = [];
  const indexes: number[] = [];
  block.snps.forEach((snp, index) => {
    const chosen = choose(snp, index);
    if (!chosen) return;
    snps.push(chosen);
    indexes.push(index);
  });
  if (snps.length === block.snps.length) return { snps, genotypes: block.genotypes };
  const bytes = block.genotypes.length / block.snps.length;
  const genotypes = Buffer.allocUnsafe(snps.length * bytes);
  indexes.forEach((index, place) => genotypes.set(blockRow(block, index), place * bytes));
  return { snps, genotypes };
}

/** Says what each filter removed, in turn. The one that leaves nothing is an error, unless `mayEmpty`. */
export function reportRemovedSnps(
  total: number,
  removals: Iterable<[filter: string, removed: number]>,
  log: Log,
  mayEmpty: boolean = false,
): void {
  let left = total;
  for (const [filter, removed] of removals) {
    if (removed > 0 && removed === left && !mayEmpty) {
      throw new DataError(`${filter} removed every SNP (${grouped(removed)}); loosen it or leave it out`);
    }
    left -= removed;
    log.info(`${filter} removed ${counted(removed, 'SNP')}, leaving ${grouped(left)}`);
  }
}
