/* Emits a model's right-hand side, from the same descriptions as the solver's kernels. */
#ifndef GEN_KERNEL_MODELS_H
#define GEN_KERNEL_MODELS_H

#include "emit/request.h"
#include "lib/geometry.h"
#include "recipes/scheme.h"

void emit_model(kernel_files *files, const request *r, setting chosen, bool tracer);

/* programs.c. The passes of an emitted file share the arrays that one model holds. */
typedef struct {
    int fields;
    int factors, factor[STG_FACTORS]; /* of the geometry, in the order of their arrays */
    int arrays, slots, reach;         /* the most that any pass needs */
    bool reads_parameter[STG_PARAMETERS];
    text passes;
} model_layout;

/* Writes the passes of `rate`, `to_state` and `to_flow`. */
model_layout write_programs(setting chosen, bool tracer);

/* carried.c: the library's set-up of the geometry, as part of a standalone file. */
void add_geometry_source(text *out);

#endif
