#include "emit/layout.h"

#include <math.h>
#include <string.h>

#include "weights/numbers.h"

enum {
    MARGIN = 100
};

static int column(const text *out)
{
    const char *start = text_string(out), *newline = strrchr(start, '\n');
    return (int)strlen(newline ? newline + 1 : start);
}

static int length_before(const char *string, const char *separator)
{
    const char *found = strstr(string, separator);
    return (int)(found ? (size_t)(found - string) : strlen(string));
}

/* `last_room` columns stay free after the last piece. */
static void add_pieces(text *out, const char *margin, const char *pieces, const char *separator,
                       int last_room)
{
    while (*pieces) {
        int length = length_before(pieces, separator);
        if (column(out) + 1 + length + (pieces[length] ? 0 : last_room) > MARGIN)
            text_add(out, "\n%s", margin);
        text_add(out, " %.*s", length, pieces);
        pieces += length + (pieces[length] != '\0');
    }
}

void add_words(text *out, const char *margin, const char *words)
{
    add_pieces(out, margin, words, " ", 0);
}

void add_command(text *out, const char *margin, const char *command)
{
    add_pieces(out, margin, command, " --", 0);
}

void add_comment(text *out, const char *paragraph)
{
    text_add(out, "/*");
    add_pieces(out, " *", paragraph, " ", (int)strlen(" */"));
    text_add(out, " */\n");
}

void add_list(text *out, const char *list, const char *closing, const char *continuation)
{
    int indent = column(out);
    for (const char *item = list; *item;) {
        int length = length_before(item, ", ");
        int room = item[length] ? 1 + (int)strlen(continuation) : length_before(closing, "\n");
        if (item != list && column(out) + 2 + length + room > MARGIN)
            text_add(out, ",%s\n%*s", continuation, indent, "");
        else if (item != list)
            text_add(out, ", ");
        text_add(out, "%.*s", length, item);
        item += length + (item[length] ? 2 : 0);
    }
    text_add(out, "%s", closing);
}

void add_remarked(text *out, const char *lines)
{
    int width = 0;
    for (const char *line = lines; *line; line = strchr(line, '\n') + 1) {
        int length = (int)strcspn(line, "\t");
        width = length > width ? length : width;
    }
    for (const char *line = lines; *line; line = strchr(line, '\n') + 1) {
        int length = (int)strcspn(line, "\t");
        const char *remark = line + length + 1;
        text_add(out, "%-*.*s /* %.*s */\n", width, length, line, (int)strcspn(remark, "\n"),
                 remark);
    }
}

void add_weights(text *out, int count, mpq_t *weights, real_type type)
{
    text lines = {0};
    for (int j = 0; j < count; j++) {
        if (isinf(round_to_type(weights[j], type)))
            fail(EXIT_USAGE, "a weight overflows the type; lower the order or the derivative");
        text_add(&lines, "    ");
        add_literal(&lines, weights[j], type);
        text_add(&lines, ",\t");
        add_fraction(&lines, weights[j]);
        text_add(&lines, "\n");
    }
    add_remarked(out, text_string(&lines));
    text_free(&lines);
}
