// The accepted flow at points.
#include "flow/flow.h"
#include "slab/probe.h"

// A derivative of U at a spot.
static void reference_velocity(const sthedg_flow *flow, isize cell, const double *basis,
                               double velocity[2]) {
  const isize size = flow->base.slab->reference.triangle_size;
  const double *modes = flow->accepted.velocity + 2 * size * cell;
  velocity[0] = velocity[1] = 0;
  for (isize i = 0; i < size; i++) sth_add_scaled(2, basis[i], modes + 2 * i, velocity);
}

void sth_flow_velocity(const sthedg_flow *flow, isize cell, const sth_spot *spot,
                       const sth_frame *frame, double u[2]) {
  double reference[2];
  reference_velocity(flow, cell, spot->basis[0], reference);
  for (isize i = 0; i < 2; i++) u[i] = sth_dot(2, frame->jacobian[i], reference) / frame->measure;
}

// By the chain rule through the curved map, so that the divergence is measured and not assumed.
static void velocity_gradient(const sthedg_flow *flow, isize cell, const sth_spot *spot,
                              const sth_frame *frame, const double u[2], double gradient[2][2]) {
  const sthedg_slab *slab = flow->base.slab;
  const double scale = slab->cells[cell].orientation / frame->measure;
  const double inverse[2][2] = {{scale * frame->jacobian[1][1], -scale * frame->jacobian[0][1]},
                                {-scale * frame->jacobian[1][0], scale * frame->jacobian[0][0]}};
  double reference[2];
  reference_velocity(flow, cell, spot->basis[0], reference);
  gradient[0][0] = gradient[0][1] = gradient[1][0] = gradient[1][1] = 0;
  for (isize d = 0; d < 2; d++) {
    double slope[2], bend[2][2], growth = 0;
    reference_velocity(flow, cell, spot->basis[1 + d], slope);
    for (isize n = 0; n < 4; n++) {
      bend[n / 2][n % 2] = sth_dot(slab->reference.shape.row_size, spot->shape[3 + d + n % 2],
                                   sth_cell_shape(slab, cell, n / 2));
      growth += inverse[n % 2][n / 2] * bend[n / 2][n % 2];
    }
    for (isize i = 0; i < 2; i++) {
      const double stretched =
          sth_dot(2, frame->jacobian[i], slope) + sth_dot(2, bend[i], reference);
      sth_add_scaled(2, stretched / frame->measure - u[i] * growth, inverse[d], gradient[i]);
    }
  }
}

static sth_flow_point at_spot(const sthedg_flow *flow, isize cell, const sth_spot *spot) {
  const sthedg_slab *slab = flow->base.slab;
  const sth_frame frame = sth_slab_frame(slab, cell, spot);
  const isize size = sth_flow_pressure_size(flow);
  sth_flow_point point;
  double gradient[2][2];
  sth_flow_velocity(flow, cell, spot, &frame, point.velocity);
  velocity_gradient(flow, cell, spot, &frame, point.velocity, gradient);
  point.vorticity = gradient[1][0] - gradient[0][1];
  point.divergence = gradient[0][0] + gradient[1][1];
  point.pressure = sth_dot(size, spot->basis[0], flow->accepted.pressure + size * cell) +
                   sth_hydrostatic(flow, slab->cells[cell].fluid, frame.x[1]);
  return point;
}

sth_flow_point sth_flow_at(const sthedg_flow *flow, isize cell, double xi, double eta) {
  const sth_spot spot = sth_section_spot(&flow->base.slab->section, xi, eta);
  return at_spot(flow, cell, &spot);
}

typedef struct flow_probe {
  sth_probe base;
  const sthedg_flow *flow;
  sthedg_field field;
} flow_probe;

static void evaluate(const sth_probe *self, isize cell, const sth_spot *spot, double *values) {
  const flow_probe *probe = (const flow_probe *)self;
  const sth_flow_point point = at_spot(probe->flow, cell, spot);
  if (probe->field == STHEDG_FIELD_VELOCITY)
    sth_copy(2, point.velocity, values);
  else
    values[0] = probe->field == STHEDG_FIELD_PRESSURE ? point.pressure : point.vorticity;
}

static sthedg_status make_probe(const sthedg_flow *flow, sthedg_field field, flow_probe *probe) {
  *probe = (flow_probe){
      {flow->base.slab, field == STHEDG_FIELD_VELOCITY ? 2 : 1, evaluate}, flow, field};
  return sth_require_choice(flow->base.context, "field", (int)field, STHEDG_FIELD_VORTICITY);
}

sthedg_status sthedg_flow_sample(const sthedg_flow *flow, sthedg_field field, int count,
                                 const double *x1, const double *x2, double *values) {
  if (!flow) return STHEDG_ERROR_ARGUMENT;
  flow_probe probe;
  STH_TRY(make_probe(flow, field, &probe));
  return sth_probe_sample(&probe.base, __func__, count, x1, x2, values);
}

sthedg_status sthedg_flow_measure_error(const sthedg_flow *flow, sthedg_field field,
                                        sthedg_field_fn exact, void *user, double *error) {
  if (!flow) return STHEDG_ERROR_ARGUMENT;
  STH_REQUIRE(flow->base.context, error);
  flow_probe probe;
  STH_TRY(make_probe(flow, field, &probe));
  return sth_probe_distance(&probe.base, exact, user, error);
}
