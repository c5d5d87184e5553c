import { DataError } from '../../core/errors.js';
import { counted } from '../../core/wording.js';
import { type Block, blockRow } from '../../streams/dataset.js';
import { CALL, callAt } from '../../study/genotypes.js';
import { NameMap, plainName, type Snp } from '../../study/snps.js';
import type { Variable } from './variables.js';

/** Picks the SNPs of `--condition` out of the blocks as they pass. */
export class Conditions {
  private readonly found: NameMap<{ count: number; genotypes?: Variable }>;

  constructor(
    names: readonly string[],
    private readonly people: number,
  ) {
    this.found = new NameMap(names.map((name) => [name, { count: 0 }]));
  }

  async *watch(blocks: AsyncIterable<Block>): AsyncGenerator<Block> {
    for await (const block of blocks) {
      block.snps.forEach((snp, index) => {
        const wanted = this.found.of(snp);
        if (wanted && wanted.count++ === 0) wanted.genotypes = this.categories(snp, blockRow(block, index));
      });
      yield block;
    }
  }

  private categories(snp: Snp, row: Uint8Array): Variable {
    const { allele1, allele2 } = snp;
    const values = Float64Array.from({ length: this.people }, (_, person) => {
      const call = callAt(row, person);
      return call === CALL.missing ? NaN : call;
    });
    const labels: string[] = [];
    labels[CALL.homozygous1] = `${allele1}/${allele1}`;
    labels[CALL.heterozygous] = `${allele1}/${allele2}`;
    labels[CALL.homozygous2] = `${allele2}/${allele2}`;
    return { name: plainName(snp), values, labels };
  }

  /** Call it once every block has passed. */
  variables(): Variable[] {
    return Array.from(this.found, ([name, { count, genotypes }]) => {
      if (!genotypes) {
        throw new DataError(
          `--condition: no SNP is named "${name}"; check the spelling, and that no filter removed it`,
        );
      }
      if (count > 1) throw new DataError(`--condition: ${counted(count, 'SNP')} are named "${name}"; rename them`);
      return genotypes;
    });
  }
}
