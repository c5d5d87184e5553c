import { countBelow } from '../core/sorted.js';
import { placedName, plainName, type Snp } from '../study/snps.js';

/** 52 bits of hash: enough to find the few names worth comparing, without a set of millions of strings. */
export function hashOf(name: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < name.length; index++) {
    low = Math.imul(low ^ name.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ name.charCodeAt(index), 0x85ebca6b);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/**
 * New names for the SNPs whose plain names are shared, with each other or with a factor: `name@chromosome:position`,
 * and `#2`, `#3`… after that where it is still not enough. `hashes` has the hash of each SNP's plain name.
 */
export function renamings(
  hashes: readonly number[],
  snpAt: (index: number) => Snp,
  factors: readonly string[],
): Map<number, string> {
  const sorted = new Float64Array(hashes.length + factors.length);
  sorted.set(hashes);
  sorted.set(factors.map(hashOf), hashes.length);
  sorted.sort();
  const repeated = new Set(sorted.filter((hash, index) => hash === sorted[index + 1]));
  const suspects = new Map<number, Snp>();
  if (repeated.size > 0) hashes.forEach((hash, index) => repeated.has(hash) && suspects.set(index, snpAt(index)));
  const uses = new Map(factors.map((name) => [name, 1]));
  for (const snp of suspects.values()) uses.set(plainName(snp), (uses.get(plainName(snp)) ?? 0) + 1);

  const names = new Map<number, string>();
  const lastNumber = new Map<string, number>();
  const given = new Set<string>();
  for (const [index, snp] of suspects) {
    if (uses.get(plainName(snp)) === 1) continue;
    const stem = snp.name === '.' ? plainName(snp) : placedName(snp);
    let name: string;
    do {
      const number = (lastNumber.get(stem) ?? 0) + 1;
      lastNumber.set(stem, number);
      name = number === 1 && snp.name !== '.' ? stem : `${stem}#${number}`;
    } while (given.has(name) || includes(sorted, hashOf(name)));
    given.add(name);
    names.set(index, name);
  }
  return names;
}

function includes(sorted: Float64Array, value: number): boolean {
  return sorted[countBelow(sorted, value)] === value;
}
