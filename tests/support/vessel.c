#include "vessel.h"

#include <string.h>

enum { MOST = 2048, MOST_REGIONS = 8 };

vessel_setup water_setup(int degree) {
  return (vessel_setup){
      .degree = degree, .density = {1, 1e-3}, .viscosity = {1e-7, 1e-9}, .gravity = 1};
}

vessel vessel_create(sthedg_mesh *mesh, vessel_setup setup) {
  vessel self = {0};
  assert_ok(sthedg_slab_create_prisms(mesh, setup.degree, 0, setup.stages, &self.slab));
  assert_ok(sthedg_flow_create(self.slab, &self.flow));
  assert_ok(
      (setup.is_graph ? sthedg_mover_create : sthedg_mover_create_curves)(self.slab, &self.mover));
  assert_ok(sthedg_mover_set_rule(self.mover, STHEDG_RULE_FLUX));
  for (sthedg_fluid fluid = STHEDG_LIQUID; fluid <= STHEDG_GAS; fluid++)
    assert_ok(
        sthedg_flow_set_fluid(self.flow, fluid, setup.density[fluid], setup.viscosity[fluid]));
  assert_ok(sthedg_flow_set_gravity(self.flow, setup.gravity));
  assert_ok(sthedg_flow_set_surface_tension(self.flow, setup.tension));
  // A free surface refuses a condition.
  for (int i = 0; i < sthedg_mesh_boundary_count(mesh); i++)
    (void)sthedg_flow_set_boundary(self.flow, sthedg_mesh_boundary_name(mesh, i),
                                   STHEDG_BOUNDARY_SLIP, NULL, NULL);
  sthedg_mesh_destroy(&mesh);
  return self;
}

void vessel_destroy(vessel *self) {
  sthedg_mover_destroy(&self->mover);
  sthedg_flow_destroy(&self->flow);
  sthedg_slab_destroy(&self->slab);
}

sthedg_status vessel_step(const vessel *self, double dt) {
  return sthedg_slab_advance(self->slab, self->flow, NULL, self->mover, STHEDG_COUPLING_FUSED, dt,
                             dt, NULL, NULL);
}

void vessel_run(const vessel *self, int steps, double dt) {
  const int regions = sthedg_slab_region_count(self->slab);
  double before[MOST_REGIONS], after[MOST_REGIONS];
  assert_at_most(regions, MOST_REGIONS);
  assert_ok(sthedg_slab_measure_regions(self->slab, NULL, before, NULL));
  for (int step = 0; step < steps; step++) {
    assert_ok(vessel_step(self, dt));
    assert_at_most(vessel_measure(self, STHEDG_QUANTITY_MAX_DIVERGENCE),
                   1e-10 * vessel_measure(self, STHEDG_QUANTITY_MAX_SPEED) + 1e-20);
    assert_ok(sthedg_slab_measure_regions(self->slab, NULL, after, NULL));
    for (int i = 0; i < regions; i++) assert_close(after[i] / before[i], 1, 1e-12);
  }
}

double vessel_measure(const vessel *self, sthedg_quantity quantity) {
  double value = NAN;
  assert_ok(sthedg_flow_measure(self->flow, quantity, &value));
  return value;
}

double vessel_energy(const vessel *self) {
  return vessel_measure(self, STHEDG_QUANTITY_KINETIC_ENERGY) +
         vessel_measure(self, STHEDG_QUANTITY_POTENTIAL_ENERGY);
}

double vessel_height(const vessel *self, double x1) {
  double height = 0;
  assert_ok(sthedg_mover_sample(self->mover, 1, &x1, &height));
  return height;
}

double vessel_pressure(const vessel *self, double x1, double x2) {
  double pressure = NAN;
  assert_ok(sthedg_flow_sample(self->flow, STHEDG_FIELD_PRESSURE, 1, &x1, &x2, &pressure));
  return pressure;
}

