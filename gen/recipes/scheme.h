/* The setting in which a kernel is described: its dimension, order, grid and model, and access to
 * the fields that it is computed from. */
#ifndef GEN_RECIPES_SCHEME_H
#define GEN_RECIPES_SCHEME_H

#include "recipes/equations.h"
#include "stagger.h"

enum {
    MAX_PAIRS = STG_MAX_ORDER / 2,
    MAX_RESULTS = 1 + 3 * MAX_PAIRS
};

typedef struct scheme scheme;

typedef struct {
    int dim, order;
    bool curvilinear;
    stg_model model;
    const state_equation *equation; /* NULL where none applies */
    bool basin;                     /* STG_BASIN_FORM */
    bool has_bottom;                /* only a basin can */
    bool closures;                  /* whether the stencils have them; every basin's do */
    /* Describes derived terms in place. Without it they are inputs. */
    void (*describe)(scheme *s, stg_term term, expr *out);
} setting;

struct scheme {
    setting setting;
    int dim, pairs;
    graph *graph;
    expr zero, alpha[MAX_PAIRS], beta[MAX_PAIRS];
    const line_stencil *line[2][2]; /* [derivative][to faces] */
    expr known[STG_TERM_COUNT][MAX_RESULTS];
};

/* One field for each axis or Cartesian component. */
typedef struct {
    expr at[3];
} vector;

#define FOR_AXES(s, a) for (int(a) = 0; (a) < (s)->dim; (a)++)

scheme *scheme_new(setting chosen);
void scheme_free(scheme *s);

/* Which of the kernels' x, y and z an axis of the grid is. */
int sweep_axis(const scheme *s, int axis);

/* "TRACER_RATE", and "tracer_rate". */
const char *term_name(stg_term term);
const char *term_label(stg_term term, char label[NAME_SIZE]);

expr fetch(scheme *s, stg_term term, int index);
vector fetch_vector(scheme *s, stg_term term, int first);
void put_vector(const scheme *s, vector v, expr *out);
expr density(scheme *s);
expr physical(const scheme *s, stg_parameter which);

/* The factors of src/lib/factors.h. On a uniform grid they are constants, for a cell volume of 1.
 */
expr cell_inverse(const scheme *s);
expr face_inverse(const scheme *s, int b);
expr flux_factor(const scheme *s, int a, int b);
expr frame(const scheme *s, int b, int c);
expr frame_weight(const scheme *s, int b);
expr mu_inverse(const scheme *s);
expr dual_frame(const scheme *s, int a, int b, int c);

/* 0 without one. */
expr bottom(scheme *s);

#endif
