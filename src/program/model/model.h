// The library's handles for one simulation.
#ifndef PROGRAM_MODEL_H
#define PROGRAM_MODEL_H

#include "sthedg/sthedg.h"

#include "model/fluids.h"
#include "options/options.h"

enum { ALGORITHM_FUSED, ALGORITHM_NESTED };
enum { SLAB_PRISMS, SLAB_TETRAHEDRA };
enum { MOVER_AUTO, MOVER_GRAPH, MOVER_CURVE };
enum { REMESH_AUTO, REMESH_OFF };
enum { RULE_NOT_GIVEN = -1 };

// How the equations are discretized and solved.
typedef struct method {
  int degree, geometry_degree; // a geometry degree of 0 means the degree
  int slab, stages;            // 0 stages for the degree's usual number
  int algorithm, mover, remesh;
  double min_size; // 0 for the default, like the next
  int max_triangles, remesh_every;
  int rule; // a sthedg_rule, or RULE_NOT_GIVEN
  int form; // a sthedg_form
  double tolerance;
  int max_passes;
  option_list petsc;
  bool has_bodies; // which need a mover even without an interface
} method;

// The sizes that sthedg_mesh_create_tank() takes.
typedef struct grid {
  double depth, headroom;
  int columns, liquid_layers, gas_layers;
  double first_layer;
} grid;

enum { MODEL_MOST_BODIES = 32 }; // as a slab takes

typedef struct model_body {
  const char *name;
  double centre[2];
  sthedg_body *handle;
} model_body;

typedef struct model {
  sthedg_mesh *mesh; // the first
  sthedg_slab *slab;
  sthedg_flow *flow;
  sthedg_levelset *levelset; // NULL with the flux rule, or without a mover
  sthedg_mover *mover;       // NULL if the mesh rests
  bool follows_curves;       // the mover is that for curves
  bool has_interface;        // that the mover follows
  bool may_remesh;
  int remesh_every; // steps, or 0
  bool has_free_surface;
  int body_count;
  model_body bodies[MODEL_MOST_BODIES];
  bool has_free_body;
  bool nested;
  bool is_coarse_on_purpose; // so that warnings of cells and steps are not shown
} model;

typedef struct box {
  double left, right, bottom, top;
} box;

method method_defaults(int degree);

// Each adds a section of options.
void method_options(options *table, method *settings);
void fluids_options(options *table, fluids *settings);
void grid_options(options *table, grid *settings);
void grid_options_with_free_surface(options *table, grid *settings); // by 0 layers of gas

// Warns of each option among `names`, which spaces part, that was given.
void warn_unused(const options *table, const char *names, const char *reason);

sthedg_mesh *grid_mesh(const grid *settings, double left, double right);

void mesh_show_notes(const sthedg_mesh *mesh);

// Reads the corners of a Gmsh file, shows its notes, and fills the mesh with liquid up to `level`.
sthedg_mesh *gmsh_mesh(const char *path, double level);

// The box around the vertices with x1 between `from` and `to`.
box mesh_box(const sthedg_mesh *mesh, double from, double to);

// Takes over `mesh`. If `moving`, the mesh follows the interface, provided that it has one.
model model_create(sthedg_mesh *mesh, const method *settings, const fluids *constants, bool moving);
void model_destroy(model *self);

// Makes a boundary a body, which the model owns.
sthedg_body *model_add_body(model *self, const char *name, const double centre[2]);

// The first and the last point of a curve of the mover.
typedef struct curve_ends {
  double x[2][2];
} curve_ends;

curve_ends model_curve_ends(const model *self, int curve);

// Whether any curve spans some of x1 with the liquid below it, as that of a bubble does not.
bool model_has_surface(const model *self);

// Sets conditions without data on a generated tank, and leaves its top open or free.
void model_set_walls(const model *self, sthedg_boundary sides, sthedg_boundary bottom);

// A sthedg_field_fn for a constant vector; `user` points to its two components.
sthedg_status uniform_field(int count, const double *x1, const double *x2, const double *t,
                            sthedg_fluid fluid, double *values, void *user);

#endif
