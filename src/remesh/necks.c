// Finds where the interface is about to touch. That is a *neck*, which opens on both sides; the tip
// of a jet and the wedge at a contact point are as narrow, but part nothing.
#include "remesh/watch.h"

// A neck against something else opens to this many times its bound.
static const double opening = 3;

typedef struct search {
  const sth_curves *curves;
  const sth_xy *x;
  double gap;
  sth_xy period;
} search;

// From a segment, or infinity if that is clearly more than it need be.
static double distance(const search *s, sth_xy x, sth_xy from, sth_xy to) {
  const sth_xy middle = sth_between(from, to, 0.5);
  x = sth_plus(x, sth_whole_periods(sth_minus(middle, x), s->period));
  if (fabs(x.x1 - middle.x1) > fabs(to.x1 - middle.x1) + opening * s->gap) return INFINITY;
  return sth_norm(sth_minus(x, sth_between(from, to, sth_foot(from, to, x))));
}

// A straight wall that a free surface ends on is taken to go on as far again.
static double distance_from_wall(const search *s, sth_xy x, const sth_wall *wall) {
  if (wall->is_straight)
    return distance(s, x, sth_wall_in_row(wall, 0, wall->goes_on[0] ? -wall->length : 0).x,
                    sth_wall_in_row(wall, 0, (wall->goes_on[1] ? 2 : 1) * wall->length).x);
  if (wall->body) { // back to where the undisturbed mesh has the body
    const sth_body_record *record = wall->body->record;
    const sth_xy arm = sth_nearest_image(
        sth_minus(x, sth_body_centre(wall->body, record->state.position)), s->period);
    x = sth_plus(sth_body_centre(wall->body, record->rest),
                 sth_turned(arm, record->rest[STH_ROLL] - record->state.position[STH_ROLL]));
  }
  double least = INFINITY;
  for (const sth_wall_piece *p = wall->pieces; p < wall->pieces + wall->piece_count; p++)
    for (isize n = 0; n < wall->degree; n++)
      least = fmin(least, distance(s, x, p->nodes[n], p->nodes[n + 1]));
  return least;
}

typedef struct nearest {
  double distance;
  const char *name;
} nearest;

static nearest find_nearest(const search *s, const sth_chain *own, isize node) {
  const sth_interface *base = &s->curves->base;
  const sth_walls *walls = &s->curves->walls;
  nearest found = {INFINITY, "a wall"};
  for (isize w = 0; w < walls->count; w++)
    found.distance = fmin(found.distance, distance_from_wall(s, s->x[node], &walls->walls[w]));
  for (const sth_chain *c = base->chains; c < base->chains + base->chain_count; c++)
    for (isize n = c->first_node; n < c->last_node && c != own; n++) {
      const double d = distance(s, s->x[node], s->x[n], s->x[n + 1]);
      if (d < found.distance) found = (nearest){d, "another curve"};
    }
  return found;
}

static sthedg_status refuse(const search *s, const char *what, sth_xy x) {
  const sthedg_slab *slab = s->curves->base.slab;
  return STH_FAIL(slab->context, STHEDG_ERROR_TOUCHING,
                  "the interface touches %s at (%g, %g) at t = %g: the gap is below the smallest "
                  "size, %g",
                  what, x.x1, x.x2, slab->clock->time, s->gap);
}

static sthedg_status check_others(const search *s, const sth_chain *chain) {
  nearest neck = {s->gap, NULL};
  isize at = -1;
  bool has_opened = chain->is_closed;
  for (isize n = chain->first_node; n <= chain->last_node; n++) {
    const nearest here = find_nearest(s, chain, n);
    if (has_opened && here.distance < neck.distance) neck = here, at = n;
    if (here.distance < opening * s->gap) continue;
    if (at >= 0) return refuse(s, neck.name, s->x[at]);
    has_opened = true;
  }
  return at >= 0 && chain->is_closed ? refuse(s, neck.name, s->x[at]) : STHEDG_OK;
}

// Whether the way forward from one node to another closes a loop that is no wider than the gap.
static bool is_tip(const search *s, const sth_chain *chain, isize from, isize to) {
  sth_xy arm = {0, 0};
  double area = 0, length = 0;
  for (isize n = from; n != to;
       n = n + 1 == chain->last_node && to < from ? chain->first_node : n + 1) {
    const sth_xy step = sth_minus(s->x[n + 1], s->x[n]);
    area += sth_wedge(arm, step) / 2;
    length += sth_norm(step);
    arm = sth_plus(arm, step);
  }
  const bool runs_round = sth_norm(sth_whole_periods(arm, s->period)) > 0;
  return !runs_round && fabs(area) <= length * s->gap;
}

static sthedg_status check_itself(const search *s, const sth_chain *chain) {
  for (isize i = chain->first_node; i < chain->last_node + !chain->is_closed; i++)
    for (isize j = chain->first_node; j < chain->last_node; j++) {
      if (distance(s, s->x[i], s->x[j], s->x[j + 1]) >= s->gap) continue;
      const isize low = i < j ? i : j, high = i < j ? j : i;
      if (!is_tip(s, chain, low, high) && !(chain->is_closed && is_tip(s, chain, high, low)))
        return refuse(s, "itself", s->x[i]);
    }
  return STHEDG_OK;
}

static sthedg_status check_ends(const search *s, isize index) {
  for (isize end = 0; end < 2; end++) {
    const sth_contact *contact = &s->curves->contacts[2 * index + end];
    const sth_wall *wall = contact->wall;
    if (!wall || wall->is_closed) continue;
    const double place = s->curves->poses[0].places[2 * index + end];
    if ((place < s->gap && !wall->goes_on[0]) ||
        (place > wall->length - s->gap && !wall->goes_on[1]))
      return refuse(s, "the end of its wall",
                    s->x[sth_end_node(&s->curves->base.chains[index], end)]);
  }
  return STHEDG_OK;
}

sthedg_status sth_check_necks(const sth_curves *curves, double gap) {
  const search s = {curves, curves->poses[0].x, gap, curves->base.slab->period};
  for (isize c = 0; c < curves->base.chain_count; c++) {
    STH_TRY(check_ends(&s, c));
    STH_TRY(check_others(&s, &curves->base.chains[c]));
    STH_TRY(check_itself(&s, &curves->base.chains[c]));
  }
  return STHEDG_OK;
}
