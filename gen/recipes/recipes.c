#include "recipes/recipes.h"

#include <ctype.h>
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

const recipe *recipe_for(stg_term term, const setting *chosen)
{
    const stg_model model = chosen->model;
    const recipe *r;
    for (int i = 0; (r = recipe_at(i)); i++)
        if (r->term == term && r->models & 1U << model && serves_form(r, chosen->basin))
            return r;
    fail(EXIT_FAILURE, "model %d has no recipe for %s", (int)model, term_name(term));
}

const char *term_name(stg_term term)
{
#define NAME(name) #name,
    static const char *const names[] = {STG_TERMS(NAME)};
#undef NAME
    return names[term];
}

const char *term_label(stg_term term, char label[NAME_SIZE])
{
    const char *name = term_name(term);
    for (int i = 0; (label[i] = (char)tolower(name[i])); i++)
        continue;
    return label;
}
