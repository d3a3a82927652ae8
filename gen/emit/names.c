#include "emit/names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct name_count {
    identifier name;
    int uses;
    struct name_count *next;
};

static identifier lower_case(identifier name)
{
    for (char *c = name.text; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return name;
}

/* Returns how often the key has been counted, this time included. */
static int count_use(name_set *names, identifier key)
{
    unsigned hash = 0;
    for (const char *c = key.text; *c; c++)
        hash = hash * 31 + (unsigned char)*c;
    struct name_count **entry = &names->bucket[hash % COUNT(names->bucket)];
    while (*entry && strcmp((*entry)->name.text, key.text) != 0)
        entry = &(*entry)->next;
    if (!*entry) {
        *entry = allocate(1, sizeof **entry);
        (*entry)->name = key;
    }
    return ++(*entry)->uses;
}

identifier numbered_name(name_set *names, const char *stem)
{
    identifier key, name;
    snprintf(key.text, sizeof key.text, "%.64s#", stem);
    snprintf(name.text, sizeof name.text, "%.64s_%d", stem, count_use(names, lower_case(key)));
    return lower_case(name);
}

identifier suffixed_name(name_set *names, const char *stem, const char *suffix)
{
    identifier name;
    snprintf(name.text, sizeof name.text, "%.36s_%.27s", stem, suffix);
    name = lower_case(name);
    return count_use(names, name) == 1 ? name : numbered_name(names, name.text);
}

void names_free(name_set *names)
{
    for (int i = 0; i < COUNT(names->bucket); i++) {
        for (struct name_count *entry = names->bucket[i], *next; entry; entry = next) {
            next = entry->next;
            free(entry);
        }
    }
}
