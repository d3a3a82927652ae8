#include "schedule/unroll.h"

#include "lib/terms.h"

enum {
    /* More streams than this outrun the caches' prefetchers, and the first level's ways. */
    MOST_ROWS = 48,
    /* A larger step is not short of loads, and would only cost compile time. */
    MOST_SIZE = 1500
};

static int rows_touched(const pass *p, int layers)
{
    int rows = 0;
    for (const slot *s = p->slot; s < p->slot + p->inputs + p->outputs; s++) {
        const int y = s->high[STG_Y] - s->low[STG_Y], z = s->high[STG_Z] - s->low[STG_Z];
        rows += s->value->flat ? 0 : layers * (1 + y) + z + (s->diagonal ? y * z : 0);
    }
    return rows;
}

/* Patches grow along z. In 3D the neighbours along y are in the first cache already. */
static int layers_for(const pass *p, int dim, int size)
{
    const double worthwhile = dim == 2 ? 0.95 : 0.85;
    int best = 1;
    for (int layers = 2; layers <= (dim == 2 ? 4 : 2); layers *= 2)
        if (rows_touched(p, layers) <= MOST_ROWS && size * layers <= MOST_SIZE &&
            rows_touched(p, layers) * best < worthwhile * rows_touched(p, best) * layers)
            best = layers;
    return best;
}

void choose_layers(task_list *list)
{
    for (task *t = list->task; t < list->task + list->tasks; t++)
        if (t->pass && list->step->dim > 1)
            t->layers = layers_for(t->pass, list->step->dim, size_of_code(list));
}
