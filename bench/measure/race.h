/* Stagger against its peers, on one case. */
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "workspace.h"

/* One way to run a peer, named as FOLDER/CODE-SETTINGS.so, perhaps followed by @ROWSxCOLUMNS. */
typedef struct {
    char code[32], settings[96];
    void (*sweep)(const peer_job *);
    int tile[2]; /* 0 for as large as will keep the threads busy */
} candidate;

typedef struct {
    const candidate *candidate; /* NULL for Stagger */
    double seconds, difference;
} result;

enum {
    MAX_RESULTS = 8
};

candidate candidate_load(const char *name);

/* Makes it the peer that the workspace runs, on job.threads threads. */
void candidate_select(workspace *w, const candidate *c);

/* Picks the fastest candidate of each code, checks it, and times it in turns with Stagger. Returns
 * the number of results, of which Stagger's is the first if it does such work. Without candidates,
 * `w` is unused. */
int race(problem *p, workspace *w, const candidate *candidates, int count, int threads,
         result results[MAX_RESULTS]);

#endif
