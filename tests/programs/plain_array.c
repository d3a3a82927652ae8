#include "plain_array.h"

#include <stdlib.h>
#include <string.h>

ptrdiff_t size_of_box(box b)
{
    ptrdiff_t size = 1;
    for (int axis = 0; axis < 3; axis++)
        size *= b.high[axis] > b.low[axis] ? b.high[axis] - b.low[axis] : 0;
    return size;
}

bool is_inside(box b, const ptrdiff_t index[3])
{
    for (int axis = 0; axis < 3; axis++)
        if (index[axis] < b.low[axis] || index[axis] >= b.high[axis])
            return false;
    return true;
}

box overlap(box a, box b)
{
    for (int axis = 0; axis < 3; axis++) {
        a.low[axis] = a.low[axis] > b.low[axis] ? a.low[axis] : b.low[axis];
        a.high[axis] = a.high[axis] < b.high[axis] ? a.high[axis] : b.high[axis];
    }
    return a;
}

plain_array plain_array_new(box b)
{
    const plain_array a = {b, calloc((size_t)size_of_box(b) + 1, sizeof(double))};
    if (!a.values)
        abort();
    return a;
}

plain_array plain_array_copy(const plain_array *a)
{
    const plain_array copy = plain_array_new(a->box);
    memcpy(copy.values, a->values, (size_t)size_of_box(a->box) * sizeof(double));
    return copy;
}

double *plain_entry(const plain_array *a, const ptrdiff_t index[3])
{
    const ptrdiff_t *low = a->box.low, *high = a->box.high;
    if (!is_inside(a->box, index))
        return NULL;
    ptrdiff_t offset = 0;
    for (int axis = 2; axis >= 0; axis--)
        offset = offset * (high[axis] - low[axis]) + index[axis] - low[axis];
    return a->values + offset;
}
