// Solves for the level set by corrections from the residual and factors that may be old.
#include "flow/flow.h"
#include "levelset/levelset.h"

enum { MAX_CORRECTIONS = 100 };

// The size of rounding errors relative to the level set, and the most that they can grow to.
static const double noise = 1e-13, worst_noise = 1e-9;

typedef struct levelset_assembler {
  sth_assembler base;
  const sthedg_levelset *levelset;
} levelset_assembler;

static sthedg_status assemble(sth_assembler *self, isize cell, double *matrices[STH_TETS]) {
  return STH_BEST(sth_levelset_assemble)(((levelset_assembler *)self)->levelset, cell, matrices);
}

static sthedg_status factor(sthedg_levelset *levelset, sth_precision precision) {
  sthedg_slab *slab = levelset->base.slab;
  levelset_assembler assembler = {{assemble}, levelset};
  STH_TRY(sth_system_factor(levelset->system, &assembler.base, precision));
  slab->counts[STHEDG_COUNTER_LEVELSET_FACTORIZATIONS]++;
  levelset->factored_dt = slab->dt;
  levelset->factored_speed = levelset->carrier.reference_speed;
  sth_pace_factored(&levelset->pace);
  sth_mixer_forget(&levelset->mixer);
  return STHEDG_OK;
}

double sth_levelset_weigh(const sthedg_levelset *levelset, const double *vector, double *image) {
  const sthedg_slab *slab = levelset->base.slab;
  const isize size = slab->prism.tet_size;
  double square = 0;
  for (isize e = 0; e < STH_TETS * slab->cell_count; e++) {
    const double *modes = vector + sth_levelset_offset(levelset, e / STH_TETS, e % STH_TETS);
    const double measure = slab->cells[e / STH_TETS].measure, scale = sqrt(measure);
    square += measure * sth_dot(size, modes, modes);
    for (isize i = 0; i < size && image; i++) image[e * size + i] = scale * modes[i];
  }
  return square;
}

// One correction. It has converged if it is below the fraction `tolerance` of the step's change, or
// of `least_size` if that is larger.
static sthedg_status correct(sthedg_levelset *levelset, double tolerance, double least_size) {
  sth_operator *base = &levelset->base;
  base->converged = false;
  STH_TRY(sth_agree(base->context, STH_BEST(sth_levelset_sweep)(levelset)));
  if (!levelset->pace.usable) STH_TRY(factor(levelset, tolerance > 0 ? STH_SINGLE : STH_DOUBLE));
  STH_TRY(sth_system_solve(levelset->system, levelset->residual));
  sth_add_scaled(base->unknown_count, 1, levelset->residual, base->unknowns);
  base->slab->counts[STHEDG_COUNTER_LEVELSET_ITERATIONS]++;

  double squares[2] = {sth_levelset_weigh(levelset, levelset->residual, base->image),
                       sth_levelset_weigh(levelset, base->unknowns, NULL)};
  sth_sum(base->context, 2, squares);
  base->change = sqrt(squares[0]);
  base->size = sqrt(squares[1]);
  base->target =
      tolerance * fmax(base->size, least_size) + noise * (base->size + levelset->start_size);
  if (!isfinite(base->change + base->target))
    return STH_FAIL(base->context, STHEDG_ERROR_CONVERGENCE,
                    "the level set diverged in the step from t = %g", base->slab->clock->time);
  base->converged = base->change <= base->target;
  base->corrected = true;
  return STHEDG_OK;
}

