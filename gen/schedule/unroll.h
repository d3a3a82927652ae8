/* Rows that are done together share their loads, but take more pointers and registers. */
#ifndef GEN_SCHEDULE_UNROLL_H
#define GEN_SCHEDULE_UNROLL_H

#include "schedule/schedule.h"

/* How many rows a standalone kernel does at once along each axis. */
void choose_copies(const pass *p, int dim, int copies[3]);

#endif