void vessel_end(const vessel *self, int curve, int end, double x[2]) {
  double x1[MOST], x2[MOST];
  const int edges = sthedg_mover_curve_edge_count(self->mover, curve);
  assert_ok(sthedg_mover_get_curve(self->mover, curve, 1, x1, x2));
  x[0] = x1[end ? edges : 0];
  x[1] = x2[end ? edges : 0];
}

typedef struct {
  int vertex_count, triangle_count, surface_count;
  double body[2]; // half the width and height of a box about the origin, whose walls are "body"
  double x[MOST][2];
  int triangles[MOST][3], surface[MOST][2];
  sthedg_fluid fluids[MOST];
} draft;

static void add_triangle(draft *d, int a, int b, int c) {
  assert_at_most(d->triangle_count, MOST - 1);
  d->fluids[d->triangle_count] =
      d->x[a][1] + d->x[b][1] + d->x[c][1] < 0 ? STHEDG_LIQUID : STHEDG_GAS;
  memcpy(d->triangles[d->triangle_count++], (const int[3]){a, b, c}, sizeof *d->triangles);
}

static void add_surface(draft *d, int from, int to) {
  memcpy(d->surface[d->surface_count++], (const int[2]){from, to}, sizeof *d->surface);
}

// Names the sides that only one triangle has.
static void name_walls(const draft *d, sthedg_mesh *mesh) {
  for (int n = 0; n < 3 * d->triangle_count; n++) {
    const int ends[2] = {d->triangles[n / 3][n % 3], d->triangles[n / 3][(n + 1) % 3]};
    bool is_free = false;
    for (int i = 0; i < d->surface_count; i++)
      is_free |= (d->surface[i][0] == ends[0] && d->surface[i][1] == ends[1]) ||
                 (d->surface[i][0] == ends[1] && d->surface[i][1] == ends[0]);
    bool is_body = true;
    for (int i = 0; i < 4; i++) is_body &= fabs(d->x[ends[i / 2]][i % 2]) < d->body[i % 2];
    if (!is_free) (void)sthedg_mesh_add_boundary(mesh, is_body ? "body" : "wall", 1, ends);
  }
}

static sthedg_mesh *finish(const draft *d) {
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create(test_context(), d->vertex_count, d->x[0], d->triangle_count,
                               d->triangles[0], &mesh));
  assert_ok(sthedg_mesh_set_fluids(mesh, d->triangle_count, d->fluids));
  name_walls(d, mesh);
  if (d->surface_count == 0) return mesh;
  assert_ok(sthedg_mesh_add_boundary(mesh, "surface", d->surface_count, d->surface[0]));
  assert_ok(sthedg_mesh_set_free_surface(mesh, "surface"));
  return mesh;
}

// Diagonals point at the corners, so that no triangle has two sides on the wall.
sthedg_mesh *mapped_mesh(int columns, int liquid_rows, int rows, grid_map map) {
  draft d = {0};
  for (int row = 0; row <= rows; row++)
    for (int column = 0; column <= columns; column++) {
      double *x = d.x[d.vertex_count++];
      x[0] = 2.0 * column / columns - 1;
      x[1] = (double)(row - liquid_rows) / (row <= liquid_rows ? liquid_rows : rows - liquid_rows);
    }
  for (int n = 0; n < rows * columns; n++) {
    const int low = n + n / columns, high = low + columns + 1;
    const bool rises = (2 * (n % columns) < columns) == (n / columns < liquid_rows);
    add_triangle(&d, low, low + 1, rises ? high + 1 : high);
    add_triangle(&d, high + 1, high, rises ? low : low + 1);
    if (rows == liquid_rows && n / columns == rows - 1) add_surface(&d, high, high + 1);
  }
  for (int v = 0; v < d.vertex_count && map; v++) map(d.x[v]);
  return finish(&d);
}

// Squares about the centre become circles.
static void square_to_disc(double x[2]) {
  if (x[0] == 0 && x[1] == 0) return;
  const int major = fabs(x[1]) > fabs(x[0]);
  const double radius = x[major], angle = M_PI / 4 * x[1 - major] / radius;
  x[major] = radius * cos(angle);
  x[1 - major] = radius * sin(angle);
}

