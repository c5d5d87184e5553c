// Scores as whole numbers: fine ones, whose sums are exact, and coarse ones, which the screens add many at a time.

export interface WholeScores {
  values: Float64Array;
  /** The real score that 1 stands for. */
  unit: number;
  /** A sum this small beside the sum of sizes is a tie. */
  tolerance: number;
  /** When there is one positive value, one negative value and no other. */
  two?: { positive: number; negative: number };
}

export interface CoarseScores {
  /** A coarse score is a whole score times this, rounded. */
  ratio: number;
  /** The most that this rounding, and the tolerance of ties, can move a sum of sizes. */
  error: number;
  /** This many coarse scores are sure to add up within 16 bits. */
  run: number;
}

/** Twice any sum must still be exact in a double. */
const WHOLE_TOTAL = 2 ** 51;
const COARSE_TOTAL = 2 ** 29;
const LARGEST_I16 = 32_767;
const LONGEST_RUN = 64;
/** Relative to the mean size: what a regression leaves of a residual that should be 0, or of a sum that should. */
const NOISE = 1e-12;
const TIE = 1e-10;

function sumOf(values: Float64Array, term: (value: number) => number): number {
  return values.reduce((sum, value) => sum + term(value), 0);
}

function twoValuesOf(values: Float64Array): WholeScores['two'] {
  const [positive, negative] = [values.find((value) => value > 0), values.find((value) => value < 0)];
  if (positive === undefined || negative === undefined) return undefined;
  return values.every((value) => value === positive || value === negative) ? { positive, negative } : undefined;
}

export function wholeScores(scores: Float64Array): WholeScores {
  const size = sumOf(scores, Math.abs);
  const two = twoValuesOf(scores);
  if (two) {
    const positives = sumOf(scores, (score) => Number(score > 0));
    const negatives = scores.length - positives;
    // Centred two-valued scores are in the ratio of the two counts, so their ties need no tolerance.
    if (Math.abs(positives * two.positive + negatives * two.negative) <= NOISE * size) {
      const values = scores.map((score) => (score > 0 ? negatives : -positives));
      return { values, unit: two.positive / negatives, tolerance: 0, two: twoValuesOf(values) };
    }
  }
  const unit = size / WHOLE_TOTAL || 1;
  const noise = (NOISE * size) / scores.length;
  // Rounding away from zero on both sides keeps s and −s equal in size.
  const values = scores.map((score) =>
    Math.abs(score) > noise ? Math.sign(score) * Math.round(Math.abs(score) / unit) : 0,
  );
  return { values, unit, tolerance: TIE + (4 * scores.length) / WHOLE_TOTAL, two: twoValuesOf(values) };
}

export function coarseScores({ values, tolerance, two }: WholeScores, folds: number): CoarseScores {
  const size = sumOf(values, Math.abs) || 1;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  // Fine enough that rounding loosens the bound on `test` by about a quarter of its standard deviation.
  const wanted = (2 * folds * values.length) / Math.sqrt(sumOf(values, (value) => value * value) || 1);
  const run = two ? 1 : Math.max(1, Math.min(LONGEST_RUN, Math.floor(LARGEST_I16 / (wanted * largest))));
  let ratio = Math.min(Math.floor(LARGEST_I16 / run) / largest, COARSE_TOTAL / size);
  if (two) {
    // Most people have the smaller score, so that is the one to leave unrounded.
    const smaller = Math.min(two.positive, -two.negative);
    ratio = Math.floor(ratio * smaller) / smaller || ratio;
  }
  const rounding = sumOf(values, (value) => Math.abs(value * ratio - Math.round(value * ratio)));
  return { ratio, run, error: Math.ceil(rounding + tolerance * size * ratio) + 1 };
}
