/* Arrays of doubles over a box of indices. */
#ifndef PLAIN_ARRAY_H
#define PLAIN_ARRAY_H

#include "emitted/fenced.h"
#include "trial.h"

typedef struct {
    box box; /* with any ghosts */
    double *values;
} plain_array;

/* Visits the indices of a box, first axis fastest. */
#define FOR_BOX(index, b)                                                                          \
    for (ptrdiff_t index[3] = {(b).low[0], (b).low[1], (b).low[2]}, more = size_of_box(b); more;   \
         more = next_index(index, (b).low, (b).high))

ptrdiff_t size_of_box(box b);
bool is_inside(box b, const ptrdiff_t index[3]);
box overlap(box a, box b);

/* All zeros. The caller frees the values. */
plain_array plain_array_new(box b);
plain_array plain_array_copy(const plain_array *a);

/* NULL outside the box. */
double *plain_entry(const plain_array *a, const ptrdiff_t index[3]);

#endif
