#include "race.h"

#include "clock.h"

#include <dlfcn.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

/* Rounding gives about 1e-14, and the smallest weight of order 16 is 1e-7. */
static const double ALLOWED_DIFFERENCE = 1e-10;

/* In seconds: a candidate's trial, a contender's turn, its share of a race with Stagger, and that
 * of any other. Turns are short, so that a quiet spell of the machine falls on every contender. */
static const double TRIAL = 0.015, TURN = 0.008, SHARE = 0.4, ALONE = 0.15;

static void parse_tile(const char *text, int tile[2])
{
    char *end;
    const long first = strtol(text, &end, 10);
    const long second = *end == 'x' ? strtol(end + 1, &end, 10) : -1;
    if (*end || first < 0 || second < 0 || first > 1 << 20 || second > 1 << 20)
        fail("'%s' is not a tile such as 128x8", text);
    tile[0] = (int)first;
    tile[1] = (int)second;
}

candidate candidate_load(const char *name)
{
    candidate c = {0};
    const char *file = strrchr(name, '/'), *suffix = file ? strstr(file, ".so") : NULL;
    if (!suffix || sscanf(file, "/%31[a-z]-%63[^.]", c.code, c.settings) != 2)
        fail("'%s' is not of the form FOLDER/CODE-SETTINGS.so", name);
    if (suffix[3] == '@') {
        parse_tile(suffix + 4, c.tile);
        strncat(c.settings, suffix + 3, 31);
    }
    char *path = strndup(name, (size_t)(suffix + 3 - name));
    if (!path)
        fail("out of memory");
    void *library = dlopen(path, RTLD_NOW);
    free(path);
    void *symbol = library ? dlsym(library, "peer_sweep") : NULL;
    if (!symbol)
        fail("%s", dlerror());
    memcpy(&c.sweep, &symbol, sizeof symbol);
    return c;
}

void candidate_select(workspace *w, const candidate *c)
{
    const int n = (int)w->job.layout.n, share = (n + w->job.threads - 1) / w->job.threads;
    w->sweep = c->sweep;
    w->job.tile[0] = c->tile[0] && c->tile[0] < share ? c->tile[0] : share;
    w->job.tile[1] = c->tile[1] && c->tile[1] < n ? c->tile[1] : n;
}

/* Leaves the fastest candidate of each code in `best`, and returns their number. */
static int shortlist(workspace *w, const candidate *candidates, int count, result *best)
{
    int codes = 0;
    for (int i = 0; i < count; i++) {
        const candidate *c = &candidates[i];
        candidate_select(w, c);
        const double seconds = bench_best_seconds(workspace_sweep, w, 2, TRIAL);
        int slot = 0;
        while (slot < codes && strcmp(best[slot].candidate->code, c->code) != 0)
            slot++;
        if (slot == MAX_RESULTS - 1)
            fail("too many peers");
        if (slot == codes || seconds < best[slot].seconds)
            best[slot] = (result){c, seconds, 0};
        codes += slot == codes;
    }
    return codes;
}

static void check_and_time(workspace *w, result *r)
{
    candidate_select(w, r->candidate);
    workspace_spoil(w);
    r->seconds = bench_best_seconds(workspace_work, w, 1, 0);
    r->difference = workspace_difference(w);
    if (!(r->difference <= ALLOWED_DIFFERENCE))
        fail("%s (%s) differs from Stagger by %.1e", r->candidate->code, r->candidate->settings,
             r->difference);
}

static void take_turn(problem *p, workspace *w, result *r)
{
    if (r->candidate)
        candidate_select(w, r->candidate);
    const double seconds = r->candidate ? bench_best_seconds(workspace_work, w, 1, TURN)
                                        : bench_best_seconds(problem_work, p, 1, TURN);
    r->seconds = fmin(r->seconds, seconds);
}

int race(problem *p, workspace *w, const candidate *candidates, int count, int threads,
         result results[MAX_RESULTS])
{
    omp_set_num_threads(threads);
    w->job.threads = threads;
    const int first_peer = is_for_peers_only(p->spec.work) ? 0 : 1;
    const int contenders = first_peer + shortlist(w, candidates, count, results + first_peer);
    for (int i = first_peer; i < contenders; i++)
        check_and_time(w, &results[i]);
    if (first_peer)
        results[0] = (result){NULL, bench_best_seconds(problem_work, p, 1, 0), 0};

    const double end = omp_get_wtime() + (count && first_peer ? SHARE : ALONE) * contenders;
    for (int round = 0; round < 3 || omp_get_wtime() < end; round++)
        for (int i = 0; i < contenders; i++)
            take_turn(p, w, &results[i]);
    return contenders;
}
