// The accepted level set at a point of a cell.
#ifndef STH_LEVELSET_POINT_H
#define STH_LEVELSET_POINT_H

#include "core/arena.h"
#include "sthedg/levelset.h"

double sth_levelset_at(const sthedg_levelset *levelset, isize cell, double xi, double eta);

#endif
