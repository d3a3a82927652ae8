#include "emit/trim.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *start;
    int length; /* with its line feed */
    int owner;  /* the definition that it is part of, or -1 */
    bool dropped;
} line;

typedef struct {
    const char *name;
    int length;
    bool used;
} definition;

typedef struct {
    line *line;
    definition *definition;
    int lines, definitions;
} listing;

static bool starts_with(const char *string, const char *start)
{
    return strncmp(string, start, strlen(start)) == 0;
}

static bool is_name_character(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static int name_length(const char *name)
{
    int length = 0;
    while (is_name_character(name[length]))
        length++;
    return length;
}

static listing split_lines(const char *source)
{
    listing all = {0};
    for (const char *c = source; *c; c++)
        all.lines += *c == '\n';
    all.line = allocate((size_t)all.lines, sizeof *all.line);
    all.definition = allocate((size_t)all.lines, sizeof *all.definition);
    for (int i = 0; i < all.lines; source += all.line[i++].length)
        all.line[i] = (line){source, (int)strcspn(source, "\n") + 1, -1, false};
    return all;
}

static bool has_feature(const char *features, const char *lead, const char *name)
{
    text key = {0};
    text_add(&key, " %s%.*s ", lead, name_length(name), name);
    const bool found = strstr(features, key.data);
    text_free(&key);
    return found;
}

typedef enum {
    FAILS,
    HOLDS,
    UNKNOWN
} verdict;

static verdict verdict_on(const char *condition, const char *features)
{
    if (starts_with(condition, "#if WITH_"))
        return has_feature(features, "", condition + strlen("#if WITH_")) ? HOLDS : FAILS;
    const bool is_negated = starts_with(condition, "#ifndef ");
    if (!is_negated && !starts_with(condition, "#ifdef "))
        return UNKNOWN;
    const char *name = strchr(condition, ' ') + 1;
    if (!has_feature(features, "+", name) && !has_feature(features, "-", name))
        return UNKNOWN;
    return has_feature(features, "+", name) != is_negated ? HOLDS : FAILS;
}

/* Settles the lines from `l` up to the #else or #endif that ends their branch, and returns that. */
static line *settle_branch(const listing *all, line *l, const char *features, bool dropped)
{
    const line *end = all->line + all->lines;
    for (; l < end && !starts_with(l->start, "#el") && !starts_with(l->start, "#endif"); l++) {
        l->dropped = dropped;
        if (!starts_with(l->start, "#if"))
            continue;
        const verdict found = verdict_on(l->start, features);
        for (bool is_first = true; !starts_with(l->start, "#endif"); is_first = false) {
            l->dropped = dropped || found != UNKNOWN;
            l = settle_branch(all, l + 1, features, dropped || found == (is_first ? FAILS : HOLDS));
        }
        l->dropped = dropped || found != UNKNOWN;
    }
    return l;
}

static void settle_conditions(listing *all, const char *features)
{
    settle_branch(all, all->line, features, false);
    bool has_include = false;
    for (line *l = all->line; l < all->line + all->lines; l++) {
        const bool includes = starts_with(l->start, "#include \"");
        l->dropped |= includes && has_include;
        has_include |= includes;
    }
}

/* Definitions of one name, for different processors, count as one. */
static int definition_named(listing *all, const char *name, int length, bool adds)
{
    for (int i = 0; i < all->definitions; i++)
        if (all->definition[i].length == length && all->definition[i].name[0] == name[0] &&
            !memcmp(all->definition[i].name, name, (size_t)length))
            return i;
    if (!adds)
        return -1;
    all->definition[all->definitions] = (definition){name, length, false};
    return all->definitions++;
}

/* The name that a line starts to define, or NULL. */
static const char *defined_name(const line *l)
{
    if (starts_with(l->start, "#define "))
        return l->start + strlen("#define ");
    const char *name = l->start + strcspn(l->start, "(=\n");
    if (!starts_with(l->start, "static ") || *name != '(')
        return NULL;
    while (is_name_character(name[-1]))
        name--;
    return name;
}

static int last_line_of(const listing *all, int first)
{
    const bool is_macro = all->line[first].start[0] == '#';
    int i = first;
    for (bool has_body = false; i + 1 < all->lines; i++) {
        const line *l = &all->line[i];
        const char ending = l->start[l->length > 1 ? l->length - 2 : 0];
        has_body |= l->start[0] == '{';
        if (is_macro ? ending != '\\' : has_body ? l->start[0] == '}' : ending == ';')
            break;
    }
    return i;
}

/* A comment that touches a definition is part of it. */
static int first_line_of(const listing *all, int first)
{
    int i = first;
    while (i > 0 && starts_with(all->line[i - 1].start, " *"))
        i--;
    const char *above = i > 0 ? all->line[i - 1].start : "";
    return starts_with(above, "/*") && !starts_with(above, "/* ----") ? i - 1 : first;
}

static void find_definitions(listing *all)
{
    for (int i = 0; i < all->lines; i++) {
        const char *name = all->line[i].dropped ? NULL : defined_name(&all->line[i]);
        if (!name)
            continue;
        const int owner = definition_named(all, name, name_length(name), true);
        const int last = last_line_of(all, i);
        for (int k = first_line_of(all, i); k <= last; k++)
            all->line[k].owner = owner;
        i = last;
    }
}

/* Or at the end of the line, if the comment goes on. */
static const char *past_comment(const char *c)
{
    if (!starts_with(c, "/*"))
        return c;
    while (*c != '\n' && !starts_with(c, "*/"))
        c++;
    return c;
}

/* Marks what the lines of `owner` refer to, and so on. Comments are skipped. */
static void mark_references(listing *all, int owner)
{
    for (const line *l = all->line; l < all->line + all->lines; l++) {
        if (l->dropped || l->owner != owner || starts_with(l->start, " *") ||
            starts_with(l->start, "#undef "))
            continue;
        for (const char *c = past_comment(l->start); *c != '\n'; c = past_comment(c)) {
            const int length = name_length(c);
            const bool is_member = c > l->start + 1 && (c[-1] == '.' || starts_with(c - 2, "->"));
            const int found = length && !is_member ? definition_named(all, c, length, false) : -1;
            if (found >= 0 && !all->definition[found].used) {
                all->definition[found].used = true;
                mark_references(all, found);
            }
            c += length ? length : 1;
        }
    }
}

/* Conditions that have nothing left in any branch go too, with their comments. */
static void drop_empty_conditions(listing *all)
{
    for (int i = all->lines - 1; i >= 0; i--) {
        if (all->line[i].dropped || !starts_with(all->line[i].start, "#if"))
            continue;
        int last = i + 1;
        while (all->line[last].dropped || starts_with(all->line[last].start, "#el"))
            last++;
        if (starts_with(all->line[last].start, "#endif"))
            for (int k = first_line_of(all, i); k <= last; k++)
                all->line[k].dropped = true;
    }
}

void trim_source(text *source, const char *features)
{
    listing all = split_lines(text_string(source));
    settle_conditions(&all, features);
    find_definitions(&all);
    mark_references(&all, -1);
    for (line *l = all.line; l < all.line + all.lines; l++)
        l->dropped |= l->owner >= 0 && !all.definition[l->owner].used;
    drop_empty_conditions(&all);
    text kept = {0};
    bool after_blank = false;
    for (const line *l = all.line; l < all.line + all.lines; l++) {
        if (l->dropped || (after_blank && l->length == 1))
            continue;
        text_add(&kept, "%.*s", l->length, l->start);
        after_blank = l->length == 1;
    }
    free(all.line);
    free(all.definition);
    text_free(source);
    *source = kept;
}
