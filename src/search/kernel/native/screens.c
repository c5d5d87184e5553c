// The screens, compiled once for each instruction set, as the function that RUN_PROGRAM names.
// Each header from counts.h on mirrors the file of its name in ../assembly/screen.
#include "vector.h"
#include "screen.h"
#include "counts.h"
#include "scores.h"
#include "sums.h"
#include "table.h"
#include "accuracy-bounds.h"
#include "interaction-bound.h"
#include "pair-bound.h"
#include "run.h"

size_t RUN_PROGRAM(void *const arrays[6]) {
  return run_program(arrays[0], arrays[1], arrays[2], arrays[3], arrays[4], arrays[5]);
}
