#include "schedule/unroll.h"

#include "lib/terms.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    /* More streams than this outrun the caches' prefetchers, and the first level's ways. */
    MOST_ROWS = 40,
    /* A larger kernel is not short of loads, and would only cost compile time. */
    MOST_OPERATIONS = 400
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

void choose_copies(const pass *p, int dim, int copies[3])
{
    static const int shapes[][2] = {{2, 1}, {1, 2}, {4, 1}, {1, 4}, {2, 2}};
    double fewest = rows_touched(p, 1, 1);
    copies[STG_X] = copies[STG_Y] = copies[STG_Z] = 1;
    for (int i = 0; i < COUNT(shapes); i++) {
        const int y = shapes[i][0], z = shapes[i][1], rows = rows_touched(p, y, z);
        const bool fits = rows <= MOST_ROWS && p->operations * y * z <= MOST_OPERATIONS;
        if (fits && (dim == 3 || y == 1) && (double)rows / (y * z) < 0.93 * fewest) {
            fewest = (double)rows / (y * z);
            copies[STG_Y] = y;
            copies[STG_Z] = z;
        }
    }
    if (getenv("COPIES"))
        sscanf(getenv("COPIES"), "%d,%d", &copies[1], &copies[2]); // TUNE
}
