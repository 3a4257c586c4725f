// Free surfaces have no cells on their outer side to keep them apart.
#include "interface/curves.h"

typedef struct segment {
  sth_xy from, to;
} segment;

// Segments that share an end do not cross.
static bool cross(segment a, segment b, double margin) {
  const sth_xy along_a = sth_minus(a.to, a.from), along_b = sth_minus(b.to, b.from);
  const double sides[2][2] = {
      {sth_wedge(along_a, sth_minus(b.from, a.from)), sth_wedge(along_a, sth_minus(b.to, a.from))},
      {sth_wedge(along_b, sth_minus(a.from, b.from)), sth_wedge(along_b, sth_minus(a.to, b.from))}};
  for (isize i = 0; i < 2; i++) {
    if (sides[i][0] * sides[i][1] >= 0) return false;
    if (fmin(fabs(sides[i][0]), fabs(sides[i][1])) <= margin * sth_norm(i ? along_b : along_a))
      return false;
  }
  return true;
}

// The first node from `first` on whose segment of a free surface crosses another, or -1.
static isize find_crossing(const sth_curves *self, const sth_xy *x, isize first, segment other) {
  const sth_interface *base = &self->base;
  const double middle = (other.from.x1 + other.to.x1) / 2;
  const double reach = fabs(other.to.x1 - middle), margin = 1e-13 * base->slab->extent;
  for (const sth_chain *c = base->chains; c < base->chains + base->chain_count; c++)
    for (isize n = first > c->first_node ? first : c->first_node; n < c->last_node && c->is_free;
         n++) {
      const sth_xy apart = {middle - x[n].x1, 0};
      const sth_xy shift = sth_whole_periods(apart, base->slab->period);
      if (fabs(apart.x1 - shift.x1) > reach + fabs(x[n + 1].x1 - x[n].x1)) continue;
      if (cross((segment){sth_plus(x[n], shift), sth_plus(x[n + 1], shift)}, other, margin))
        return n;
    }
  return -1;
}

static sthedg_status refuse(const sth_curves *self, const char *what, sth_xy x) {
  return STH_FAIL(self->base.slab->context, STHEDG_ERROR_TOUCHING,
                  "the free surface touches %s at (%g, %g) in the step from t = %g", what, x.x1,
                  x.x2, self->base.slab->clock->time);
}

// Of a wall that bends only a short part is known, where the surface cannot yet have come back.
static sthedg_status check_dry_wall(const sth_curves *self, const sth_pose *pose, isize contact) {
  const sth_wall *wall = self->contacts[contact].wall;
  if (!wall || !wall->is_straight) return STHEDG_OK;
  const double place = pose->places[contact];
  const double reach = sth_dry_sign(contact % 2) * wall->length;
  const segment dry = {sth_wall_in_row(wall, pose->row, place).x,
                       sth_wall_in_row(wall, pose->row, place + reach).x};
  const isize node = find_crossing(self, pose->x, 0, dry);
  return node < 0 ? STHEDG_OK : refuse(self, "a wall", pose->x[node]);
}

// A lone surface that runs from left to right cannot meet itself.
static bool is_graph(const sth_interface *base, const sth_xy *x) {
  for (isize n = 1; n < base->node_count; n++)
    if (x[n].x1 <= x[n - 1].x1) return false;
  return base->chain_count == 1;
}

sthedg_status sth_curves_check_touching(const sth_curves *self) {
  const sth_interface *base = &self->base;
  const sth_pose *pose = &self->poses[base->timeline->rows - 1];
  const bool may_meet = !is_graph(base, pose->x);
  for (isize c = 0; c < base->chain_count; c++) {
    const sth_chain *chain = &base->chains[c];
    if (!chain->is_free) continue;
    for (isize end = 0; end < 2; end++) STH_TRY(check_dry_wall(self, pose, 2 * c + end));
    for (isize n = chain->first_node; n < chain->last_node && may_meet; n++)
      if (find_crossing(self, pose->x, n + 2, (segment){pose->x[n], pose->x[n + 1]}) >= 0)
        return refuse(self, "itself", pose->x[n]);
  }
  return STHEDG_OK;
}
