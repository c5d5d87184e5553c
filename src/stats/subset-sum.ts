import { exp, ln, logistic, softPlus } from './elementary.js';
import { normalUpperTail } from './normal.js';

const MOST_STEPS = 200;
const CONVERGED = 1e-9;
const NEGLIGIBLE = 1e-30;

/** The cumulant generating function of (sum, size) when each item joins the subset on its own, less the observed pair. */
interface Tilt {
  slope: number;
  shift: number;
  height: number;
  /** Newton's step, and the gain it promises. */
  bySlope: number;
  byShift: number;
  gain: number;
  sizeVariance: number;
  /** The variance of the sum, given the size. */
  sumVariance: number;
}

/**
 * The chance that a random subset of a population has a large sum: exact when the population holds two values, and
 * otherwise by Skovgaard's double saddlepoint. A normal tail is far too small for small subsets of skewed values.
 */
export class SubsetSum {
  private readonly population: number;
  private readonly widestGap: number;

  /** `values` ascend, and `counts` says how many items hold each. */
  constructor(
    private readonly values: readonly number[],
    private readonly counts: readonly number[],
  ) {
    this.population = counts.reduce((sum, count) => sum + count);
    this.widestGap = Math.max(...values.slice(1).map((value, index) => value - values[index]!));
  }

  /** P(a subset of `size` sums to `sum` or more), for a sum well above its mean and a size below the population. */
  upperTail(size: number, sum: number): number {
    if (this.values.length > 2) return this.saddlepointTail(size, sum);
    const least = Math.ceil((sum - size * this.values[0]!) / this.widestGap);
    return hypergeometricTail(this.counts[0]!, this.counts[1]!, size, least);
  }

  private saddlepointTail(size: number, sum: number): number {
    const share = size / this.population;
    const untilted = this.tilt(0, ln(share / (1 - share)), size, sum);
    let tilt = untilted;
    for (let steps = 0; steps < MOST_STEPS && tilt.gain > CONVERGED; steps++) tilt = this.descend(tilt, size, sum);
    const exponent = untilted.height - tilt.height;
    const deviate = Math.sqrt(2 * exponent);
    // Daniels' correction for a lattice. Taking the widest gap as its span errs towards larger p for other populations.
    const latticeSlope = (1 - exp(-tilt.slope * this.widestGap)) / this.widestGap;
    const standardized = latticeSlope * Math.sqrt((tilt.sumVariance * tilt.sizeVariance) / untilted.sizeVariance);
    const density = exp(-exponent) / Math.sqrt(2 * Math.PI);
    const saddlepoint = normalUpperTail(deviate) + density * (1 / standardized - 1 / deviate);
    // Near the largest possible sum the saddlepoint runs off to infinity, and Chernoff's bound becomes nearly exact.
    const bound =
      exp(-exponent) * Math.sqrt((1 + 2 * Math.PI * untilted.sizeVariance) / (1 + 2 * Math.PI * tilt.sizeVariance));
    return saddlepoint > 0 && saddlepoint < bound ? saddlepoint : Math.min(1, bound);
  }

  private descend(from: Tilt, size: number, sum: number): Tilt {
    for (let length = 1; length > Number.EPSILON; length /= 2) {
      const next = this.tilt(from.slope + length * from.bySlope, from.shift + length * from.byShift, size, sum);
      if (next.height < from.height - (length * from.gain) / 4) return next;
    }
    return { ...from, gain: 0 };
  }

  private tilt(slope: number, shift: number, size: number, sum: number): Tilt {
    let [height, sizeGap, sumGap] = [-slope * sum - shift * size, size, sum];
    let [sizeVariance, covariance, squares] = [0, 0, 0];
    this.values.forEach((value, index) => {
      const logOdds = slope * value + shift;
      const chance = logistic(logOdds);
      const expected = this.counts[index]! * chance;
      const variance = expected * (1 - chance);
      height += this.counts[index]! * softPlus(logOdds);
      sizeGap -= expected;
      sumGap -= expected * value;
      sizeVariance += variance;
      covariance += variance * value;
      squares += variance * value * value;
    });
    const centre = covariance / sizeVariance;
    const sumVariance = squares - centre * covariance;
    const bySlope = (sumGap - centre * sizeGap) / sumVariance;
    const byShift = sizeGap / sizeVariance - centre * bySlope;
    return {
      slope,
      shift,
      height,
      bySlope,
      byShift,
      gain: bySlope * sumGap + byShift * sizeGap,
      sizeVariance,
      sumVariance,
    };
  }
}

/** P(`least` or more high items among `size`), for `least` above the mode. Terms are relative to the mode's. */
function hypergeometricTail(low: number, high: number, size: number, least: number): number {
  const rise = (hits: number): number => ((high - hits) * (size - hits)) / ((hits + 1) * (low - size + hits + 1));
  const mode = Math.floor(((size + 1) * (high + 1)) / (low + high + 2));
  let [total, tail] = [0, 0];
  for (let hits = mode, term = 1; term > NEGLIGIBLE; term *= rise(hits++)) {
    total += term;
    if (hits >= least) tail += term;
  }
  for (let hits = mode - 1, term = 1 / rise(hits); term > NEGLIGIBLE; term /= rise(--hits)) total += term;
  return tail / total;
}
