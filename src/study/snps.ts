export interface Snp {
  chromosome: string;
  name: string;
  /** Genetic distance as written, kept for export. */
  distance: string;
  position: number;
  allele1: string;
  allele2: string;
  /** A sum of MARK and `groupMark` bits. */
  marks: number;
}

export const MARK = {
  /** Named by `--bg`. */
  background: 1,
  /** Its missing calls follow the scores. */
  informativeMissing: 2,
} as const;

/** The bit for the `--x` group at this index of the dataset's `groups`. */
export function groupMark(group: number): number {
  return 4 << group;
}
