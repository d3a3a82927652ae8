/* The arrays that all peers work on, and the running and checking of a peer on them. */
#ifndef BENCH_WORKSPACE_H
#define BENCH_WORKSPACE_H

#include "../peer.h"
#include "arena.h"
#include "problem.h"

typedef struct {
    const problem *problem;
    answer answer;
    arena arena;
    peer_job job;
    double *first[PEER_FIELDS];      /* the problem's state, which no sweep changes */
    double *iterate[3][PEER_FIELDS]; /* successive stages write to these in turn */
    void (*sweep)(const peer_job *); /* the peer to run */
} workspace;

workspace workspace_create(problem *p);
void workspace_free(workspace *w);

/* The case's work, and one sweep of it or one step of the peers' own; `context` is a workspace. */
void workspace_work(void *context);
void workspace_sweep(void *context);

/* Steps of RK4 or leapfrog from the problem's state, which end in job.result. */
void workspace_advance(workspace *w, long steps, double dt);

/* Copies job.result to plain fields. */
void workspace_get_result(const workspace *w, double *state);

/* Overwrites the results with NaN, so that a peer cannot pass on those of the one before it. */
void workspace_spoil(workspace *w);

/* After workspace_work(): the largest difference from Stagger's answer, over its largest value. */
double workspace_difference(const workspace *w);

#endif
