import type { Log } from '../../core/log.js';
import { type Block, blockRow, type Dataset } from '../../streams/dataset.js';
import { CallCounter } from '../../study/call-counts.js';
import { MARK } from '../../study/snps.js';
import { pickSnps, reportRemovedSnps } from './blocks.js';
import { remaining } from './people.js';

export interface RateOptions {
  snpMissing?: number;
  maf?: number;
}

/** Drops SNPs by their calls among the people still in the analysis. */
export function filterRates({ header, blocks }: Dataset, { snpMissing, maf }: RateOptions, log: Log): Dataset {
  if (snpMissing === undefined && maf === undefined) return { header, blocks };
  const chosen = header.scoring?.members ?? remaining(header.people);
  const counter = new CallCounter(header.people.length, chosen);
  let [total, gappy, rare] = [0, 0, 0];

  function passes(row: Uint8Array): boolean {
    const { missing, copies } = counter.count(row);
    const alleles = 2 * (chosen.length - missing);
    if (missing / chosen.length > (snpMissing ?? 1)) gappy++;
    else if (Math.min(copies, alleles - copies) / Math.max(alleles, 1) < (maf ?? 0)) rare++;
    else return true;
    return false;
  }

  async function* passing(): AsyncGenerator<Block> {
    for await (const block of blocks) {
      total += block.snps.length;
      const kept = pickSnps(block, (snp, index) =>
        snp.marks & MARK.background || passes(blockRow(block, index)) ? snp : undefined,
      );
      if (kept.snps.length > 0) yield kept;
    }
    const removals = new Map<string, number>();
    if (snpMissing !== undefined) removals.set(`--snp-missing ${snpMissing}`, gappy);
    if (maf !== undefined) removals.set(`--maf ${maf}`, rare);
    reportRemovedSnps(total, removals, log);
  }
  return { header, blocks: passing() };
}
