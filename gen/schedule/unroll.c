#include "schedule/unroll.h"

#include "lib/terms.h"

enum {
    ALONG_LINE = 4,
    /* More streams than this outrun the caches' prefetchers, and the first level's ways. */
    MOST_ROWS = 40,
    /* A larger step is not short of loads, and would only cost compile time. */
    MOST_OPERATIONS = 500
};

static int rows_touched(const pass *p, int along_y, int along_z)
{
    int rows = 0;
    for (const slot *s = p->slot; s < p->slot + p->inputs + p->outputs; s++) {
        const int y = s->high[STG_Y] - s->low[STG_Y], z = s->high[STG_Z] - s->low[STG_Z];
        rows += along_y * along_z + y * along_z + z * along_y + (s->diagonal ? y * z : 0);
    }
    return rows;
}

static void choose_for_pass(const pass *p, int dim, int operations, int copies[3])
{
    static const int shapes[][2] = {{2, 1}, {1, 2}, {4, 1}, {1, 4}, {2, 2}};
    double fewest = rows_touched(p, 1, 1);
    for (int i = 0; i < COUNT(shapes); i++) {
        const int y = shapes[i][0], z = shapes[i][1], rows = rows_touched(p, y, z);
        const bool fits = rows <= MOST_ROWS && operations * y * z <= MOST_OPERATIONS;
        if (fits && (dim == 3 || y == 1) && (double)rows / (y * z) < 0.93 * fewest) {
            fewest = (double)rows / (y * z);
            copies[STG_Y] = y;
            copies[STG_Z] = z;
        }
    }
}

void choose_copies(task_list *list)
{
    int operations = 0;
    for (const task *t = list->task; t < list->task + list->tasks; t++)
        operations += t->pass ? t->pass->operations : 0;
    for (task *t = list->task; t < list->task + list->tasks; t++)
        if (t->pass && list->step->dim == 1)
            t->copies[STG_X] = ALONG_LINE * operations <= MOST_OPERATIONS ? ALONG_LINE : 1;
        else if (t->pass)
            choose_for_pass(t->pass, list->step->dim, operations, t->copies);
}