VECTOR_FIELD(onto_unit_circle, x / hypot(x, y), y / hypot(x, y))

sthedg_mesh *round_mesh(int half_size, bool has_gas, bool is_curved) {
  sthedg_mesh *mesh =
      mapped_mesh(2 * half_size, half_size, (has_gas ? 2 : 1) * half_size, square_to_disc);
  if (is_curved) assert_ok(sthedg_mesh_fit_edges(mesh, "wall", onto_unit_circle, NULL));
  return mesh;
}

// Row r, from the apex, has r + 1 vertices.
sthedg_mesh *vee_mesh(int size, bool has_gas) {
  draft d = {0};
  for (int row = 0; row <= size + has_gas; row++)
    for (int i = 0; i <= row; i++) {
      const int here = d.vertex_count++, below = here - row;
      d.x[here][0] = (double)(2 * i - row) / size;
      d.x[here][1] = (double)(row - size) / size;
      if (i > 0) add_triangle(&d, below - 1, here, here - 1);
      if (i > 1) add_triangle(&d, below - 2, below - 1, here - 1);
      if (i > 0 && row == size && !has_gas) add_surface(&d, here - 1, here);
    }
  return finish(&d);
}

VECTOR_FIELD(onto_circle, c[0] * x / hypot(x, y), c[0] * y / hypot(x, y))

sthedg_mesh *ring_mesh(double radius, int half_edges, int layers, filling fill) {
  draft d = {.body = {1.001 * radius, 1.001 * radius}};
  const int rays = fill == HALF_ALONE ? half_edges + 1 : 2 * half_edges;
  for (int n = 0; n < rays * (layers + 1); n++) {
    const int ray = n / (layers + 1);
    const double r = pow(radius, 1 - (double)(n % (layers + 1)) / layers),
                 angle = M_PI * ray / half_edges;
    d.x[n][0] = -r * cos(angle);
    d.x[d.vertex_count++][1] = ray % half_edges == 0 ? 0 : -r * sin(angle);
  }
  for (int n = 0; n < (rays - (fill == HALF_ALONE)) * layers; n++) {
    const int ray = n / layers, here = n + ray, next = (ray + 1) % rays * (layers + 1) + n % layers;
    const bool leans = 2 * (ray % half_edges) < half_edges;
    add_triangle(&d, here, here + 1, leans ? next + 1 : next);
    add_triangle(&d, next + 1, next, leans ? here : here + 1);
    if (fill == HALF_ALONE && ray == 0) add_surface(&d, here, here + 1);
    if (fill == HALF_ALONE && ray == half_edges - 1) add_surface(&d, next, next + 1);
  }
  for (int t = 0; t < d.triangle_count && fill == FULL; t++) d.fluids[t] = STHEDG_LIQUID;
  sthedg_mesh *mesh = finish(&d);
  assert_ok(sthedg_mesh_fit_edges(mesh, "wall", onto_unit_circle, NULL));
  assert_ok(sthedg_mesh_fit_edges(mesh, "body", onto_circle, &radius));
  return mesh;
}

sthedg_mesh *box_mesh(bool has_gas) {
  enum { COLUMNS = 8 };
  const int rows = has_gas ? 6 : 4;
  draft d = {.body = {0.51, 0.26}};
  for (int row = 0; row <= rows; row++)
    for (int column = 0; column <= COLUMNS; column++) {
      d.x[d.vertex_count][0] = 0.5 * column - 2;
      d.x[d.vertex_count++][1] = 0.25 * row - 1;
    }
  for (int n = 0; n < rows * COLUMNS; n++) {
    const int row = n / COLUMNS, column = n % COLUMNS, low = n + row, high = low + COLUMNS + 1;
    if ((row == 3 || row == 4) && (column == 3 || column == 4)) continue;
    add_triangle(&d, low, low + 1, column < 4 ? high + 1 : high);
    add_triangle(&d, high + 1, high, column < 4 ? low : low + 1);
    if (!has_gas && row == 3) add_surface(&d, high, high + 1);
  }
  return finish(&d);
}
