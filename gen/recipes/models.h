/* The functions of an emitted model, from the same recipes as the solver's kernels. */
#ifndef GEN_RECIPES_MODELS_H
#define GEN_RECIPES_MODELS_H

#include "graph/step.h"
#include "recipes/scheme.h"

enum {
    MODEL_FUNCTIONS = 3,
    MOST_FACTORS = 64
};

/* The arrays of each step are the input's fields, the output's, and then the factors. */
typedef struct {
    setting setting;
    bool tracer;
    unsigned walls; /* a bit for each axis of the grid that has them */
    int fields;
    int factors, factor[MOST_FACTORS]; /* of the geometry, that any function reads */
    bool reads_parameter[STG_PARAMETERS];
    const char *name[MODEL_FUNCTIONS];
    scheme *scheme[MODEL_FUNCTIONS];
    step *step[MODEL_FUNCTIONS];
} emitted_model;

emitted_model describe_model(setting chosen, bool tracer, unsigned walls);
void emitted_model_free(emitted_model *m);

#endif
