/* What this machine's caches hold, and what it costs to fetch from them. */
#ifndef STG_MACHINE_H
#define STG_MACHINE_H

typedef struct {
    double cache;  /* bytes private to a core */
    double shared; /* bytes in the last level that a run may count on */
    double near_line, shared_line, memory_line; /* cycles to read one from those two, and memory */
} stg_machine;

/* Times what data of this size will meet, unless this thread has done so before; `processes` share
 * the last level. That briefly takes a buffer of twice this one's part of it, at most. Levels that
 * the data does not reach, or that there is no memory to time, get typical figures. */
stg_machine stg_machine_for(double bytes, int processes);

#endif
