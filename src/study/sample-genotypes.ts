import { gatherCalls, rowBytes } from './genotypes.js';
import { inheritanceOf } from './inheritance.js';
import type { Person } from './people.js';
import { PseudoSibs } from './pseudo-sibs.js';
import type { Scoring } from './scoring.js';
import type { Snp } from './snps.js';

/** Turns a dataset's rows into rows of the analysis sample: the members and then, under `--pi`, their pseudo-sibs. */
export interface SampleReader {
  size: number;
  /** The result may be `row` itself, or be overwritten by the next call. Undefined for a SNP the design leaves out. */
  read(snp: Snp, row: Uint8Array): Uint8Array | undefined;
}

export function sampleReader({ people, scoring }: { people: readonly Person[]; scoring: Scoring }): SampleReader {
  const { members, autosomes, description } = scoring;
  if (description.design === 'pi') {
    const pseudoSibs = new PseudoSibs(people, scoring);
    return {
      size: 2 * members.length,
      read(snp, row) {
        const inheritance = inheritanceOf(snp.chromosome, autosomes);
        return inheritance === 'uniparental' ? undefined : pseudoSibs.pair(row, inheritance === 'x');
      },
    };
  }
  if (members.length === people.length) return { size: members.length, read: (_, row) => row };
  const gathered = new Uint8Array(rowBytes(members.length));
  return {
    size: members.length,
    read(_, row) {
      gatherCalls(row, members, gathered);
      return gathered;
    },
  };
}
