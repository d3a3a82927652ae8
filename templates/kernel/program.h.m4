M4_BANNER
/* Fill in the arguments, and call M4_PREFIX()_run() with a number of steps.
 *
 * Grid. cells[a] is the number of cells along axis a, spacing[a] their size, and ends[a] one of the
 * kinds of end below. Where cell i has its centre at i h, face i is its upper one, at (i + 1/2) h.
 * There is one exception: along an axis with a wall or a mirror at its low end, an array on the
 * faces starts with that end, so that it has n + 1 entries and entry i lies at (i - 1/2) h.
 *
m4_ifelse(M4_DIM, 1, @{ * Arrays. `data` points at entry 0, past any ghosts, and the stride is not used.
}@, M4_DIM, 2, @{ * Arrays. Entry (i, j) is data[i + j * stride[0]], so `data` points past any ghosts.
}@, @{ * Arrays. Entry (i, j, k) is data[i + j * stride[0] + k * stride[1]], so `data` points past any
 * ghosts.
}@)m4_dnl
 * Any size and alignment will do. No field may overlap another array. Ghosts are only read, so they
 * are fixed boundary values; each array's remark below says how many, below/above.
 *
 * Results do not depend on the threads, or on how the steps are divided among calls. The functions
 * keep no state, and use several threads if the source is compiled with OpenMP. They take subnormal
 * numbers for zero, unless it is compiled with -DSTG_KEEP_SUBNORMALS. */
m4_include(kernel/opening.h.m4)m4_dnl
/* Kinds of end. None is 0, so a forgotten one is refused. At a wall, diff() of an array on the faces
 * takes that to be zero at the wall. */
enum {
    M4_UPPER()_PERIODIC = 4,   /* the axis repeats after n cells, and needs no ghosts */
    M4_UPPER()_WALL_LOW = 9,   /* a wall below, ghosts above */
    M4_UPPER()_WALL_HIGH = 10, /* ghosts below, a wall above */
    M4_UPPER()_WALL = 11,      /* walls at both ends */
    M4_UPPER()_GHOST = 16,     /* the caller has filled ghosts beyond both ends */
    M4_UPPER()_MIRROR_LOW = 33,  /* a mirror below, ghosts above */
    M4_UPPER()_MIRROR_HIGH = 34, /* ghosts below, a mirror above */
    M4_UPPER()_MIRROR = 35       /* beyond both ends lie the images that the program declares */
};

/* Results. After a failure nothing has been written. */
enum {
    M4_UPPER()_SUCCESS = 0,
    /* A null pointer, no cells, a kind of end that the stencils do not allow, a spacing that is zero
     * or out of range, a stride that leaves no room for a row and its ghosts, one array given twice,
     * a point or a region outside the grid, a field that is read beyond a mirror without a parity,
     * or a negative number of steps. */
    M4_UPPER()_BAD_ARGUMENT = 1,
    /* An axis with a wall or a mirror has too few cells. */
    M4_UPPER()_TOO_SHORT = 2,
    M4_UPPER()_NO_MEMORY = 3
};

enum {
    /* No array has more ghosts than this on any side. */
    M4_UPPER()_GHOSTS = M4_GHOSTS,
    /* Arrays run fastest if `data` is a multiple of this many bytes. */
    M4_UPPER()_ALIGNMENT = 64
};

typedef struct {
    M4_TYPE *data;
    ptrdiff_t stride[m4_ifelse(M4_DIM, 3, 2, 1)];
} M4_PREFIX()_field;

typedef struct {
    const M4_TYPE *data;
    ptrdiff_t stride[m4_ifelse(M4_DIM, 3, 2, 1)];
} M4_PREFIX()_coefficient;

/* cells[M4_DIM * k + a] is the index of cell k along axis a, as in a whole array. If
 * `cells` is NULL, `positions` has coordinates in the same way. A step has
 * values[step * count + k], counting from 0 in each call; then `values` is moved past those. A
 * source's repeated points add up. */
typedef struct {
    size_t count;
    const size_t *cells;
    const M4_TYPE *values;
    const double *positions;
} M4_PREFIX()_source;

typedef struct {
    size_t count;
    const size_t *cells;
    M4_TYPE *values;
    const double *positions;
} M4_PREFIX()_receiver;
m4_ifelse(M4_REGIONS, , , @{
/* The cells from `low` up to, but without, `high`. An array in a region starts with its entry at
 * `low`. */
typedef struct {
    size_t low[M4_DIM], high[M4_DIM];
} M4_PREFIX()_region;
}@)m4_dnl

/* A coefficient along an axis has an entry for each cell, and one more if it is used on the faces
 * and these start with a wall or a mirror. A series or a total has an entry for each step, counting
 * from 0 in each call; then it is moved past those. */
typedef struct {
    size_t cells[M4_DIM];
    M4_TYPE spacing[M4_DIM];
    int ends[M4_DIM];
M4_MEMBERS()m4_dnl
    double M4_ORIGIN[M4_DIM]; /* the position of the centre of cell 0 */
    ptrdiff_t M4_STEP; /* the number of the next step; a call moves it on */
} M4_PREFIX()_arguments;

/* Takes the steps. A `swap` exchanges members of the arguments, ghosts and all, so afterwards each
 * name has its newest values. */
int M4_PREFIX()_run(M4_PREFIX()_arguments *arguments, int steps);

/* What timing has found out about the fastest way through a grid. Zero-initialise it. */
typedef struct {
    double opaque[32];
} M4_PREFIX()_plan;

/* The same, with the same results. A long call times a few ways through the grid on its first steps;
 * with a plan, short calls do so too, and later ones on such a grid need not. */
int M4_PREFIX()_run_planned(M4_PREFIX()_arguments *arguments, int steps, M4_PREFIX()_plan *plan);

M4_NOTES()m4_dnl

/* The fastest stride for rows, or planes, of at least so many entries, ghosts included. */
ptrdiff_t M4_PREFIX()_stride(size_t entries);

m4_include(kernel/quadrature.h.m4)m4_dnl
#ifdef __cplusplus
}
#endif

#endif
