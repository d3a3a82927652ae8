#include "lib/models.h"

static const stg_model_facts models[] = {
    [STG_LINEAR] = {"linear", "density", 1, .linear = true},
    [STG_COMPRESSIBLE] = {"compressible", "density", 1, .linear = false},
    [STG_SHALLOW_WATER] = {"shallow-water", "depth", 1, .has_bottom = true},
    [STG_EULER] = {"euler", "density", 1.4, .linear = false},
};

const stg_model_facts *stg_facts_of(stg_model model)
{
    return (unsigned)model < sizeof models / sizeof *models ? &models[model] : NULL;
}
