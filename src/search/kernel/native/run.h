// Runs a program on one bank. ../screens/program.ts defines the steps.

enum Step { STEM, RANGE, SUM };
// With less of the weight surely kept than this, a fold may be empty, and no bound holds.
#define LEAST_KEPT 0.01f

typedef struct {
  int32_t step, model;
  float kept, reach, row_dose, column_dose;
  int32_t sources[9];
} Judge;

typedef struct {
  Floats bars[256 / LANES], losses[256 / LANES], doses[256 / LANES];
  Fold folds[];
} Bars;

typedef struct {
  int32_t model, lane;
  float bound;
} Passed;

// Without missing calls, all of a tile's lanes share the rows' totals.
INLINE void turn_to(Screen *screen, const Judge *step, size_t lane) {
  if (!screen->tiled || screen->gappy) return;
  UNROLLED for (int total = 2; total < 9; total += 3) screen->sources[total] = screen->work + (size_t)step->sources[total] / LANES - lane;
}

// In a loop with no branch on the bounds, the processor works on several vectors at once.
APART void bound_pairs(Screen *restrict screen, const Judge *step, size_t lane, size_t end, PairWeights *restrict weights,
                       Floats *restrict bounds) {
  if (!screen->tiled) {
    weigh_pair(screen, 0, weights);
    for (; lane < end; lane++) bounds[lane] = pair_bound(screen, lane, weights);
  }
  for (; lane < end; lane++) {
    PairWeights own;
    turn_to(screen, step, lane);
    weigh_pair(screen, lane, &own);
    bounds[lane] = pair_bound(screen, lane, &own);
  }
}

// Appends the lanes from `from` to `to` − 1 that reach their bars, and returns the new end.
INLINE Passed *judge_by(enum Bound kind, Screen *restrict screen, const Judge *step, const Bars *bars, int from, int to,
                        Passed *passed) {
  UNROLLED for (int source = 0; source < 9; source++) screen->sources[source] = screen->work + (size_t)step->sources[source] / LANES;
  bool is_pair = kind == INTERACTION && screen->cells == 1 && screen->stem[2] == 2;
  size_t start = (size_t)from / LANES, end = ((size_t)to + LANES - 1) / LANES;
  PairWeights weights;
  Floats quick[256 / LANES];
  if (is_pair) bound_pairs(screen, step, start, end, &weights, quick);
  for (size_t lane = start; lane < end; lane++) {
    int first = (int)lane * LANES;
    turn_to(screen, step, lane);
    Floats kept = step->kept - bars->losses[lane], scale = kind == INTERACTION ? splat(1) : kept;
    Floats needed = bars->bars[lane] * scale, bound;
    if (kind == POOLED) bound = pooled_bound(screen, lane, step->reach);
    else if (kind == BY_FOLD) bound = fold_bound(screen, lane, kept, needed, bars->folds);
    else if (!is_pair) bound = interaction_bound(screen, lane, needed);
    else if (any((bound = quick[lane]) >= needed)) {
      bound = closer_pair_bound(screen, lane, &weights, bound, needed, step->row_dose, step->column_dose + bars->doses[lane]);
    }
    Ints unbounded = kept < LEAST_KEPT, passes = unbounded | (bound >= needed);
    if (!any(passes)) continue;
    bound = pick(unbounded, splat(INFINITY), bound / scale);
    for (int place = 0; place < LANES; place++) {
      if (first + place < from || first + place >= to || !passes[place]) continue;
      *passed++ = (Passed){step->model, first + place, bound[place]};
    }
  }
  return passed;
}

// One copy of the loop for each bound.
APART Passed *judge(Screen *restrict screen, const Judge *step, const Bars *bars, int from, int to, Passed *passed) {
  if (screen->bound == POOLED) return judge_by(POOLED, screen, step, bars, from, to, passed);
  if (screen->bound == BY_FOLD) return judge_by(BY_FOLD, screen, step, bars, from, to, passed);
  return judge_by(INTERACTION, screen, step, bars, from, to, passed);
}

// Returns how many lanes passed.
static size_t run_program(const Settings *settings, const int32_t *program, const uint8_t *banks, const Bars *bars,
                          Ints *work, Passed *passed) {
  Screen screen = {
      .settings = *settings,
      .bound = (enum Bound)(int)settings->bound,
      .counted = settings->counted != 0,
      .tiled = settings->tiled != 0,
      .gappy = settings->gappy != 0,
      .folds = (size_t)settings->folds,
      .parts = settings->folds > 0 ? (size_t)settings->folds : 1,
      .records = (size_t)settings->records,
      .entry = (size_t)settings->entry_values / LANES,
      .plane = (settings->counted != 0 ? 128 : 32) / LANES,
      .planes = (size_t)settings->planes,
      .bank_bytes = (size_t)settings->bank_bytes,
      .run = (size_t)settings->run,
      .error = (int32_t)settings->error,
      .bank = banks + (size_t)settings->bank_start,
      .work = work,
      .tables = work + (size_t)settings->table_start / LANES,
  };
  int first_place = (int)settings->first_place, lanes = (int)settings->lanes, from = 0, to = lanes;
  Passed *next = passed;
  for (const int32_t *step = program, *end = program + (size_t)settings->program_words; step < end;) {
    if (*step == STEM) {
      screen.stem = step;
      screen.cells = (size_t)step[1];
      step += 3 + 2 * step[2];
    } else if (*step == RANGE) {
      from = step[1] > first_place ? step[1] - first_place : 0;
      to = step[2] - first_place < lanes ? step[2] - first_place : lanes;
      step = from < to ? step + 4 : program + step[3];
    } else if (*step == SUM) {
      step = sum(&screen, step);
    } else {
      next = judge(&screen, (const Judge *)step, bars, from, to, next);
      step += sizeof(Judge) / sizeof *step;
    }
  }
  return (size_t)(next - passed);
}
