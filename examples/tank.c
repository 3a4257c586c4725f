// A numerical wave tank: `sthedg run` under its name of release 1.0.0.
#include "tank/tank.h"
#include "base/app.h"

int main(int argc, char **argv) {
  app_start("tank");
  return tank_main(TANK_EXAMPLE, argc, argv);
}
