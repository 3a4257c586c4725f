#include "base/spelling.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST = 40 };

static int least(int a, int b) { return a < b ? a : b; }

// The letters to insert, drop, replace or swap with a neighbour.
static int edits(const char *a, const char *b) {
  const int rows = (int)strlen(a), columns = (int)strlen(b);
  int cost[LONGEST + 1][LONGEST + 1] = {{0}};
  for (int i = 0; i <= rows; i++)
    for (int j = 0; j <= columns; j++) {
      cost[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                         cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[rows][columns];
}

// Infinite beyond a slip in every third letter, unless one word is a good part of the other.
static double distance(const char *typed, const char *word) {
  if (strlen(word) > LONGEST) return INFINITY;
  const int count = edits(typed, word), length = (int)strlen(typed);
  const bool is_part =
      (length >= 3 && strstr(word, typed)) || (strlen(word) >= 4 && strstr(typed, word));
  const double by_part = is_part ? 1.5 + 0.01 * count : INFINITY;
  return fmin(3 * count <= length + 1 ? (double)count : INFINITY, by_part);
}

const char *spelling_nearest(const char *typed, int count, const char *const *words) {
  char plain[LONGEST + 1] = "";
  if (strlen(typed) > LONGEST) return NULL;
  for (int i = 0; typed[i]; i++)
    plain[i] = (char)(typed[i] == '_' ? '-' : tolower((unsigned char)typed[i]));
  const char *nearest = NULL;
  double shortest = INFINITY;
  for (int i = 0; i < count; i++) {
    const double next = distance(plain, words[i]);
    if (next >= shortest) continue;
    shortest = next;
    nearest = words[i];
  }
  return nearest;
}
