#include "command/options.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"
#include "weights/band.h"
#include "weights/numbers.h"

static option *find_option(const char *argument, option *options, int count)
{
    size_t length = strcspn(argument, "=");
    for (int i = 0; i < count; i++)
        if (strlen(options[i].name) == length && strncmp(options[i].name, argument, length) == 0)
            return &options[i];
    return NULL;
}

void options_read(int argc, char **argv, option *options, int count, const char *usage)
{
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            exit(fputs(usage, stdout) < 0 || fflush(stdout) != 0 ? EXIT_FAILURE : EXIT_SUCCESS);
        option *found = find_option(argv[i], options, count);
        if (!found)
            fail(EXIT_USAGE, "unknown option '%s'; see stagger-gen %s --help", argv[i], argv[0]);
        option_forbid(found, "is given twice");
        const char *equals = strchr(argv[i], '=');
        if (found->is_flag && equals)
            fail(EXIT_USAGE, "%s takes no value", found->name);
        if (!found->is_flag && !equals && i + 1 == argc)
            fail(EXIT_USAGE, "%s needs a value", found->name);
        found->value = found->is_flag ? "" : equals ? equals + 1 : argv[++i];
    }
}

const char *option_required(const option *given)
{
    if (!given->value)
        fail(EXIT_USAGE, "%s is needed", given->name);
    return given->value;
}

void option_forbid(const option *given, const char *reason)
{
    if (given->value)
        fail(EXIT_USAGE, "%s %s", given->name, reason);
}

int option_integer(const option *given, int fallback, int lowest, int highest)
{
    if (!given->value)
        return fallback;
    char *end;
    errno = 0;
    long value = strtol(given->value, &end, 10);
    if (end == given->value || *end || errno || value < lowest || value > highest)
        fail(EXIT_USAGE, "%s must be an integer from %d to %d, not '%s'", given->name, lowest,
             highest, given->value);
    return (int)value;
}

int option_choice(const option *given, const char *const *choices, int count)
{
    if (!given->value)
        return 0;
    for (int i = 0; i < count; i++)
        if (strcmp(given->value, choices[i]) == 0)
            return i;
    text list = {0};
    for (int i = 0; i < count; i++)
        text_add(&list, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", choices[i]);
    fail(EXIT_USAGE, "%s must be %s, not '%s'", given->name, text_string(&list), given->value);
}

static void read_number(const option *given, const char *number, mpq_t value)
{
    const char *fault = parse_rational(number, value);
    if (fault)
        fail(EXIT_USAGE, "%s: '%s' %s", given->name, number, fault);
}

mpq_srcptr option_band(const option *given, mpq_t cells)
{
    if (!given->value)
        return NULL;
    read_number(given, given->value, cells);
    const char *fault = band_fault(cells);
    if (fault)
        fail(EXIT_USAGE, "%s %s: %s", given->name, given->value, fault);
    return cells;
}

/* A lone number is a range that ends where it starts. */
static void read_range(const option *given, char *item, mpq_t first, mpq_t last)
{
    char *dots = strstr(item, "..");
    if (dots)
        *dots = '\0';
    read_number(given, item, first);
    read_number(given, dots ? dots + 2 : item, last);
    mpq_sub(last, last, first);
    if (dots && (mpq_sgn(last) < 0 || !is_integer(last)))
        fail(EXIT_USAGE, "%s: steps of 1 do not lead from %s to %s", given->name, item, dots + 2);
    mpq_add(last, last, first);
}

static int read_list(const option *given, mpq_t *values, int capacity)
{
    text copy = {0};
    text_add(&copy, "%s", option_required(given));
    mpq_t next, last;
    mpq_inits(next, last, NULL);
    int count = 0;
    for (char *rest = copy.data; rest;) {
        read_range(given, strsep(&rest, ","), next, last);
        while (mpq_cmp(next, last) <= 0) {
            if (count == capacity)
                fail(EXIT_USAGE, "%s: too many points; the limit is %d", given->name, capacity);
            mpq_set(values[count++], next);
            mpz_add(mpq_numref(next), mpq_numref(next), mpq_denref(next));
        }
    }
    mpq_clears(next, last, NULL);
    text_free(&copy);
    return count;
}

stencil option_stencil(const option *offsets, const option *at, int derivative, int capacity)
{
    mpq_t *values = rationals_new(capacity), point;
    mpq_init(point);
    read_number(at, at->value ? at->value : "0", point);
    stencil s = stencil_on_offsets(derivative, read_list(offsets, values, capacity), values, point);
    mpq_clear(point);
    rationals_free(values, capacity);
    return s;
}
