#include "schedule/unroll.h"

#include "lib/terms.h"

enum {
    /* More streams than this outrun the caches' prefetchers, and the first level's ways. */
    MOST_ROWS = 44,
    /* A larger step is not short of loads, and would only cost compile time. */
    MOST_SIZE = 1500
};

/* An output that replaces an input has no rows of its own. */
static int rows_touched(const task *t, int layers)
{
    int rows = 0;
    for (int i = 0, windows = 0; i < t->inputs + t->outputs; i++) {
        const slot *s = &t->pass->slot[i];
        const int y = s->high[STG_Y] - s->low[STG_Y], z = s->high[STG_Z] - s->low[STG_Z];
        const bool is_new = window_of(t, i) == windows;
        rows += s->value->flat || !is_new ? 0 : layers * (1 + y) + z + (s->diagonal ? y * z : 0);
        windows += is_new;
    }
    return rows;
}

/* Patches grow along z. In 3D the neighbours along y are in the first cache already. */
static int layers_for(const task *t, int dim, int size)
{
    const double worthwhile = dim == 2 ? 0.95 : 0.85;
    int best = 1;
    for (int layers = 2; layers <= (dim == 2 ? 4 : 2); layers *= 2)
        if (rows_touched(t, layers) <= MOST_ROWS && size * layers <= MOST_SIZE &&
            rows_touched(t, layers) * best < worthwhile * rows_touched(t, best) * layers)
            best = layers;
    return best;
}

void choose_layers(task_list *list)
{
    for (task *t = list->task; t < list->task + list->tasks; t++)
        if (t->pass && !t->action && list->step->dim > 1)
            t->layers = layers_for(t, list->step->dim, size_of_code(list));
}
