import erfc from '@stdlib/math-base-special-erfc';

/** P(Z > z), accurate far into the tail. */
export function normalUpperTail(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}
