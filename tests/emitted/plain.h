/* What the emitted header promises along one axis, worked out from the positions of the points and
 * by Fornberg's recurrence, neither of which the generator uses. */
#ifndef PLAIN_H
#define PLAIN_H

#include <stdbool.h>
#include <stddef.h>

enum {
    PLAIN_POINTS = 40
};

enum {
    GHOST,
    CLOSED_LOW,
    CLOSED_HIGH,
    CLOSED,
    PERIODIC,
    MIRROR_LOW = 33,
    MIRROR_HIGH,
    MIRROR,
    OPPOSITE_LOW = 64, /* or-ed to a mirror */
    OPPOSITE_HIGH = 128
};

typedef struct {
    int derivative, order, count;
    double offsets[PLAIN_POINTS]; /* ascending, from the output to its inputs */
    double at;                    /* from the output to where the derivative is taken */
} plain_stencil;

typedef struct {
    int count;
    ptrdiff_t index[PLAIN_POINTS];
    double weight[PLAIN_POINTS];
} plain_row;

ptrdiff_t plain_count(size_t cells, bool faces, int ends);

/* One row for each output, from malloc(); NULL if the axis is too short. */
plain_row *plain_rows(const plain_stencil *s, size_t cells, int ends, bool from_faces,
                      bool to_faces);

#endif
