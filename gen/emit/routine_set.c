#include "emit/routine_set.h"

#include <string.h>

void raise_size(routine_set *set, routine_size which, int value)
{
    set->size[which] = larger(set->size[which], value);
}

bool is_new_table(routine_set *set, const char *name)
{
    text key = {0};
    text_add(&key, " %s ", name);
    const bool is_new = !strstr(text_string(&set->shared), key.data);
    if (is_new)
        text_add(&set->shared, "%s", key.data);
    text_free(&key);
    return is_new;
}

text routine_sizes(const routine_set *set)
{
    static const char *const names[SIZES] = {
        "INPUTS",         "PARAMETERS", "ARRAYS", "SLOTS",  "REACH",   "SIDE",  "CLOSURES",
        "CLOSURE_POINTS", "LISTS",      "VISITS", "POINTS", "REGIONS", "TOTALS"};
    text lines = {0};
    for (int i = 0; i < SIZES; i++)
        if (set->size[i] || i < SIZE_CLOSURES)
            text_add(&lines, "%s%s = %d", i ? ", " : "", names[i], set->size[i]);
    return lines;
}

void routine_set_free(routine_set *set)
{
    text_free(&set->code);
    text_free(&set->shared);
}
