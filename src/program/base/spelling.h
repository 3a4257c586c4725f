// The right word that a wrong one was probably meant to be.
#ifndef PROGRAM_SPELLING_H
#define PROGRAM_SPELLING_H

// The nearest of `count` words, or NULL if none is near.
const char *spelling_nearest(const char *typed, int count, const char *const *words);

#endif
