M4_BANNER
/* Make a model for a m4_ifelse(M4_WALLS, 0, periodic grid, grid with walls), turn a flow into a state, and give M4_PREFIX()_rate() to any
 * integrator of ordinary differential equations.
 *
 * A field has one entry for each cell, without ghosts, with the first index running fastest. Entry
 * i of a field on the faces of an axis belongs to the upper face of cell i. A flow is these fields,
 * one after another:
 *     the density, at the centres;
 *     for each axis, the velocity m4_ifelse(M4_GRID, uniform, along that axis, along the frame of its faces), on those faces;
m4_ifelse(M4_TRACER, 1, @{ *     the tracer, at the centres;
}@)m4_dnl
 * and a state is the same@{}@m4_ifelse(M4_ADVECTIVE, 1, @{, with momentum for velocity}@)@{}@m4_dnl
m4_ifelse(M4_TRACER, 1, @{, with the tracer multiplied by the density}@).
 *
m4_ifelse(M4_WALLS, 0, , @{m4_dnl
 * Walls close M4_WALLED_AXES. Such an axis of n cells has n + 1 faces and nodes, of which the first lies
 * on the low wall, so fields differ in size. A wall's face keeps its unknown: do not set it to 0.
 * The period of such an axis is ignored, and any other may be zero, as round a ring.
 *
}@)m4_dnl
 * Arrays may have any alignment. There is no global state; a model holds work arrays, so it serves
 * one caller at a time. It uses several threads if the source is compiled with OpenMP. */
m4_include(kernel/opening.h.m4)m4_dnl
typedef struct M4_PREFIX()_model M4_PREFIX()_model;

/* The fields in a flow, a state or a rate. */
enum {
    M4_UPPER()_FIELDS = M4_FIELDS
};

/* Results. */
enum {
    M4_UPPER()_SUCCESS = 0,
    /* A null pointer, no cells, or a number that is out of range. */
    M4_UPPER()_BAD_ARGUMENT = 1,
m4_ifelse(M4_WALLS, 0, , @{m4_dnl
    /* There are fewer than M4_FEWEST_CELLS cells between two walls. */
    M4_UPPER()_TOO_SHORT = 2,
}@)m4_dnl
m4_ifelse(M4_GRID, uniform, @{m4_dnl
    M4_UPPER()_NO_MEMORY = 3
}@, @{m4_dnl
    M4_UPPER()_NO_MEMORY = 3,
    /* The grid is not finite, is folded, or is too rough for stencils of this order. */
    M4_UPPER()_BAD_GRID = 4
}@)m4_dnl
};

/* Parameters. They are positive@{}@m4_ifelse(M4_EQUATION, polytropic, @{, and gamma is from 1 to 10}@). */
enum {
M4_PARAMETERS()m4_dnl
};

m4_ifelse(M4_GRID, uniform, @{m4_dnl
/* For n[a] cells of width h[a] along axis a. */
int M4_PREFIX()_create(const size_t n[M4_DIM], const double h[M4_DIM], M4_PREFIX()_model **model);
}@, @{m4_dnl
/* For n[a] cells along index axis a, along which the grid repeats by the vector whose component c
 * is periods[a * M4_DIM + c]. `nodes` holds a field for each coordinate of the cells' lowest corners.
 * Either handedness will do. The geometry is worked out here, in double. Unless it is NULL,
 * `bad_cell` receives the index of the cell that makes a grid bad. */
int M4_PREFIX()_create(const size_t n[M4_DIM], const double *periods, const double *nodes,
M4_MARGIN            M4_PREFIX()_model **model, size_t *bad_cell);
}@)m4_dnl
void M4_PREFIX()_free(M4_PREFIX()_model *model);

int M4_PREFIX()_set_parameter(M4_PREFIX()_model *model, int parameter, double value);

/* The time derivative of a state, and the conversions. The output may be the input itself.
 * Where the model needs a positive density and has none, the output has NaNs. */
int M4_PREFIX()_rate(M4_PREFIX()_model *model, const M4_TYPE *state, M4_TYPE *rate);
int M4_PREFIX()_to_state(M4_PREFIX()_model *model, const M4_TYPE *flow, M4_TYPE *state);
int M4_PREFIX()_to_flow(M4_PREFIX()_model *model, const M4_TYPE *state, M4_TYPE *flow);

m4_ifelse(M4_GRID M4_WALLS, uniform 0, , @{m4_dnl
/* `where` is an index axis, from 0, for its faces, or else this. */
enum {
    M4_UPPER()_CENTRES = 3
};

/* One field: the weights with which sums of mass, momentum and energy are conserved. */
int M4_PREFIX()_volumes(const M4_PREFIX()_model *model, int where, double *volumes);

}@)m4_dnl
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
/* A field for each coordinate. */
int M4_PREFIX()_positions(M4_PREFIX()_model *model, int where, double *positions);

/* A field for each component of the unit vectors along which velocity is taken on those faces. */
int M4_PREFIX()_frames(const M4_PREFIX()_model *model, int axis, double *frames);

/* The frames' imbalance, which bounds the error that advection makes in the total momentum.@{}@m4_ifelse(M4_WALLS, 0, , @{
 * It is NaN here, since walls exert a force.}@) */
double M4_PREFIX()_frame_residual(const M4_PREFIX()_model *model);

}@)m4_dnl
#ifdef __cplusplus
}
#endif

#endif
