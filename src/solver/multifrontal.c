#include "solver/multifrontal.h"

#include <string.h>
#include <sys/mman.h>

// Where a front's data lie.
typedef struct sth_step {
  isize forward, backward; // its two panels, in the storage
  isize matrix;            // its matrix, in its stack
} sth_step;

static sth_stage stage_of(const sth_front *front) {
  return front->in_prism ? STH_PRISMS : STH_FACETS;
}

static isize larger(isize a, isize b) { return a > b ? a : b; }

// Large pages spare the first factorization its page faults, and every solve its misses in the TLB.
static void *allocate_large(sth_arena *arena, isize count, size_t size) {
  char *block = sth_arena_alloc(arena, count, size);
#ifdef MADV_HUGEPAGE
  const size_t page = (size_t)2 << 20, skip = (page - (uintptr_t)block % page) % page;
  const size_t bytes = (size_t)count * size;
  if (block && bytes >= skip + page)
    (void)madvise(block + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
#endif
  return block;
}

// Lays the panels out in the order in which a solve reads them. Returns their total size.
static isize place_panels(sth_factors *factors) {
  const sth_plan *plan = factors->plan;
  isize next = 0;
  for (int stage = STH_PRISMS; stage <= (int)factors->last_stage; stage++)
    for (int f = 0; f < plan->front_count; f++) {
      if ((int)stage_of(&plan->fronts[f]) != stage) continue;
      factors->steps[f].forward = next;
      next += (isize)plan->fronts[f].pivots * sth_front_size(&plan->fronts[f]);
    }
  for (int stage = (int)factors->last_stage; stage >= STH_PRISMS; stage--)
    for (int f = plan->front_count - 1; f >= 0; f--) {
      if ((int)stage_of(&plan->fronts[f]) != stage) continue;
      factors->steps[f].backward = next;
      next += (isize)plan->fronts[f].pivots * plan->fronts[f].border.size;
    }
  return next;
}

// A front is built on one stack while its children lie on top of the other, so none is ever moved.
static void allocate_work(sth_factors *factors) {
  const sth_plan *plan = factors->plan;
  isize top[2] = {0}, peak[2] = {0}, most_rows = 0, largest_panel = 0;
  for (int f = 0; f < plan->front_count; f++) {
    const sth_front *front = &plan->fronts[f];
    if (stage_of(front) > factors->last_stage) continue;
    const isize size = sth_front_size(front), stride = sth_padded(size);
    isize *own = &top[front->stack];
    factors->steps[f].matrix = *own;
    peak[front->stack] = larger(peak[front->stack], *own + stride * (size + STH_LANES));
    if (factors->last_stage == STH_FACETS || !sth_front_closes_prism(front, plan))
      *own += stride * size;
    if (front->child[0] >= 0) top[1 - front->stack] = factors->steps[front->child[0]].matrix;
    most_rows = larger(most_rows, stride);
    largest_panel = larger(largest_panel, stride * front->pivots);
  }
  sth_arena *arena = &factors->arena;
  for (int i = 0; i < 2; i++) factors->stacks[i] = allocate_large(arena, peak[i], sizeof(double));
  factors->solve_work = STH_NEW(arena, double, most_rows + 2L * STH_LANES);
  factors->work = (sth_front_work){.row_scale = STH_NEW(arena, double, most_rows),
                                   .column_scale = STH_NEW(arena, double, most_rows),
                                   .sums = STH_NEW(arena, double, most_rows),
                                   .rows = STH_NEW(arena, double, largest_panel),
                                   .packed = STH_NEW(arena, double, STH_PACKED_SIZE)};
}

static sthedg_status allocate(sthedg_context *context, const sth_plan *plan,
                              const sth_factor_job *job, sth_factors *factors) {
  if (factors->plan && !factors->arena.failed && factors->precision == job->precision &&
      factors->last_stage == job->last_stage)
    return STHEDG_OK;
  sth_factors_free(factors);
  *factors =
      (sth_factors){.plan = plan, .precision = job->precision, .last_stage = job->last_stage};
  sth_arena *arena = &factors->arena;
  factors->steps = STH_NEW(arena, sth_step, plan->front_count);
  factors->pivot_row = STH_NEW(arena, int, plan->interior_end);
  STH_TRY(sth_check_memory(context, arena));
  const isize entries = place_panels(factors) + STH_LANES;
  factors->storage.single = job->precision == STH_SINGLE;
  if (factors->storage.single)
    factors->storage.floats = allocate_large(arena, entries, sizeof(float));
  else
    factors->storage.doubles = allocate_large(arena, entries, sizeof(double));
  allocate_work(factors);
  return sth_check_memory(context, arena);
}

void sth_factors_free(sth_factors *factors) {
  sth_arena_free(&factors->arena);
  *factors = (sth_factors){0};
}

static sth_panel panel_at(const sth_factors *factors, isize offset, isize rows, isize columns) {
  sth_panel panel = factors->storage;
  if (panel.single)
    panel.floats += offset;
  else
    panel.doubles += offset;
  panel.rows = rows, panel.columns = columns;
  return panel;
}

static sth_panel forward_panel(const sth_factors *factors, int f) {
  const sth_front *front = &factors->plan->fronts[f];
  return panel_at(factors, factors->steps[f].forward, sth_front_size(front), front->pivots);
}

static sth_panel backward_panel(const sth_factors *factors, int f) {
  const sth_front *front = &factors->plan->fronts[f];
  return panel_at(factors, factors->steps[f].backward, front->pivots, front->border.size);
}

static sth_matrix front_matrix(const sth_factors *factors, int f) {
  const sth_front *front = &factors->plan->fronts[f];
  const isize size = sth_front_size(front);
  return (sth_matrix){factors->stacks[front->stack] + factors->steps[f].matrix, size,
                      sth_padded(size)};
}

static sth_matrix schur_complement(const sth_factors *factors, int f) {
  const sth_matrix whole = front_matrix(factors, f);
  const isize pivots = factors->plan->fronts[f].pivots;
  return (sth_matrix){whole.values + pivots * (whole.stride + 1), whole.size - pivots,
                      whole.stride};
}

static void assemble_front(const sth_factors *factors, int f, double *const matrices[STH_TETS]) {
  const sth_plan *plan = factors->plan;
  const sth_front *front = &plan->fronts[f];
  const sth_matrix matrix = front_matrix(factors, f);
  memset(matrix.values, 0, (size_t)(matrix.size * matrix.stride) * sizeof(double));
  if (front->child[0] < 0) {
    const sth_block *element = &plan->elements[front->end - 1];
    const sth_matrix part = {matrices[(front->end - 1) % STH_TETS], element->size, element->size};
    STH_BEST(sth_front_add)(&matrix, &part, element);
    return;
  }
  for (int i = 1; i >= 0; i--) {
    const sth_matrix part = schur_complement(factors, front->child[i]);
    STH_BEST(sth_front_add)(&matrix, &part, &plan->fronts[front->child[i]].border);
  }
}

static sth_verdict eliminate_front(const sth_factors *factors, int f) {
  const sth_front *front = &factors->plan->fronts[f];
  if (front->pivots == 0) return STH_REGULAR;
  const sth_matrix matrix = front_matrix(factors, f);
  const sth_verdict verdict = STH_BEST(sth_front_balance)(&matrix, front->pivots, &factors->work);
  if (verdict == STH_SINGULAR || verdict == STH_NOT_FINITE) return verdict;
  int *pivot_row = factors->pivot_row + front->start;
  if (!STH_BEST(sth_front_eliminate)(&matrix, front->pivots, pivot_row, &factors->work))
    return STH_SINGULAR;
  const sth_panel forward = forward_panel(factors, f), backward = backward_panel(factors, f);
  const double *right = matrix.values + front->pivots * matrix.stride;
  STH_BEST(sth_panel_store)(&forward, matrix.values, matrix.stride, pivot_row);
  STH_BEST(sth_panel_store)(&backward, right, matrix.stride, NULL);
  return verdict;
}

static bool is_finite(const sth_matrix *matrix) {
  bool finite = true;
  for (isize j = 0; j < matrix->size; j++)
    for (isize i = 0; i < matrix->size; i++)
      finite &= isfinite(matrix->values[i + j * matrix->stride]) != 0;
  return finite;
}

static sthedg_status refuse(sthedg_context *context, const char *name, sth_verdict verdict) {
  return STH_FAIL(context, STHEDG_ERROR_SOLVER, "the %s factorization failed: the matrix is %s",
                  name, verdict == STH_SINGULAR ? "singular" : "not finite");
}

// An entry that is not finite spreads to a later pivot block, or to a matrix that leaves here.
static sthedg_status hand_over(sthedg_context *context, const char *name,
                               const sth_factors *factors, int f, sth_sink *sink) {
  if (!sink) return STHEDG_OK;
  const sth_matrix rest = schur_complement(factors, f);
  if (!is_finite(&rest)) return refuse(context, name, STH_NOT_FINITE);
  return sink->add(sink, &factors->plan->fronts[f].border, &rest);
}

sthedg_status sth_factors_compute(sthedg_context *context, const char *name, const sth_plan *plan,
                                  const sth_factor_job *job, sth_factors *factors,
                                  bool *needs_double) {
  STH_TRY(allocate(context, plan, job, factors));
  double *matrices[STH_TETS] = {0};
  for (int f = 0; f < plan->front_count; f++) {
    const sth_front *front = &plan->fronts[f];
    if (stage_of(front) > job->last_stage) continue;
    if (front->child[0] < 0 && front->end % STH_TETS == 1)
      STH_TRY(job->assembler->assemble(job->assembler, front->end / STH_TETS, matrices));
    assemble_front(factors, f, matrices);
    const sth_verdict verdict = eliminate_front(factors, f);
    if (verdict == STH_SINGULAR || verdict == STH_NOT_FINITE) return refuse(context, name, verdict);
    if (verdict == STH_BEYOND_FLOAT && job->precision == STH_SINGLE) *needs_double = true;
    if (sth_front_closes_prism(front, plan))
      STH_TRY(hand_over(context, name, factors, f, job->prism_sink));
    if (front->parent < 0) STH_TRY(hand_over(context, name, factors, f, job->root_sink));
  }
  return STHEDG_OK;
}

void sth_factors_forward(const sth_factors *factors, sth_stage stage, double *x) {
  for (int f = 0; f < factors->plan->front_count; f++) {
    const sth_front *front = &factors->plan->fronts[f];
    if (stage_of(front) != stage || front->pivots == 0) continue;
    const sth_panel panel = forward_panel(factors, f);
    STH_BEST(sth_panel_forward)(&panel, &front->border, x, x + front->start, factors->solve_work);
  }
}

void sth_factors_backward(const sth_factors *factors, sth_stage stage, double *x) {
  for (int f = factors->plan->front_count - 1; f >= 0; f--) {
    const sth_front *front = &factors->plan->fronts[f];
    if (stage_of(front) != stage || front->pivots == 0) continue;
    const sth_panel panel = backward_panel(factors, f);
    const int *pivot_row = factors->pivot_row + front->start;
    STH_BEST(sth_panel_backward)
    (&panel, &front->border, pivot_row, x, x + front->start, factors->solve_work);
  }
}
