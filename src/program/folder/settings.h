// The settings that an output folder keeps: a case file, with copies of the files that it names.
#ifndef PROGRAM_SETTINGS_H
#define PROGRAM_SETTINGS_H

#include "options/options.h"

// Writes them under temporary names, while all inputs are still where they were read; and then
// gives them their own. Collective.
void settings_stage(const options *table, const char *folder);
void settings_commit(const options *table, const char *folder);

// As lines of a case file: those that were given, then the defaults.
const char *settings_text(const options *table);

// The name of the program that saved them, or NULL if the folder has none or they do not say.
const char *settings_program(const char *folder);

// Names each setting that differs from the folder's, if that has any. Returns whether one of them
// bears on the results. Collective.
bool settings_compare(const options *table, const char *folder);

#endif
