#include "tank_mesh.h"

#include <math.h>
#include <stdlib.h>

#include "harness.h"

enum { MAX_ROWS = 32, MAX_VERTICES = 512 };

// Vertices in rows from the bottom up, each row from left to right.
typedef struct {
  int row_count, triangle_count;
  int row_start[MAX_ROWS + 1];
  int number[MAX_VERTICES]; // what the library calls each vertex
  double point[MAX_VERTICES][2];
  int triangle[2 * MAX_VERTICES][3];
} layout;

double random_between(uint64_t *state, double low, double high) {
  uint64_t z = *state += 0x9e3779b97f4a7c15U; // SplitMix64
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return low + (high - low) * ldexp((double)((z ^ (z >> 31)) >> 11), -53);
}

int random_below(uint64_t *state, int count) { return (int)random_between(state, 0, count); }

static sthedg_mesh *generate(sthedg_context *context, const tank_shape *shape) {
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create_tank(context, 0, shape->width, shape->depth, shape->headroom,
                                    shape->columns, shape->liquid_layers, shape->gas_layers,
                                    shape->first_layer, &mesh));
  return mesh;
}

static int compare_doubles(const void *first, const void *second) {
  const double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

// The heights of the generator's rows.
static void find_levels(sthedg_context *context, const tank_shape *shape, double *levels) {
  double points[MAX_VERTICES][2];
  sthedg_mesh *mesh = generate(context, shape);
  const int count = sthedg_mesh_vertex_count(mesh);
  assert_true(count <= MAX_VERTICES);
  assert_ok(sthedg_mesh_get_arrays(mesh, *points, NULL));
  sthedg_mesh_destroy(&mesh);
  size_t found = 0;
  for (int i = 0; i < count; i++)
    if (points[i][0] == 0) levels[found++] = points[i][1];
  qsort(levels, found, sizeof *levels, compare_doubles);
}

static void place_vertices(layout *grid, const tank_shape *shape, const double *levels) {
  uint64_t random = shape->seed;
  int count = 0;
  for (int row = 0; row < grid->row_count; row++) {
    const int edges = shape->columns + random_below(&random, 2);
    const bool straight = row == 0 || row == shape->liquid_layers || row == grid->row_count - 1;
    const double room =
        straight ? 0 : fmin(levels[row] - levels[row - 1], levels[row + 1] - levels[row]);
    assert_true(count + edges < MAX_VERTICES);
    for (int i = 0; i <= edges; i++, count++) {
      const double shake = i > 0 && i < edges ? 0.15 : 0;
      grid->point[count][0] = shape->width * (i + random_between(&random, -shake, shake)) / edges;
      grid->point[count][1] = levels[row] + room * random_between(&random, -shake, shake);
    }
    grid->point[count - 1][0] = shape->width;
    grid->row_start[row + 1] = count;
  }
}

static void number_vertices(layout *grid, unsigned seed) {
  uint64_t random = seed;
  for (int i = 0; i < grid->row_start[grid->row_count]; i++) {
    const int other = seed ? random_below(&random, i + 1) : i;
    grid->number[i] = grid->number[other];
    grid->number[other] = i;
  }
}

// Fills the strip above a row, always taking the next vertex from the left.
static void join_rows(layout *grid, int row) {
  int below = grid->row_start[row], above = grid->row_start[row + 1];
  const int last_below = above - 1, last_above = grid->row_start[row + 2] - 1;
  while (below < last_below || above < last_above) {
    const bool take_below =
        above == last_above ||
        (below < last_below && grid->point[below + 1][0] < grid->point[above + 1][0]);
    int *triangle = grid->triangle[grid->triangle_count++];
    triangle[0] = grid->number[below];
    triangle[1] = grid->number[above];
    triangle[2] = grid->number[take_below ? ++below : ++above];
  }
}

static void name_edge(sthedg_mesh *mesh, const layout *grid, const char *name, int from, int to) {
  const int edge[2] = {grid->number[from], grid->number[to]};
  assert_ok(sthedg_mesh_add_boundary(mesh, name, 1, edge));
}

static void name_sides(sthedg_mesh *mesh, const layout *grid) {
  const int *start = grid->row_start, last = grid->row_count - 1;
  for (int row = 0; row < last; row++) {
    name_edge(mesh, grid, "left", start[row], start[row + 1]);
    name_edge(mesh, grid, "right", start[row + 1] - 1, start[row + 2] - 1);
  }
  for (int i = 1; i < start[1]; i++) name_edge(mesh, grid, "bottom", i - 1, i);
  for (int i = start[last] + 1; i < start[last + 1]; i++) name_edge(mesh, grid, "top", i - 1, i);
}

static sthedg_mesh *unstructured(sthedg_context *context, const tank_shape *shape) {
  layout grid = {.row_count = shape->liquid_layers + shape->gas_layers + 1};
  double levels[MAX_ROWS] = {0}, points[MAX_VERTICES][2] = {{0}};
  assert_true(grid.row_count > 1 && grid.row_count <= MAX_ROWS);
  find_levels(context, shape, levels);
  place_vertices(&grid, shape, levels);
  number_vertices(&grid, shape->numbering);
  for (int row = 0; row + 1 < grid.row_count; row++) join_rows(&grid, row);

  const int count = grid.row_start[grid.row_count];
  const double cosine = cos(shape->angle), sine = sin(shape->angle);
  for (int i = 0; i < count; i++) {
    points[grid.number[i]][0] = cosine * grid.point[i][0] - sine * grid.point[i][1];
    points[grid.number[i]][1] = sine * grid.point[i][0] + cosine * grid.point[i][1] + shape->level;
  }
  sthedg_mesh *mesh = NULL;
  assert_ok(
      sthedg_mesh_create(context, count, *points, grid.triangle_count, *grid.triangle, &mesh));
  name_sides(mesh, &grid);
  if (shape->gas_layers > 0) assert_ok(sthedg_mesh_set_water_level(mesh, shape->level));
  return mesh;
}

sthedg_mesh *tank_mesh(sthedg_context *context, const tank_shape *shape) {
  sthedg_mesh *mesh = shape->seed ? unstructured(context, shape) : generate(context, shape);
  if (shape->bed) assert_ok(sthedg_mesh_set_bed(mesh, shape->bed, NULL));
  if (shape->periodic) assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
  return mesh;
}
