/* One sweep of a plan: its tasks, and where they keep their values. */
#ifndef STG_SWEEP_H
#define STG_SWEEP_H

#include "lib/sweep/program.h"

/* Where a sweep keeps a value: in a whole field, or in a ring of layers private to the thread.
 * Values that overwrite one another share a stream. */
typedef struct {
    bool is_field;
    int loaded, stored; /* the values that a field holds before and after the sweep, or STG_NONE */
    bool expires;       /* nothing needs `loaded` after this sweep */
    bool needs_halo;    /* whether `loaded` has to be right outside the tile */
    int extent[3];      /* how far outside the tile it is touched */
    int wrapped;        /* the ghost cells along x that `stored` gets as it is written */
    int head, tail;     /* the layers in use run from tail to head + block, ahead of the front */

    bool streamed; /* written past the caches; decided with the tiles */
    ptrdiff_t offset, pitch, layer_size, layers; /* of a ring, once the tiles are chosen */
} stg_stream;

typedef struct {
    const stg_pass *pass;
    const stg_op *op; /* NULL for a copy from a ring to a field */
    int *stream;      /* by slot */
    int *wrapped;     /* by slot: the ghost cells that it adds to each end of an output's rows */
    int extent[3];
    int lead; /* how many layers it runs ahead of the front */

    ptrdiff_t *pitch;             /* by slot; this and the rest once the tiles are chosen */
    int ahead_count, ahead_share; /* layers to fetch ahead: at a time, and in a whole block */
    int layers;                   /* done at once */
    unsigned streaming;           /* as in stg_span */
} stg_task;

/* Where the fields rest between sweeps. */
typedef enum {
    STG_PRIVATE_CACHE,
    STG_SHARED_CACHE,
    STG_MEMORY
} stg_home;

typedef struct {
    stg_task *task;
    stg_stream *stream;
    int tasks, streams, slots;
    int *slot_streams, *slot_wraps;
    ptrdiff_t *slot_pitches;
    int reach[3];
    bool wraps_rows; /* as in its program */

    ptrdiff_t tile[2], block; /* cells along x and y, and layers */
    ptrdiff_t ring_doubles;
    int ahead_total;    /* the length of the list of layers to fetch ahead; 0 for none */
    double cycles;      /* an estimate, for one thread */
    double field_bytes; /* of its whole plan */
    stg_home home;
    bool reversible; /* it may take a tile's blocks from the last to the first */
} stg_sweep;

#endif
