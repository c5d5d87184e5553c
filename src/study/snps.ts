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

/** A SNP with no name is called by its place. */
export function plainName({ name, chromosome, position }: Snp): string {
  return name === '.' ? `${chromosome}:${position}` : name;
}

/** What reports call a SNP whose name others share. */
export function placedName({ name, chromosome, position }: Snp): string {
  return `${name}@${chromosome}:${position}`;
}

/** Values by the names that a user gave. */
export class NameMap<Value> extends Map<string, Value> {
  /** Saves making a string for every SNP. Only declared, since Map's constructor calls `set` before fields exist. */
  declare private hasPlaces?: true;

  override set(name: string, value: Value): this {
    if (name.includes('@')) this.hasPlaces = true;
    return super.set(name, value);
  }

  /** A SNP answers to what reports call it, and one with no name to its dot too. */
  of(snp: Snp): Value | undefined {
    const placed = this.hasPlaces && this.get(placedName(snp));
    return placed ?? this.get(plainName(snp)) ?? (snp.name === '.' ? this.get(snp.name) : undefined);
  }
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
