// The level-set operator's data, and what its files and the mover call.
#ifndef STH_LEVELSET_H
#define STH_LEVELSET_H

#include "levelset/skeleton.h"
#include "slab/geometry.h"
#include "slab/pace.h"
#include "sthedg/levelset.h"

// What carries the level set: the modes of a flow, or else a field.
typedef struct sth_carrier {
  const double *modes;
  isize mode_stride;
  sth_field field;
  double reference_speed; // the least upwinding
} sth_carrier;

// The unknowns are the change from `start`, the accepted level held constant over the step. So
// they can be predicted from earlier steps even if the level set has been reset since.
struct sthedg_levelset {
  sth_operator base;
  sth_skeleton skeleton;
  sth_field source, inflow;

  double *accepted, *next; // [cell][polynomial]
  bool has_own_values;     // or else it follows the initial height

  double *start, *residual, *sharers; // laid out like the unknowns; the last counts the copies
  double start_size;                  // the norm of `start`
  sth_carrier carrier;
  sth_system *system;
  sth_pace pace;
  sth_mixer mixer;
  double factored_dt, factored_speed;
  long flow_factorizations; // at the last factorization
  double *matrices;         // of a batch of cells
  struct sth_levelset_work *work;
};

// fields.c. Local.
// Sets the accepted level to `height - x2`.
void sth_levelset_reset(const sthedg_levelset *levelset);
// -d phi / dx2 of the accepted level.
double sth_levelset_steepness(const sthedg_levelset *levelset, isize cell, const sth_spot *spot);
// The coefficients of the open step's facet solution on a face.
void sth_levelset_facet(const sthedg_levelset *levelset, isize cell, sth_tet_face place,
                        double *coefficients);

// solve.c: fills an image from the cells' unknowns, and returns its square. Local.
double sth_levelset_weigh(const sthedg_levelset *levelset, const double *vector, double *image);

// form.simd.c: as for the flow. Local.
STH_SIMD_DECLARE(struct sth_levelset_work *, sth_levelset_work_create, sth_arena *arena);
STH_SIMD_DECLARE(sthedg_status, sth_levelset_sweep, const sthedg_levelset *levelset);
STH_SIMD_DECLARE(sthedg_status, sth_levelset_assemble, const sthedg_levelset *levelset, isize cell,
                 double *matrices[STH_TETS]);

static inline isize sth_levelset_offset(const sthedg_levelset *levelset, isize cell, isize tet) {
  return cell * levelset->skeleton.cell_stride + levelset->skeleton.offset[tet];
}

// Room for the matrix of any element.
static inline isize sth_levelset_matrix_size(const sthedg_levelset *levelset) {
  return levelset->skeleton.size[1] * levelset->skeleton.size[1];
}

#endif
