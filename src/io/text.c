#include "io/text.h"

#include "lib/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static stg_text join(int dim, const size_t values[3], const char *before, const char *between,
                     const char *after)
{
    stg_text joined = {""};
    for (int a = 0; a < dim; a++) {
        const size_t used = strlen(joined.text);
        snprintf(joined.text + used, sizeof joined.text - used, "%s%zu%s", a ? between : before,
                 values[a], a == dim - 1 ? after : "");
    }
    return joined;
}

stg_text stg_index_text(int dim, const size_t index[3])
{
    return join(dim, index, "(", ", ", ")");
}

stg_text stg_shape_text(int dim, const size_t shape[3])
{
    return join(dim, shape, "", "x", "");
}

stg_text stg_number_text(double value)
{
    stg_text number;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value)
            break;
    }
    return number;
}

stg_text stg_bytes_text(double bytes)
{
    static const char *const units[] = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB", "ZB"};
    size_t unit = 0;
    for (; bytes >= 999.5 && unit + 1 < sizeof units / sizeof *units; unit++)
        bytes /= 1000;
    stg_text size;
    snprintf(size.text, sizeof size.text, "%.3g %s", bytes, units[unit]);
    return size;
}

stg_text stg_text_of(const char *text)
{
    stg_text copy = {""};
    memcpy(copy.text, text, strnlen(text, sizeof copy.text - 1));
    return copy;
}

bool stg_is_among(const char *word, const char *words)
{
    const size_t length = strlen(word);
    for (size_t span; *(words += strspn(words, " ,")); words += span) {
        span = strcspn(words, " ,");
        if (span == length && strncasecmp(word, words, length) == 0)
            return true;
    }
    return false;
}

void stg_append(char *text, size_t room, const char *format, ...)
{
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    const int wanted = vsnprintf(text + used, room - used, format, arguments);
    va_end(arguments);
    if (used + (size_t)wanted >= room)
        memcpy(text + room - sizeof "...", "...", sizeof "...");
}

bool stg_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

stg_status stg_about_file(const char *path, stg_status status, stg_error *error)
{
    enum {
        SHOWN = 160 /* of a long path, which must leave room for the cause */
    };
    if (status == STG_OK || !error)
        return status;
    const stg_error cause = *error;
    const size_t length = strlen(path), cut = length > SHOWN ? length - SHOWN : 0;
    return STG_FAIL(error, status, "%s%s: %s", cut ? "..." : "", path + cut, cause.message);
}
