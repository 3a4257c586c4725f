// Describes a Gmsh mesh: `sthedg mesh` under its name of release 1.0.0.
#include "base/app.h"
#include "tank/describe.h"

int main(int argc, char **argv) {
  app_start("mesh_info");
  return describe_mesh(true, argc, argv);
}
