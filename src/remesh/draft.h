// A mesh of curved triangles that can be edited. Every rank edits its own copy alike.
//
// A vertex stands for all its periodic images, so periodic sides are no special place. All
// functions are local unless marked.
#ifndef STH_DRAFT_H
#define STH_DRAFT_H

#include "slab/snapshot.h"

enum { STH_INNER_NODES = STH_BULGE_DEGREE - 1 };

typedef enum sth_tie {
  STH_UNTIED,
  STH_ON_WALL,
  STH_ON_CURVE,
  STH_AT_CONTACT,
  STH_AT_CORNER
} sth_tie;

// The wanted sizes along an axis and across it.
typedef struct sth_size_metric {
  sth_xy axis, stretch; // the second as in a grain
  double along, across;
} sth_size_metric;

typedef struct sth_draft_vertex {
  sth_xy x;
  sth_tie tie;
  sth_grain grain;
  double cap; // on the size, in every direction
  sth_size_metric metric;
  int first; // of its corners, each 3 * triangle + corner; -1 once it has gone
} sth_draft_vertex;

// A polynomial of the geometry's degree.
typedef struct sth_side {
  sth_xy bulge[STH_INNER_NODES];
  int origin; // an edge of the old mesh on the same wall or curve; -1 inside a fluid
} sth_side;

// A corner of a triangle, with the side that leaves it anticlockwise.
typedef struct sth_tip {
  int vertex;
  sth_xy shift; // by whole periods
  sth_side side;
} sth_tip;

typedef struct sth_patch {
  sth_tip tips[3];
  int region; // -1 once it has gone
} sth_patch;

typedef struct sth_draft {
  const sthedg_slab *slab;
  isize degree;
  sth_xy period;
  sth_arena arena; // after a failure edits do nothing
  isize vertex_count, vertex_room, patch_count, patch_room;
  isize live_count; // of patches
  sth_draft_vertex *vertices;
  sth_patch *patches;
  int *next; // [corner]: the next of the same vertex, or -1

  double min_size;
  isize max_triangles;
  bool lacks_size, lacks_triangles; // a bound has been reached
  sth_xy finest;                    // where the first was
} sth_draft;

static inline sth_xy sth_tip_at(const sth_draft *self, const sth_tip *tip) {
  return sth_plus(self->vertices[tip->vertex].x, tip->shift);
}

static inline const sth_tip *sth_draft_tip(const sth_draft *self, int corner) {
  return &self->patches[corner / 3].tips[corner % 3];
}

// The tip at which the side of a corner ends.
static inline const sth_tip *sth_draft_head(const sth_draft *self, int corner) {
  return &self->patches[corner / 3].tips[(corner + 1) % 3];
}

static inline bool sth_side_is_curve(const sth_draft *self, const sth_side *side) {
  return side->origin >= 0 && sth_is_interface(self->slab->mesh, side->origin);
}

// draft.c. Adding gives -1 or false if memory fails.
int sth_draft_add_vertex(sth_draft *self, sth_draft_vertex vertex);
bool sth_draft_reserve(sth_draft *self, isize patches);
void sth_draft_add(sth_draft *self, const sth_patch *patch); // into reserved room
void sth_draft_remove(sth_draft *self, int patch);
// The corner whose side runs from one vertex to another, or -1.
int sth_draft_find(const sth_draft *self, int from, int to);
bool sth_draft_joins(const sth_draft *self, int one, int other);
// The corner whose side runs against that of a corner, or -1.
int sth_draft_twin(const sth_draft *self, int corner);
// Whether a corner is alive, and the one of its edge that stands for both.
bool sth_draft_leads(const sth_draft *self, int corner);
// The triangle of a corner, turned so that this comes first, and moved to give it a shift.
sth_patch sth_draft_view(const sth_draft *self, int corner, sth_xy shift);

// sides.c
typedef struct sth_arc_point {
  sth_xy x, slope;
} sth_arc_point;

// An edge in its place.
typedef struct sth_stroke {
  sth_xy from, to;
  sth_side side;
} sth_stroke;

#define STH_STRAIGHT_SIDE ((sth_side){.origin = -1})
sth_stroke sth_patch_stroke(const sth_draft *self, const sth_patch *patch, isize side);
bool sth_side_is_straight(const sth_side *side);
sth_side sth_side_reversed(const sth_side *side);
sth_side sth_side_through(const sth_xy points[STH_BULGE_DEGREE + 1], int origin);
// Adds a parabola whose middle is offset by a vector.
void sth_side_bend(sth_side *side, sth_xy offset);
sth_arc_point sth_stroke_at(const sth_stroke *stroke, double along);
double sth_stroke_length(const sth_stroke *stroke);
double sth_stroke_turning(const sth_stroke *stroke); // to either side
sth_side sth_stroke_part(const sth_stroke *stroke, double from, double to);
sth_side sth_stroke_parabola(const sth_stroke *stroke); // of the same area
// One edge for two in a row, which cuts off no area. Returns how far it strays from them.
double sth_stroke_join(const sth_stroke *first, const sth_stroke *second, isize degree,
                       sth_stroke *joined);

// quality.c
// The point with given barycentric coordinates, as the slab will blend the sides.
sth_xy sth_patch_point(const sth_draft *self, const sth_patch *patch, const double share[3]);
// The third side of a triangle that has two on the interface, or -1.
int sth_patch_ear(const sth_draft *self, const sth_patch *patch);
// From 1 for an equilateral triangle in the metric to 0 or less for one that is inverted anywhere.
double sth_patch_quality(const sth_draft *self, const sth_patch *patch);
double sth_least_quality(const sth_draft *self, isize count, const sth_patch *patches);
// A side's length in the metric.
double sth_patch_span(const sth_draft *self, const sth_patch *patch, isize side);

// sizes.c
// The angle by which an edge of the interface should turn at most.
double sth_wanted_turning(isize degree);
sth_grain sth_grain_of(const sth_xy corners[3]);
sth_xy sth_axis_of(sth_xy stretch);
void sth_draft_set_metric(sth_draft_vertex *vertex);
// Sets the caps and the metrics. It fails if the application's field of sizes does.
sthedg_status sth_draft_set_sizes(sth_draft *self);

// edits.c. Each takes the side of a corner, and tells whether it has changed the draft.
bool sth_draft_split(sth_draft *self, int corner);
bool sth_draft_flip(sth_draft *self, int corner);
// Removes a vertex in favour of a neighbour, unless that leaves a longer edge than `most_span`, or
// a worse triangle than both `enough` and `gain` times the worst before.
typedef struct sth_terms {
  double most_span, enough, gain;
} sth_terms;
bool sth_draft_collapse(sth_draft *self, int vertex, int into, sth_terms terms);

// smoothing.c
bool sth_draft_smooth(sth_draft *self, int vertex);
// Straightens an edge inside a fluid if its triangles allow it, and bends it if they need it.
bool sth_draft_shape_edge(sth_draft *self, int corner);

// Irons out a ripple within an edge of the interface that is too short to be split.
bool sth_draft_iron(sth_draft *self, int corner);

// improve.c: edits until the sizes and shapes are as wanted.
sthedg_status sth_draft_improve(sth_draft *self);

// import.c: the slab's accepted mesh. Free the draft's arena after a failure too.
sthedg_status sth_draft_import(sth_draft *self, const sthedg_slab *slab, const sth_snapshot *level);

// export.c: regions keep their numbers. `*mesh` is the caller's to destroy after a failure too.
sthedg_status sth_draft_export(const sth_draft *self, sthedg_mesh **mesh);

#endif
