#include "io/ends.h"

#include "lib/status.h"

#include <string.h>

static const char *const WORDS[] = {
    [STG_PERIODIC] = "periodic", [STG_WALL] = "wall", [STG_OPEN_SIDE] = "open"};

static bool take_word(const char **text, stg_end *end)
{
    const size_t length = strcspn(*text, ":,");
    for (*end = STG_PERIODIC; *end <= STG_OPEN_SIDE; ++*end)
        if (strlen(WORDS[*end]) == length && strncmp(*text, WORDS[*end], length) == 0) {
            *text += length;
            return true;
        }
    return false;
}

static bool take_axis(const char **text, stg_end end[2])
{
    if (!take_word(text, &end[0]))
        return false;
    end[1] = end[0];
    if (**text != ':')
        return true;
    ++*text;
    return take_word(text, &end[1]) && **text != ':';
}

stg_status stg_ends_read(const char *text, stg_ends *ends, stg_error *error)
{
    *ends = (stg_ends){0};
    do {
        stg_end end[2];
        if (ends->axes == 3 || !take_axis(&text, end))
            return STG_FAIL(error, STG_INVALID,
                            "expected periodic, wall or open; or one for each axis, with LOW:HIGH "
                            "where they differ, as in open:wall,periodic");
        if ((end[0] == STG_PERIODIC) != (end[1] == STG_PERIODIC))
            return STG_FAIL(error, STG_INVALID, "an axis cannot be periodic at one end only");
        for (int a = ends->axes++; a < 3; a++)
            memcpy(ends->of[a], end, sizeof end);
    } while (*text++ == ',');
    return STG_OK;
}

stg_text stg_ends_text(const stg_ends *ends, int dim)
{
    stg_text words = {""};
    for (int a = 0; a < dim; a++) {
        stg_append(words.text, sizeof words.text, "%s%s", a ? "," : "", WORDS[ends->of[a][0]]);
        if (ends->of[a][1] != ends->of[a][0])
            stg_append(words.text, sizeof words.text, ":%s", WORDS[ends->of[a][1]]);
    }
    return words;
}

stg_ends stg_ends_of(const stg_grid *grid)
{
    stg_ends ends = {.axes = stg_grid_dim(grid)};
    for (int n = 0; n < 6; n++)
        ends.of[n / 2][n % 2] = stg_grid_end(grid, n / 2, n % 2);
    return ends;
}

stg_status stg_ends_apply(const stg_ends *ends, stg_grid *grid, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    if (ends->axes > 1 && ends->axes != dim)
        return STG_FAIL(error, STG_INVALID, "the ends %s are for %d axes, but the grid has %d",
                        stg_ends_text(ends, ends->axes).text, ends->axes, dim);
    for (int a = 0; a < dim; a++)
        STG_TRY(stg_grid_set_ends(grid, a, ends->of[a][0], ends->of[a][1], error));
    return STG_OK;
}

bool stg_ends_match(const stg_ends *first, const stg_ends *second, int dim)
{
    return memcmp(first->of, second->of, (size_t)dim * sizeof *first->of) == 0;
}

int stg_ends_count(const stg_ends *ends, int dim, stg_end kind)
{
    int count = 0;
    for (int n = 0; n < 2 * dim; n++)
        count += ends->of[n / 2][n % 2] == kind;
    return count;
}

bool stg_run_has_losses(const stg_grid *grid, const stg_config *config)
{
    const stg_ends ends = stg_ends_of(grid);
    return stg_ends_count(&ends, ends.axes, STG_OPEN_SIDE) > 0 ||
           stg_config_get(config, STG_DRAG) != 0 || stg_config_get(config, STG_SHOCKS) != 0;
}
