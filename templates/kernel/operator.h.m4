M4_BANNER
/* Grid. n[a] is the number of cells along axis a, h[a] their spacing, and ends[a] one of the kinds
 * of end below. Where cell i has its centre at i h, face i is its upper one, at (i + 1/2) h. There
 * is one exception: along an axis whose low end is not periodic and has no ghosts, an array on the
 * faces starts with that end, so that it has n + 1 entries and entry i lies at (i - 1/2) h.
 *
m4_ifelse(M4_DIM, 1, @{ * Arrays. An array is passed as a pointer to entry 0, past any ghosts.
}@, M4_DIM, 2, @{ * Arrays. Entry (i, j) of an array f is f[i + j * f_stride[0]], so f points past any ghosts.
}@, @{ * Arrays. Entry (i, j, k) of an array f is f[i + j * f_stride[0] + k * f_stride[1]], so f points
 * past any ghosts. Strides may be negative.
}@)m4_dnl
 *
 * Any alignment will do. No output may overlap an input or another output. Only the outputs'
 * entries are written, and only the inputs' entries and the ghosts named below are read.
 *
 * The functions keep no state, and use several threads if the source is compiled with OpenMP. */
m4_include(kernel/opening.h.m4)m4_dnl
/* Kinds of end. A closed end has one-sided stencils of the same order in place of ghosts; they are
 * for taking derivatives, and can blow up when stepping in time. For that use a wall, which sums by
 * parts. Only interpolation and staggered first derivatives with Taylor weights up to order 12
 * have walls, where a derivative from faces to centres takes its input to be zero at the wall. */
enum {
    M4_UPPER()_GHOST = 0,       /* the caller has filled ghosts beyond both ends */
    M4_UPPER()_CLOSED_LOW = 1,  /* closed below, ghosts above */
    M4_UPPER()_CLOSED_HIGH = 2, /* ghosts below, closed above */
    M4_UPPER()_CLOSED = 3,      /* closed at both ends */
    M4_UPPER()_PERIODIC = 4,    /* the axis repeats after n cells */
    M4_UPPER()_WALL_LOW = 9,    /* a wall below, ghosts above */
    M4_UPPER()_WALL_HIGH = 10,  /* ghosts below, a wall above */
    M4_UPPER()_WALL = 11        /* walls at both ends */
};

/* Beyond a mirror, which lies on the outer face, an input at the centres of that axis is its own
 * image, and one on its faces is minus its image. Add OPPOSITE to a mirror for the other sign. */
enum {
    M4_UPPER()_MIRROR_LOW = 33,  /* a mirror below, ghosts above */
    M4_UPPER()_MIRROR_HIGH = 34, /* ghosts below, a mirror above */
    M4_UPPER()_MIRROR = 35,
    M4_UPPER()_OPPOSITE_LOW = 64,
    M4_UPPER()_OPPOSITE_HIGH = 128,
    M4_UPPER()_OPPOSITE = 192
};

/* Results. After a failure nothing has been written. */
enum {
    M4_UPPER()_SUCCESS = 0,
    /* A null pointer, a kind of end that the stencil lacks, a spacing that is zero or out of range,
     * an output that is also an input, or an output stride that is shorter than a row. */
    M4_UPPER()_BAD_ARGUMENT = 1,
    /* An axis with a closed end or a wall has too few entries for its closures, or one with a
     * mirror has no more cells than the stencil reaches. */
    M4_UPPER()_TOO_SHORT = 2
};

M4_DECLARATIONS()m4_dnl
m4_include(kernel/quadrature.h.m4)m4_dnl
#ifdef __cplusplus
}
#endif

#endif
