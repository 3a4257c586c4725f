// The program sthedg: its commands.
#include <string.h>

#include "base/app.h"
#include "base/spelling.h"
#include "tank/describe.h"
#include "tank/tank.h"

enum { RUN, RESUME, CHECK, MESH, HELP, VERSION, COMMANDS };
static const char *const commands[COMMANDS] = {"run", "resume", "check", "mesh", "help", "version"};

static const char help[] =
    "Usage: sthedg COMMAND [ARGUMENT]...\n\n"
    "A numerical wave tank for a liquid and a gas, in two dimensions.\n\n"
    "Commands:\n"
    "  run [CASE] [OPTION]...    simulate the tank that a case file and options describe\n"
    "  resume DIR [OPTION]...    go on from an output folder, with its settings\n"
    "  check [CASE] [OPTION]...  show the warnings and the size of a run, without making it\n"
    "  mesh FILE                 describe a Gmsh mesh\n\n"
    "'sthedg COMMAND --help' lists the options, and 'sthedg --version' prints the version.\n"
    "For example: sthedg run --amplitude 0.02 --gauge wall=0";

static int find_command(const char *word) {
  if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) return HELP;
  if (strcmp(word, "--version") == 0) return VERSION;
  for (int i = 0; i < COMMANDS; i++)
    if (strcmp(word, commands[i]) == 0) return i;
  return -1;
}

static _Noreturn void refuse_command(const char *word) {
  const char *nearest = spelling_nearest(word + strspn(word, "-"), COMMANDS, commands);
  if (nearest) app_refuse("unknown command '%s'; did you mean '%s'?", word, nearest);
  app_refuse("%s; begin with run, resume, check or mesh, or see sthedg --help",
             *word ? app_format("unknown command '%s'", word) : "needs a command");
}

static int carry_out(int command, int argc, char **argv) {
  switch (command) {
  case RUN: return tank_main(TANK_RUN, argc, argv);
  case RESUME: return tank_main(TANK_RESUME, argc, argv);
  case CHECK: return tank_main(TANK_CHECK, argc, argv);
  case MESH: return describe_mesh(false, argc, argv);
  case HELP: app_say("%s", help); break;
  default: app_say("sthedg %s", sthedg_version());
  }
  return app_finish(APP_SUCCESS);
}

// Help and version do not start MPI, which a cluster's login node may not allow.
int main(int argc, char **argv) {
  const int command = argc > 1 ? find_command(argv[1]) : -1;
  if (command == HELP || command == VERSION) {
    app_start_alone("sthedg");
    const int topic = command == HELP && argc > 2 ? find_command(argv[2]) : -1;
    return carry_out(topic < 0 ? command : topic, 2, (char *[]){argv[0], "--help", NULL});
  }
  app_start("sthedg");
  if (command < 0) refuse_command(argc > 1 ? argv[1] : "");
  return carry_out(command, argc - 1, argv + 1);
}
