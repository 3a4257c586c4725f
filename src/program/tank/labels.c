// Release 1.0.0 ignored physical surfaces, so a level that fits the mesh can prevail over them.
#include "tank/labels.h"

#include <math.h>
#include <string.h>

#include "base/app.h"
#include "model/meshes.h"

static const sthedg_fluid *fluids_of(const sthedg_mesh *mesh) {
  sthedg_fluid *all = app_allocate((size_t)sthedg_mesh_triangle_count(mesh), sizeof *all);
  app_check(sthedg_mesh_get_fluids(mesh, all));
  return all;
}

static double still_level(const sthedg_mesh *mesh) {
  double level = 0;
  app_check(sthedg_mesh_get_still_level(mesh, &level));
  return level;
}

static double height_of(const sthedg_mesh *mesh) {
  const box whole = mesh_box(mesh, -INFINITY, INFINITY);
  return whole.top - whole.bottom;
}

static void fill_to_level(labels *self, sthedg_mesh *mesh) {
  app_check(sthedg_mesh_set_water_level(mesh, self->level));
  self->follow_level = true;
}

// For a mesh that is filled to the level.
static void warn_of_unused_names(const labels *self, const sthedg_mesh *mesh) {
  const sthedg_fluid *filled = fluids_of(mesh);
  int counts[2] = {0, 0};
  for (int t = 0; t < sthedg_mesh_triangle_count(mesh); t++) counts[filled[t]]++;
  for (sthedg_fluid fluid = STHEDG_LIQUID; fluid <= STHEDG_GAS; fluid++) {
    const int named = sthedg_mesh_named_triangle_count(mesh, fluid);
    if (named == 0 || named == counts[fluid]) continue;
    app_caution("the physical surface '%s' is not used: the liquid is what lies below "
                "--water-level %g",
                fluid == STHEDG_GAS ? "gas" : "liquid", self->level);
    return;
  }
}

// For a mesh that is filled to the level. Returns whether the names are to label it.
static bool try_names(labels *self, sthedg_mesh *mesh, bool names_gas) {
  const sthedg_fluid *filled = fluids_of(mesh);
  if (sthedg_mesh_set_named_fluids(mesh) != STHEDG_OK) return false;
  const size_t size = (size_t)sthedg_mesh_triangle_count(mesh) * sizeof *filled;
  self->follow_level = memcmp(filled, fluids_of(mesh), size) == 0;
  if (self->follow_level) return true;
  if (!names_gas) return false;
  return !self->is_level_given || fabs(still_level(mesh) - self->level) < 1e-3 * height_of(mesh);
}

void labels_apply(labels *self, sthedg_mesh *mesh) {
  const bool names_gas = sthedg_mesh_named_triangle_count(mesh, STHEDG_GAS) > 0;
  const bool names_liquid = sthedg_mesh_named_triangle_count(mesh, STHEDG_LIQUID) > 0;
  if (sthedg_mesh_named_triangle_count(mesh, STHEDG_GAS) == sthedg_mesh_triangle_count(mesh) &&
      !self->is_level_given)
    app_refuse("the whole mesh is the physical surface 'gas': name a lone fluid 'liquid'");
  if (!names_gas && (!names_liquid || self->is_level_given)) {
    fill_to_level(self, mesh);
    return;
  }
  if (sthedg_mesh_set_water_level(mesh, self->level) != STHEDG_OK) {
    app_check(sthedg_mesh_set_named_fluids(mesh));
  } else if (!try_names(self, mesh, names_gas)) {
    fill_to_level(self, mesh);
    warn_of_unused_names(self, mesh);
    return;
  }
  self->are_named = names_gas;
}

void labels_apply_liquid(labels *self, const sthedg_mesh *mesh) {
  if (sthedg_mesh_named_triangle_count(mesh, STHEDG_GAS) > 0)
    app_refuse("a free surface is that of liquid alone, but the mesh has a physical surface 'gas': "
               "leave that out, or make the boundary open");
  self->follow_level = false;
}

void labels_find_level(labels *self, sthedg_mesh *mesh) {
  if (self->follow_level) return;
  const double own = still_level(mesh), miss = fabs(self->level - own) / height_of(mesh);
  if (self->is_level_given && miss > 0.05)
    app_caution("--water-level %g is far from the mesh's own still level, %g. It moves no liquid, "
                "but pressure, gauges and waves are measured from it",
                self->level, own);
  if (self->is_level_given && miss > 0)
    app_check(sthedg_mesh_set_still_level(mesh, self->level));
  else
    self->level = own;
}