// The problem is linear, so with its own factors the second correction only meets rounding.
static sthedg_status solve_fully(sthedg_levelset *levelset) {
  sth_operator *base = &levelset->base;
  const int factorizations = levelset->pace.factorizations;
  sth_mixer_forget(&levelset->mixer);
  sth_pace_restart(&levelset->pace);
  for (int count = 0; count < MAX_CORRECTIONS; count++) {
    STH_TRY(correct(levelset, 0, 0));
    if (levelset->pace.factorizations > factorizations && levelset->pace.passes > 0 &&
        base->change <= base->target * (worst_noise / noise))
      base->converged = true;
    sth_pace_record(&levelset->pace, sth_excess(base), MAX_CORRECTIONS - count);
    if (base->converged) return STHEDG_OK;
    STH_TRY(sth_operator_mix(base, &levelset->mixer));
  }
  return STH_FAIL(base->context, STHEDG_ERROR_CONVERGENCE,
                  "the level set did not converge in %d corrections in the step from t = %g",
                  MAX_CORRECTIONS, base->slab->clock->time);
}

// Upwinding by the reference speed is what lets old factors serve. While the flow outruns that
// speed, only factors of nearly the same velocity do.
static bool outruns_factors(const sthedg_levelset *levelset, const sthedg_flow *flow) {
  const sth_operator *carrier = &flow->base;
  if (flow->speed <= STH_SPEED_SLACK * levelset->carrier.reference_speed ||
      carrier->size <= 2 * carrier->target)
    return false;
  return levelset->pace.factorizations == 0 || carrier->change > 1e-3 * carrier->size;
}

// In the fused loop the mover mixes and judges the iterates, so one correction makes a pass.
static sthedg_status follow(sthedg_levelset *levelset, const sthedg_flow *flow) {
  if (flow->factorizations != levelset->flow_factorizations || outruns_factors(levelset, flow))
    levelset->pace.usable = false;
  levelset->flow_factorizations = flow->factorizations;
  const sth_operator *mover = levelset->base.slab->operators[STH_MOVER];
  if (!mover || mover->converged || !flow->is_coupled || !flow->base.corrected)
    return solve_fully(levelset);
  const double tolerance = flow->base.size > 0 ? flow->base.target / flow->base.size : 1;
  // An error in phi matters as one in the height does.
  const double *area = levelset->base.slab->area;
  return correct(levelset, tolerance, mover->size * sqrt(area[0] + area[1]));
}

static sthedg_status solve(sthedg_levelset *levelset, const sthedg_flow *flow) {
  sthedg_slab *slab = levelset->base.slab;
  if (levelset->carrier.reference_speed != levelset->factored_speed) levelset->pace.usable = false;
  const double start = sth_phase_begin(slab, STHEDG_PHASE_LEVELSET);
  if (flow) levelset->carrier.modes = sth_flow_expand(flow);
  const sthedg_status status = flow ? follow(levelset, flow) : solve_fully(levelset);
  sth_phase_end(slab, STHEDG_PHASE_LEVELSET, start);
  if (status != STHEDG_OK) levelset->pace.usable = levelset->base.corrected = false;
  return status;
}

sthedg_status sthedg_levelset_solve(sthedg_levelset *levelset, const sthedg_flow *flow) {
  if (!levelset) return STHEDG_ERROR_ARGUMENT;
  STH_REQUIRE(levelset->base.context, flow);
  STH_TRY(sth_require_same_slab(&levelset->base, &flow->base));
  STH_TRY(sth_require_open(levelset->base.slab, __func__));
  const bool as_in_paper = flow->form == STHEDG_FORM_PAPER;
  levelset->carrier =
      (sth_carrier){.mode_stride = sth_flow_mode_stride(flow),
                    .reference_speed = as_in_paper ? 0 : flow->accepted.record->reference_speed};
  return solve(levelset, flow);
}

sthedg_status sthedg_levelset_advect(sthedg_levelset *levelset, sthedg_field_fn velocity,
                                     void *user) {
  if (!levelset) return STHEDG_ERROR_ARGUMENT;
  STH_REQUIRE(levelset->base.context, velocity);
  STH_TRY(sth_require_open(levelset->base.slab, __func__));
  levelset->carrier = (sth_carrier){.field = {velocity, user, "the velocity", 2}};
  return solve(levelset, NULL);
}
