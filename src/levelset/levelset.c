// The life cycle of a level set, its settings, and its part in the slab's step.
#include "levelset/levelset.h"

#include "sthedg/petsc.h"

static void extend_element(const sthedg_levelset *levelset, isize cell, isize tet) {
  const sth_prism *prism = &levelset->base.slab->prism;
  const sth_skeleton *skeleton = &levelset->skeleton;
  double *element = levelset->start + sth_levelset_offset(levelset, cell, tet);
  sth_apply(&prism->extension[tet], prism->tet_size, prism->face_size,
            levelset->accepted + cell * prism->face_size, element);
  for (isize u = prism->tet_size; u < skeleton->size[tet]; u++)
    element[u] =
        sth_dot(prism->tet_size, prism->to_lattice.at[skeleton->lattice_point[tet][u]], element);
}

// The facet values of `start` are means over the elements that share them.
static sthedg_status open_step(sth_operator *self) {
  sthedg_levelset *levelset = (sthedg_levelset *)self;
  if (!sth_factors_fit(levelset->factored_dt, self->slab->dt)) levelset->pace.usable = false;
  sth_pace_begin_step(&levelset->pace);
  for (isize e = 0; e < STH_TETS * self->slab->cell_count; e++)
    extend_element(levelset, e / STH_TETS, e % STH_TETS);
  STH_TRY(sth_system_sum(levelset->system, levelset->start));
  for (isize i = 0; i < self->unknown_count; i++) levelset->start[i] /= levelset->sharers[i];
  double square = sth_levelset_weigh(levelset, levelset->start, NULL);
  sth_sum(self->context, 1, &square);
  levelset->start_size = sqrt(square);
  return STHEDG_OK;
}

static void weigh(sth_operator *self) {
  sth_levelset_weigh((sthedg_levelset *)self, self->unknowns, self->image);
}

static void commit(sth_operator *self) {
  sthedg_levelset *levelset = (sthedg_levelset *)self;
  const sth_prism *prism = &self->slab->prism;
  for (isize cell = 0; cell < self->slab->cell_count; cell++) {
    const isize last = sth_levelset_offset(levelset, cell, STH_TETS - 1);
    double gain[STH_MAX_FACE];
    sth_apply(&prism->trace[STH_FACES - 1], prism->face_size, prism->tet_size,
              self->unknowns + last, gain);
    sth_add_scaled(prism->face_size, 1, gain, levelset->accepted + cell * prism->face_size);
  }
  sth_pace_end_step(&levelset->pace);
}

static void discard(sth_operator *self) { ((sthedg_levelset *)self)->pace.usable = false; }

static void reshaped(sth_operator *self) {
  const sthedg_levelset *levelset = (const sthedg_levelset *)self;
  if (!levelset->has_own_values) sth_levelset_reset(levelset);
}

static void list_states(sth_operator *self, sth_level *level) {
  const sthedg_levelset *levelset = (const sthedg_levelset *)self;
  level->levelset = levelset;
  sth_add_state(level,
                (sth_state){"levelset.phi", levelset->accepted, self->slab->prism.face_size, true});
}

static const sth_hooks hooks = {.name = "level set",
                                .role = STH_LEVELSET,
                                .open = open_step,
                                .guess = sth_operator_clear,
                                .weigh = weigh,
                                .commit = commit,
                                .reshaped = reshaped,
                                .discard = discard,
                                .list_states = list_states};

static void allocate(sthedg_levelset *levelset) {
  sth_operator *base = &levelset->base;
  const sthedg_slab *slab = base->slab;
  sth_arena *arena = &base->arena;
  base->unknown_count = slab->cell_count * levelset->skeleton.cell_stride;
  base->image_count = slab->cell_count * STH_TETS * slab->prism.tet_size;
  base->image = STH_NEW(arena, double, base->image_count);
  double **vectors[] = {&base->unknowns, &levelset->start, &levelset->residual, &levelset->sharers};
  for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
    *vectors[i] = STH_NEW(arena, double, base->unknown_count);
  levelset->accepted = STH_NEW(arena, double, slab->cell_count * slab->prism.face_size);
  levelset->next = STH_NEW(arena, double, slab->cell_count * slab->prism.face_size);
  levelset->matrices =
      STH_NEW(arena, double, sth_levelset_matrix_size(levelset) * STH_TETS * STH_LANES);
  levelset->work = STH_BEST(sth_levelset_work_create)(arena);
}

static sthedg_status set_up(sthedg_levelset *levelset) {
  sth_operator *base = &levelset->base;
  base->unknowns_are_increments = true;
  levelset->inflow.components = 1;
  sth_skeleton_init(&levelset->skeleton, &base->slab->prism);
  allocate(levelset);
  STH_TRY(sth_agree(base->context, sth_check_memory(base->context, &base->arena)));
  sth_levelset_reset(levelset);
  STH_TRY(sth_system_create(base->context, "levelset", &levelset->system));
  STH_TRY(sth_skeleton_lay_out(&levelset->skeleton, base->slab, levelset->system));
  for (isize i = 0; i < base->unknown_count; i++) levelset->sharers[i] = 1;
  return sth_system_sum(levelset->system, levelset->sharers);
}

sthedg_status sthedg_levelset_create(sthedg_slab *slab, sthedg_levelset **levelset) {
  if (levelset) *levelset = NULL;
  if (!slab) return STHEDG_ERROR_ARGUMENT;
  STH_REQUIRE(slab->context, levelset);
  sth_operator *base = NULL;
  STH_TRY(sth_operator_create(slab, &hooks, sizeof **levelset, &base));
  *levelset = (sthedg_levelset *)base;
  const sthedg_status status = set_up(*levelset);
  if (status != STHEDG_OK) sthedg_levelset_destroy(levelset);
  return status;
}

void sthedg_levelset_destroy(sthedg_levelset **levelset) {
  if (!levelset || !*levelset) return;
  sth_mixer_free(&(*levelset)->mixer);
  sth_system_destroy(&(*levelset)->system);
  sth_operator_destroy(&(*levelset)->base);
  *levelset = NULL;
}

sthedg_status sthedg_levelset_set_source(sthedg_levelset *levelset, sthedg_field_fn source,
                                         void *user) {
  if (!levelset) return STHEDG_ERROR_ARGUMENT;
  STH_TRY(sth_require_closed(levelset->base.slab, __func__));
  levelset->source = (sth_field){source, user, "the level set's source", 1};
  return STHEDG_OK;
}

sthedg_status sthedg_levelset_set_inflow(sthedg_levelset *levelset, sthedg_field_fn phi,
                                         void *user) {
  if (!levelset) return STHEDG_ERROR_ARGUMENT;
  STH_TRY(sth_require_closed(levelset->base.slab, __func__));
  levelset->inflow = (sth_field){phi, user, "the level set's inflow", 1};
  return STHEDG_OK;
}

sthedg_status sthedg_levelset_get_ksp(sthedg_levelset *levelset, KSP *ksp) {
  if (!levelset) return STHEDG_ERROR_ARGUMENT;
  STH_REQUIRE(levelset->base.context, ksp);
  *ksp = sth_system_ksp(levelset->system);
  return STHEDG_OK;
}
