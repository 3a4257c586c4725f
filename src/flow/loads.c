// Loads on boundaries, less those of still water.
#include "fem/quadrature.h"
#include "flow/flow.h"

// Adds the force and the moment on an edge of the first mesh. A later one has the waves in it.
static void add_still_load(const sthedg_flow *flow, const sth_rule *rule, double ambient,
                           isize edge, double load[3]) {
  const sthedg_slab *slab = flow->base.slab;
  const sthedg_mesh *mesh = slab->first_mesh;
  const isize m = slab->reference.shape.degree;
  const sthedg_fluid fluid = mesh->triangles[mesh->edges[edge].triangle[0]].fluid;
  sth_xy nodes[STH_MAX_LINE];
  sth_edge_nodes(mesh, m, edge, 0, !sth_edge_has_on_left(mesh, edge, 0), nodes);
  for (isize q = 0; q < rule->count; q++) {
    double values[STH_MAX_LINE], slopes[STH_MAX_LINE];
    sth_lagrange(m, rule->point[q][0], values, slopes);
    const sth_xy x = sth_interpolate(m + 1, values, nodes);
    const sth_xy force = sth_times(rule->weight[q] * (ambient + sth_hydrostatic(flow, fluid, x.x2)),
                                   sth_to_right(sth_offset_sum(m + 1, slopes, nodes)));
    load[0] += force.x1;
    load[1] += force.x2;
    load[2] += sth_wedge(x, force);
  }
}

sthedg_status sthedg_flow_get_dynamic_force(const sthedg_flow *flow, const char *name,
                                            sthedg_instant instant, double force[2],
                                            double *moment) {
  STH_TRY(sthedg_flow_get_force(flow, name, instant, force, moment));
  STH_TRY(sth_flow_check_settings(flow));
  const sthedg_mesh *mesh = flow->base.slab->first_mesh;
  isize index = 0;
  STH_TRY(sth_mesh_find_boundary(mesh, name, &index));
  const double ambient = sth_flow_ambient_pressure(flow);
  double still[3] = {0};
  sth_rule rule;
  sth_rule_init(&rule, 1, STH_LINE_POINTS);
  for (isize i = 0; i < mesh->boundaries[index].edge_count; i++)
    if (sth_is_wall(mesh, mesh->boundaries[index].edges[i]))
      add_still_load(flow, &rule, ambient, mesh->boundaries[index].edges[i], still);
  force[0] -= still[0];
  force[1] -= still[1];
  if (moment) *moment -= still[2];
  return STHEDG_OK;
}
