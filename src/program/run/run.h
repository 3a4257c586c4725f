// A whole run: steps, output, checkpoints, and the summary at the end.
#ifndef PROGRAM_RUN_H
#define PROGRAM_RUN_H

#include "model/stepper.h"
#include "report/plot.h"
#include "run/recorder.h"
#include "tables/csv.h"

typedef struct run_settings {
  method method;
  schedule schedule;
  const char *output, *checkpoint, *restart;
  bool no_vtk, quiet;
  bool is_tank; // whose folder always gets a checkpoint, for `sthedg resume`
  const options *table;
} run_settings;

typedef struct run_result {
  outcome outcome;
  const char *folder;
  bool reports; // whether this rank is to plot and summarize: rank 0, given a history
  bool has_free_body;
  csv_table history; // from t = 0, also after a restart; only if `reports`
} run_result;

// Adds the options that all runs share: those of time, output and method.
void run_options(options *table, run_settings *settings);

// Adds the section of options for output, as far as programs without a history have them too.
void output_options(options *table, const char **folder, bool *quiet);

// Makes the checks and raises the warnings of a run, but writes nothing. `with_pass` adds those
// that need a solve.
void run_rehearse(model *state, const run_settings *settings, probe extra, bool with_pass);

// Runs a model whose conditions are set, destroys it, and starts the summary.
run_result run_model(model *state, const run_settings *settings, probe extra);

// Writes a plot into the output folder, and names it in the summary.
void run_plot(const run_result *result, const char *name, int count, const plot_panel *panels);

// Plots the kinetic and potential energy, that of free bodies, and their total as energy.svg.
void run_plot_energy(const run_result *result);

// A line "key: value" of the summary.
void summary_number(const char *key, double value);

// Ends the summary with the time and memory used, and writes the report. Returns the status for
// main to return.
int run_finish(outcome result);

#endif
