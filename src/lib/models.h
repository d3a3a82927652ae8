/* What the library has to know of each model, besides its kernels. */
#ifndef STG_MODELS_H
#define STG_MODELS_H

#include "stagger.h"

#include <stdbool.h>

typedef struct {
    const char *name;
    const char *density; /* what its messages call that */
    double gamma;        /* the default */
    bool linear;         /* its signals keep their speed, and its density may have either sign */
    bool has_bottom;
} stg_model_facts;

/* NULL if there is no such model. */
const stg_model_facts *stg_facts_of(stg_model model);

#endif
