// The bound on the interaction test of a pair, whose least squares have a closed form. docs/kernel.md proves it.

// What depends on the cells' people alone, which no permutation changes.
typedef struct {
  Ints kept[9];
  Floats people[9], per_cell[9], per_row[3], per_column[3], doubt;
  // More than a float can lose of a difference of sums of squares, as a share of the largest.
  Floats cancellation;
} PairWeights;

// `left` is what the rows and columns leave of `squares`. A column's effect is its `columns` × `per_column`.
typedef struct {
  Floats squares, left, columns[3];
} PairFit;

INLINE Floats share(Floats size) { return 1 / most(size, splat(1)); }

INLINE void weigh_pair(const Screen *screen, size_t lane, PairWeights *weights) {
  Ints inner[4], cells[9];
  // How strongly the rows link the two columns other than each one.
  Floats *people = weights->people, links[3] = {{0}}, everyone = {0};
  sum_inner(screen, lane + screen->entry, 1, inner);
  complete(screen->sources, lane + screen->entry, inner, cells);
  UNROLLED for (int place = 0; place < 9; place++) {
    weights->kept[place] = is_kept(screen, cells[place]);
    people[place] = floats(weights->kept[place] & cells[place]);
    weights->per_cell[place] = share(people[place]);
  }
  UNROLLED for (int row = 0; row < 3; row++) {
    Floats *sizes = people + 3 * row, size = sizes[0] + sizes[1] + sizes[2], per_row = share(size);
    UNROLLED for (int other = 0; other < 3; other++) links[other] += sizes[(other + 1) % 3] * per_row * sizes[(other + 2) % 3];
    weights->per_row[row] = per_row;
    everyone += size;
  }
  Floats trees = links[0] * (links[1] + links[2]) + links[1] * links[2];
  Ints joined = trees > 0;
  Floats scale = share(pick(joined, trees, 2 * (links[0] + links[1] + links[2])));
  UNROLLED for (int column = 0; column < 3; column++) weights->per_column[column] = pick(joined, links[column] * scale, scale);
  weights->doubt = splat(screen->settings.slack) * root_of(everyone);
  weights->cancellation = 1e-5f + 1e-6f * root_of(everyone);
}

INLINE PairFit fit_pair(const PairWeights *weights, const Floats sums[9]) {
  Floats squares[3] = {{0}}, explained = {0};
  PairFit fit = {0};
  UNROLLED for (int row = 0; row < 9; row += 3) {
    Floats total = sums[row] + sums[row + 1] + sums[row + 2], mean = total * weights->per_row[row / 3];
    explained += total * mean;
    UNROLLED for (int column = 0; column < 3; column++) {
      squares[column] += sums[row + column] * weights->per_cell[row + column] * sums[row + column];
      fit.columns[column] += sums[row + column] - mean * weights->people[row + column];
    }
  }
  UNROLLED for (int line = 0; line < 3; line++) explained += fit.columns[line] * weights->per_column[line] * fit.columns[line];
  fit.squares = squares[0] + squares[1] + squares[2];
  fit.left = fit.squares - explained;
  return fit;
}

INLINE Floats statistic_of(const Screen *screen, const PairWeights *weights, Floats squares) {
  Floats root = root_of(magnitude(squares)) + weights->doubt;
  return root * root * splat(screen->settings.per_square);
}

// The most of `fit.left` that the trend can explain. A variable's rarer levels count `dose` and 1.
INLINE Floats trend_squares(const PairWeights *weights, const Floats sums[9], PairFit fit, float row_dose, Floats column_dose) {
  const Floats *people = weights->people;
  Floats trend[9] = {people[0] * row_dose * column_dose, people[1] * row_dose, {0}, people[3] * column_dose, people[4]};
  PairFit own = fit_pair(weights, trend);
  Floats weight = fit.squares * share(own.squares), scale = root_of(weight), margin = fit.squares * weights->cancellation;
  UNROLLED for (int place = 0; place < 9; place++) trend[place] = sums[place] + scale * trend[place];
  Floats product = 0.5f * magnitude(fit_pair(weights, trend).left - fit.left - weight * own.left) + 3 * margin;
  return product * (product / most(splat(0), weight * own.left - margin));
}

// Of the deviance, at the pair's least squares.
INLINE Floats pair_deviance(const Screen *screen, const PairWeights *weights, const Floats sums[9], PairFit fit) {
  Floats residuals[9];
  Cells cells = {9, (Floats *)weights->people, (Floats *)sums, residuals};
  UNROLLED for (int place = 0; place < 9; place++) {
    residuals[place] = sums[place] - weights->people[place] * (fit.columns[place % 3] * weights->per_column[place % 3]);
  }
  sweep(cells, 1, 3);
  return deviance_bound(&screen->settings, cells);
}

INLINE void keep_sums(const Screen *screen, size_t lane, const PairWeights *weights, Floats sums[9]) {
  Ints inner[4], cells[9];
  sum_inner(screen, lane, 1, inner);
  complete(screen->sources, lane, inner, cells);
  UNROLLED for (int place = 0; place < 9; place++) sums[place] = floats(weights->kept[place] & cells[place]);
}

// A first, quick bound. The weights must be of lanes with the same people.
INLINE Floats pair_bound(const Screen *screen, size_t lane, const PairWeights *weights) {
  Floats sums[9];
  keep_sums(screen, lane, weights, sums);
  PairFit fit = fit_pair(weights, sums);
  return statistic_of(screen, weights, fit.left + fit.squares * weights->cancellation);
}

// Lowers that bound, `full`, by what the full test's degrees of freedom cost, unless the trend test makes up for it.
APART Floats closer_pair_bound(const Screen *restrict screen, size_t lane, PairWeights *restrict weights, Floats full,
                               Floats bar, float row_dose, Floats column_dose) {
  const Settings *settings = &screen->settings;
  Floats sums[9];
  Ints further_df = (Ints){0} - 6;
  if (screen->tiled) weigh_pair(screen, lane, weights);
  keep_sums(screen, lane, weights, sums);
  PairFit fit = fit_pair(weights, sums);
  UNROLLED for (int place = 0; place < 9; place++) further_df -= weights->kept[place];
  Floats per_df = least(splat(settings->most_per_df), most(splat(0), bar) * splat(settings->share_per_df));
  Floats cost = floats(larger(further_df, (Ints){0})) * per_df;
  Floats doubling = pick((further_df > 0) & (row_dose * column_dose != 0), per_df * splat(settings->df_per_doubling), splat(0));
  Floats trend = statistic_of(screen, weights, trend_squares(weights, sums, fit, row_dose, column_dose));
  Floats bound = most(full - cost, least(full, trend)) - doubling;
  if (settings->per_deviance == 0 || !any(bound >= bar)) return bound;
  full = least(full, pair_deviance(screen, weights, sums, fit));
  return most(full - cost, least(full, trend)) - doubling;
}
