// An upper bound on the interaction test's statistic T. docs/kernel.md proves it.

enum { MOST_ROUNDS = 6 };
// The series for eˣ is good this far.
#define LARGEST_EFFECT 4.0f

// A model's cells: people, sums, and what the fit leaves of the sums.
typedef struct {
  size_t length;
  Floats *people, *sums, *residuals;
} Cells;

INLINE Ints is_kept(const Screen *screen, Ints people) { return people >= (int32_t)screen->settings.least_cell; }

INLINE void keep_cells(const Screen *screen, size_t lane, Cells cells) {
  for (size_t first = 0; first < cells.length; first += 9, lane += 2 * screen->entry) {
    Ints inner[4], sums[9], people[9];
    sum_inner(screen, lane, 1, inner);
    complete(screen->sources, lane, inner, sums);
    sum_inner(screen, lane + screen->entry, 1, inner);
    complete(screen->sources, lane + screen->entry, inner, people);
    for (size_t place = 0; place < 9; place++) {
      Ints kept = is_kept(screen, people[place]);
      cells.people[first + place] = floats(kept & people[place]);
      cells.sums[first + place] = cells.residuals[first + place] = floats(kept & sums[place]);
    }
  }
}

// Takes the mean off each line of cells that differ in one variable alone, whose levels are `step` apart.
INLINE void sweep(Cells cells, size_t step, size_t levels) {
  for (size_t block = 0; block < cells.length; block += step * levels) {
    for (size_t first = block; first < block + step; first++) {
      Floats *people = cells.people + first, *left = cells.residuals + first, size = people[0], sum = left[0];
      for (size_t level = 1; level < levels; level++) size += people[level * step], sum += left[level * step];
      Floats mean = sum / most(size, splat(1));
      for (size_t level = 0; level < levels; level++) left[level * step] -= mean * people[level * step];
    }
  }
}

INLINE Floats squares_bound(const Settings *settings, Cells cells) {
  Floats squares = {0}, slack = splat(settings->slack);
  for (size_t place = 0; place < cells.length; place++) {
    Floats left = magnitude(cells.residuals[place]) + cells.people[place] * slack;
    squares += left * left / most(cells.people[place], splat(1));
  }
  return squares * splat(settings->per_square);
}

INLINE Floats exponential(Floats power) {
  Floats value = splat(1);
  UNROLLED for (int term = 5; term > 0; term--) value = 1 + value * (power * (1.0f / (float)(16 * term)));
  UNROLLED for (int squaring = 0; squaring < 4; squaring++) value *= value;
  return value;
}

// At the logistic model whose effects are the linear fit's.
static Floats deviance_bound(const Settings *restrict settings, Cells cells) {
  double affected = settings->affected;
  Floats zero = {0}, one = splat(1), deviance = zero, centre = splat(settings->centre);
  Floats slack = splat(settings->slack * settings->per_share + 1e-6);
  Ints wild = {0};
  for (size_t place = 0; place < cells.length; place++) {
    Floats size = cells.people[place], sum = cells.sums[place], per_person = 1 / most(size, one);
    Floats fit = (sum - cells.residuals[place]) * per_person - centre;
    Floats effect = fit * splat(settings->per_share / (affected * (1 - affected)));
    Ints tame = magnitude(effect) <= LARGEST_EFFECT;
    wild |= (size > 0) & ~tame;
    Floats odds = exponential(pick(tame, effect, zero)) * splat(affected / (1 - affected));
    Floats unaffected = 1 / (1 + odds), fitted = odds * unaffected, spread = fitted * unaffected;
    Floats share = least(one, most(zero, splat(affected) + (sum * per_person - centre) * splat(settings->per_share)));
    Floats pearson = 2 / spread, chord = (pearson + 1 / most(zero, share * (1 - share) - slack)) * (1.0f / 3);
    Floats gap = magnitude(share - fitted) + slack + spread * splat(2 * settings->drift);
    deviance += size * gap * gap * least(pearson, chord);
  }
  return pick(wild, splat(INFINITY), deviance * splat(settings->per_deviance));
}

// Each round of sweeps fits better, until no lane reaches `bar`.
APART Floats interaction_bound(const Screen *restrict screen, size_t lane, Floats bar) {
  size_t length = 9 * screen->cells;
  Floats *tables = (Floats *)screen->tables, bound = splat(INFINITY);
  Cells cells = {length, tables, tables + length, tables + 2 * length};
  const int32_t *lines = screen->stem + 3, *end = lines + 2 * screen->stem[2];
  keep_cells(screen, lane, cells);
  for (int round = 0; round < MOST_ROUNDS && any(bound >= bar); round++) {
    for (const int32_t *line = lines; line < end; line += 2) {
      if (line[1] == 3) sweep(cells, (size_t)line[0], 3);
      else sweep(cells, (size_t)line[0], (size_t)line[1]);
    }
    bound = least(bound, squares_bound(&screen->settings, cells));
    if (screen->settings.per_deviance > 0 && any(bound >= bar)) bound = least(bound, deviance_bound(&screen->settings, cells));
  }
  return bound;
}
