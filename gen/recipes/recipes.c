#include "recipes/recipes.h"

#include <stdlib.h>

static const recipe *const lists[] = {linear_recipes, compressible_recipes, euler_recipes,
                                      common_recipes, source_recipes};

const recipe *recipe_at(int position)
{
    for (int i = 0; i < COUNT(lists); i++)
        for (const recipe *r = lists[i]; r->describe; r++)
            if (position-- == 0)
                return r;
    return NULL;
}

bool serves_form(const recipe *r, bool basin)
{
    return !(r->traits & PER_FORM) || r->traits & (basin ? BASIN : PERIODIC);
}

static const recipe *recipe_for(stg_term term, const setting *chosen)
{
    const stg_model model = chosen->model;
    const recipe *r;
    for (int i = 0; (r = recipe_at(i)); i++)
        if (r->term == term && r->models & 1U << model && serves_form(r, chosen->basin))
            return r;
    fail(EXIT_FAILURE, "model %d has no recipe for %s", (int)model, term_name(term));
}

void describe_term(scheme *s, stg_term term, expr *out)
{
    recipe_for(term, &s->setting)->describe(s, out);
}
