/* Decides where the values of one sweep are kept. */
#ifndef STG_STORAGE_H
#define STG_STORAGE_H

#include "lib/sweep/sweep.h"

/* What the planner knows of a value. */
typedef struct {
    int last_sweep; /* that needs it, or STG_NONE */
    int sideways;   /* the farthest that any pass reads it along x */
    /* The rest holds within the sweep being planned. */
    int demand[3];
    bool margin_matters; /* false if only cells that are thrown away depend on its margin */
    int stream, reads_left;
    bool computed;
    int lead; /* of the task that computed it */
    int tail; /* the hindmost layer that its readers so far still need */
} stg_life;

/* Fills in the sweep from its tasks, which have their extents. False if memory ran out. */
bool stg_assign_storage(stg_sweep *sweep, const stg_program *program, int index,
                        const stg_task *tasks, int count, stg_life *life);

#endif
