#include "emit/carried.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "emit/embedded.h"
#include "emit/layout.h"

static bool starts_with(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0;
}

static bool starts_external_function(const char *line)
{
    return islower((unsigned char)*line) && line[strcspn(line, "(\n")] == '(' &&
           !starts_with(line, "static ") && !starts_with(line, "typedef ");
}

/* Lays the parameters out again, since they move right. Returns what follows them. */
static const char *add_static_function(text *out, const char *line)
{
    const char *c = strchr(line, '(') + 1;
    text_add(out, "static %.*s", (int)(c - line), line);
    text parameters = {0};
    for (; *c != ')'; c++)
        if (*c != '\n' && !(*c == ' ' && c[1] == ' '))
            text_add(&parameters, "%c", *c);
    add_list(out, text_string(&parameters), c[1] == ';' ? ");" : ")", "");
    text_free(&parameters);
    return c + 1 + (c[1] == ';');
}

static void add_file(text *out, const char *content)
{
    for (const char *line = content; *line;) {
        bool is_dropped = starts_with(line, "#include \"");
        if (starts_external_function(line))
            line = add_static_function(out, line);
        size_t length = strcspn(line, "\n");
        bool is_second_blank = length == 0 && strcmp(out->data + out->length - 2, "\n\n") == 0;
        if (!is_dropped && !is_second_blank)
            text_add(out, "%.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

/* gen/gen.mk lists the files, in the order in which they can be compiled. */
void add_carried_source(text *out, const char *start)
{
    /* Some functions are used only by OpenMP's directives. */
    text_add(out,
             "#ifdef __GNUC__\n#pragma GCC diagnostic ignored \"-Wunused-function\"\n#endif\n\n");
    for (const embedded_file *file = embedded_files; file->name; file++) {
        if (!starts_with(file->name, start))
            continue;
        text_add(out, "/* ---- Stagger's %s ---- */\n\n", file->name);
        add_file(out, (const char *)file->content);
        text_add(out, "\n");
    }
}
