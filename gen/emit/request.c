#include "emit/request.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emit/layout.h"
#include "stagger.h"

#define SIGNATURE "Written by stagger-gen "

const char *c_type(real_type type)
{
    return type == TYPE_FLOAT ? "float" : "double";
}

static text banner(const request *r, const char *title, bool fortran)
{
    const char *margin = fortran ? "!" : " *";
    text out = {0}, indent = {0};
    text_add(&out, "%s", fortran ? "!" : "/*");
    add_words(&out, margin, title);
    text_add(&out, "\n%s\n%s " SIGNATURE STG_VERSION ". To write it again:\n%s    ", margin, margin,
             margin);
    text_add(&indent, "%s        ", margin);
    add_command(&out, text_string(&indent), text_string(&r->command));
    text_add(&out, "%s", fortran ? "\n" : "\n */\n");
    text_free(&indent);
    return out;
}

text upper_case(const char *name)
{
    text out = {0};
    for (; *name; name++)
        text_add(&out, "%c", toupper((unsigned char)*name));
    return out;
}

static void expand_file(text *out, const request *r, const char *family, const char *extension,
                        const char *title, const placeholder *values, int count)
{
    text name = {0}, dim = {0}, order = {0}, margin = {0}, upper = upper_case(r->prefix);
    text head = banner(r, title, strcmp(extension, "f90") == 0);
    text_add(&name, "kernel/%s.%s.m4", family, extension);
    text_add(&dim, "%d", r->dim);
    text_add(&order, "%d", r->order);
    text_add(&margin, "%*s", (int)strlen(r->prefix), "");
    const placeholder common[] = {{"M4_BANNER", head.data},  {"M4_PREFIX", r->prefix},
                                  {"M4_UPPER", upper.data},  {"M4_DIM", dim.data},
                                  {"M4_ORDER", order.data},  {"M4_TYPE", c_type(r->type)},
                                  {"M4_MARGIN", margin.data}};
    placeholder *all = allocate((size_t)count + COUNT(common), sizeof *all);
    memcpy(all, values, (size_t)count * sizeof *all);
    for (int i = 0; i < COUNT(common); i++)
        all[count + i] = common[i];
    m4_expand(out, name.data, all, COUNT(common) + count);
    free(all);
    text used[] = {name, dim, order, margin, upper, head};
    for (int i = 0; i < COUNT(used); i++)
        text_free(&used[i]);
}

void expand_files(kernel_files *files, const request *r, const char *family, const char *title,
                  const placeholder *values, int count)
{
    expand_file(&files->header, r, family, "h", title, values, count);
    expand_file(&files->source, r, family, "c", title, values, count);
    if (r->fortran)
        expand_file(&files->module, r, family, "f90", title, values, count);
}

void refuse_foreign_file(const char *path)
{
    char head[512] = "";
    FILE *file = fopen(path, "r");
    if (!file)
        return;
    bool is_empty = fread(head, 1, sizeof head - 1, file) == 0 && !ferror(file);
    fclose(file);
    if (!is_empty && !strstr(head, SIGNATURE))
        fail(EXIT_USAGE,
             "%s exists and was not written by stagger-gen; remove it, or choose "
             "another --prefix or --out",
             path);
}
