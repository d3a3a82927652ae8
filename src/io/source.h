/* What each format of grid file gives the reader that they share. Leader only. */
#ifndef STG_IO_SOURCE_H
#define STG_IO_SOURCE_H

#include "io/pieces.h"
#include "io/units.h"

typedef struct {
    size_t nodes[3];       /* along each index axis; 1 for those that the file lacks */
    int coordinates;       /* may exceed the dimension, as in a 2D grid that is saved with its z */
    int axes[3][3];        /* for each coordinate, the index axes from the fastest in the file */
    int component[3];      /* which of x, y and z each coordinate is */
    stg_unit unit, wanted; /* the file's, and that which the run's fields call for; or unknown */
    stg_text ends;         /* as the file states them; mostly empty */
} stg_source_shape;

typedef struct {
    stg_source_shape shape;
    void *reader;
    /* Is asked for each piece of each coordinate in turn. */
    stg_status (*read)(void *reader, int coordinate, const stg_piece *piece, stg_error *error);
    /* Checks what follows the coordinates. Gives the step between the numbers near `largest` that
     * the file's digits or packing can hold; 0 for floating-point numbers. */
    stg_status (*finish)(void *reader, double largest, double *step, stg_error *error);
    void (*close)(void *reader); /* is set, with `reader`, even if opening fails later on */
} stg_source;

#endif
