import { addMultiple, dot, extent } from '../vectors.js';

/** A covariate is collinear when less than this share of its spread is its own. */
const COLLINEAR_BELOW = 1e-7;

/**
 * An intercept and covariates, turned in place into orthogonal columns of mean square 1 (modified Gram-Schmidt).
 * Fits on these columns are well conditioned whatever the covariates' units, and need no second copy of the data.
 */
export class Basis {
  readonly columns: Float64Array[];
  /** Each column as a weighted sum of the intercept and the covariates up to its own. */
  private readonly recipes = [Float64Array.of(1)];
  private readonly ranges = [0];

  constructor(readonly people: number) {
    this.columns = [new Float64Array(people).fill(1)];
  }

  /** Takes over the values, or says why they add nothing. */
  add(values: Float64Array): 'constant' | 'collinear' | undefined {
    const [least, most] = extent(values);
    if (least === most) return 'constant';
    const { shares, left } = this.removeFrom(values);
    if (left === 0) return 'collinear';
    const recipe = new Float64Array(this.columns.length + 1).fill(1, -1);
    shares.forEach((share, index) => addMultiple(recipe, -share, this.recipes[index]!));
    for (let person = 0; person < values.length; person++) values[person]! /= left;
    this.columns.push(values);
    this.recipes.push(recipe.map((weight) => weight / left));
    this.ranges.push(most - least);
    return undefined;
  }

  /** Leaves least-squares residuals in `values`. `left` is their root mean square, or 0 when only rounding is left. */
  removeFrom(values: Float64Array): { shares: Float64Array; left: number } {
    // The mean of values far from zero, such as timestamps, is rounded too coarsely to centre them.
    const origin = values[0]!;
    addMultiple(values, -origin, this.columns[0]!);
    const shares = Float64Array.from(this.columns, (column) => {
      const share = dot(column, values) / this.people;
      addMultiple(values, -share, column);
      return share;
    });
    shares[0]! += origin;
    const left = Math.sqrt(dot(values, values) / this.people);
    const explained = Math.sqrt(dot(shares.subarray(1), shares.subarray(1)));
    return { shares, left: left > COLLINEAR_BELOW * explained ? left : 0 };
  }

  /** The weights that turn the columns' coefficients into that of a term: 0 is the intercept, 1 the first covariate. */
  weightsOf(term: number): Float64Array {
    return Float64Array.from(this.recipes, (recipe) => recipe[term] ?? 0);
  }

  /** How far these coefficients of the columns move the linear predictor through each term. */
  reach(coefficients: Float64Array): number[] {
    return this.ranges.map((range, term) => range * Math.abs(dot(this.weightsOf(term), coefficients)));
  }
}
