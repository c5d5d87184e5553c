// What a back end is told. assembly/screen/settings.ts and native/settings.h list the same fields in the same order.

export const BOUND = { pooled: 0, byFold: 1, interaction: 2 } as const;
export type BoundName = keyof typeof BOUND;

export function blankSettings(): Settings {
  return { ...BLANK };
}

const BLANK = {
  bound: 0,
  /** 1 if the banks have two bits a lane, 0 if they have coarse scores. */
  counted: 0,
  /** 1 if the lanes are variables, 0 if they are permutations. */
  tiled: 0,
  /** 0 when the folds are pooled. */
  folds: 0,
  /** The entries of a stem cell: one a fold and their total, or the sums and the people. */
  records: 0,
  entryValues: 0,
  bankBytes: 0,
  /** The two coarse scores that are counted. */
  positive: 0,
  negative: 0,
  /** These two are CoarseScores'. */
  run: 0,
  error: 0,

  programWords: 0,
  /** The byte at which the bank in hand starts. */
  bankStart: 0,
  /** The value of `work` from which on the bounds may use it. */
  tableStart: 0,
  /** The place that lane 0 has in RANGE steps. */
  firstPlace: 0,
  lanes: 0,
  /** The planes of a row that are in use: 1 if a bank's permutations fit in the first. */
  planes: 2,
  /** 1 if a variable of the tile has missing values. */
  gappy: 0,

  /** The least mean training gain. */
  trainBar: 0,
  /** The least Σ|T − S| that wins any fold. */
  winningGain: 0,
  /** The mean of the folds' 1 / A, and (K − 1) / K over the largest A. */
  reach: 0,
  relief: 0,
  /** The least coarse sum that may be labelled high, and the least that surely is not labelled low. */
  leastHigh: 0,
  leastSureHigh: 0,

  /** The fewest people in a cell that the interaction test keeps. */
  leastCell: 0,
  /** Each degree of freedom after the first raises a bar by the lesser of the first and this share of it. */
  mostPerDf: 0,
  sharePerDf: 0,
  /** Doubling a p value raises it by as much as this many of them. */
  dfPerDoubling: 0,
  /** The most that rounding moves a cell's mean. */
  slack: 0,
  /** Turns a sum of squares into a bound on T. */
  perSquare: 0,
  /** A cell's affected share is `affected` + (its mean − `centre`) × `perShare`. */
  affected: 0,
  centre: 0,
  perShare: 0,
  /** The most that rounding moves a fitted log odds. */
  drift: 0,
  /** Turns a deviance into a bound on T; 0 if there is none. */
  perDeviance: 0,
};

export type Settings = typeof BLANK;
