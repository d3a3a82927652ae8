#include "emit/request.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "emit/closures.h"
#include "emit/dump.h"
#include "emit/layout.h"
#include "emit/m4.h"
#include "emit/trim.h"
#include "schedule/tasks.h"
#include "stagger.h"
#include "weights/closure.h"

#define SIGNATURE "Written by stagger-gen "

const char *c_type(real_type type)
{
    return type == TYPE_FLOAT ? "float" : "double";
}

static text banner(const request *r, const char *title, bool fortran)
{
    const char *lead = fortran ? "!" : " *";
    text out = {0}, indent = {0};
    text_add(&out, "%s", fortran ? "!" : "/*");
    add_words(&out, lead, title);
    text_add(&out, "\n%s\n%s " SIGNATURE STG_VERSION ". To write it again:\n%s    ", lead, lead,
             lead);
    text_add(&indent, "%s        ", lead);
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

text *piece(kernel_files *files, const char *name)
{
    for (int i = 0; i < files->pieces; i++)
        if (strcmp(files->piece_name[i], name) == 0)
            return &files->piece[i];
    if (files->pieces == MAX_PIECES)
        fail(EXIT_FAILURE, "there is no room for the placeholder %s", name);
    files->piece_name[files->pieces] = name;
    return &files->piece[files->pieces++];
}

void add_tasks(kernel_files *files, const request *r, const char *name, const task_list *list)
{
    if (r->dump == DUMP_GRAPH)
        dump_graph(&files->dump, name, list->step);
    if (r->dump == DUMP_SCHEDULE)
        dump_tasks(&files->dump, name, list);
    if (!r->dump)
        add_routine(&files->routines, name, list, r->type);
}

void add_step(kernel_files *files, const request *r, const char *name, const step *s)
{
    task_list *list = tasks_of(s);
    add_tasks(files, r, name, list);
    tasks_free(list);
}

void add_quadrature(kernel_files *files, const request *r, int order)
{
    text *out = piece(files, "M4_QUADRATURE");
    if (!order)
        return;
    const wall_closure *wall = wall_closure_of(order);
    text_add(out, "static const real wall_centres[] = {\n");
    add_numbers(out, wall->width, wall->centre_weights, r->type);
    text_add(out, "};\nstatic const real wall_faces[] = {\n");
    add_numbers(out, wall->width, wall->face_weights, r->type);
    text_add(out, "};\n");
}

bool hides_system_header(const char *prefix)
{
    static const char names[] =
        " alloca assert complex ctype endian errno features fenv float inttypes limits locale "
        "malloc "
        "math memory omp sched setjmp signal stdalign stdarg stdatomic stdbool stddef stdint stdio "
        "stdlib string strings tgmath threads time uchar unistd wchar wctype arm_neon mm_malloc ";
    text key = {0};
    text_add(&key, " %s ", prefix);
    const bool found = strstr(names, key.data) || strstr(key.data, "intrin ");
    text_free(&key);
    return found;
}

static void expand_file(text *out, kernel_files *files, const request *r, const char *family,
                        const char *extension)
{
    text name = {0}, *head = piece(files, "M4_BANNER");
    text_free(head);
    *head = banner(r, files->title.data, strcmp(extension, "f90") == 0);
    text_add(&name, "kernel/%s.%s.m4", family, extension);
    placeholder values[MAX_PIECES];
    for (int i = 0; i < files->pieces; i++)
        values[i] = (placeholder){files->piece_name[i], text_string(&files->piece[i])};
    m4_expand(out, name.data, values, files->pieces);
    text_free(&name);
}

/* As trim_source() takes them. */
static text features_of(const routine_set *set, const request *r, const char *family)
{
    const struct {
        bool holds;
        const char *name;
    } features[] = {{strcmp(family, "operator") != 0, "STEPS"},
                    {strcmp(family, "program") == 0, "PROGRAM"},
                    {r->dim == 3, "PLANES"},
                    {set->size[SIZE_CLOSURES] > 0, "CLOSURES"},
                    {set->size[SIZE_LISTS] > 0, "POINTS"},
                    {set->has_walls, "WALLS"},
                    {set->has_lines, "LINES"},
                    {set->has_rings, "RINGS"},
                    {set->has_twins, "TWINS"},
                    {set->has_mirrors, "MIRRORS"},
                    {set->has_parts, "PARTS"},
                    {set->has_time, "TIME"},
                    {set->size[SIZE_REGIONS] > 0, "REGIONS"},
                    {set->size[SIZE_TOTALS] > 0, "TOTALS"},
                    {set->size[SIZE_TOTALS] + set->size[SIZE_LISTS] > 0, "GATHERING"},
                    {set->has_coordinates, "COORDINATES"},
                    {set->has_coordinates || set->size[SIZE_LISTS] > 0, "ORIGIN"},
                    {set->has_blind_spots, "BLIND_SPOTS"},
                    {r->band && r->order > 2, "BAND"}};
    text words = {0};
    text_add(&words, " %cVEC_FLOAT +VEC_UNALIGNED -STG_VECTOR_H %cIS_LARGE ",
             r->type == TYPE_FLOAT ? '+' : '-', set->is_large ? '+' : '-');
    for (int i = 0; i < COUNT(features); i++)
        if (features[i].holds)
            text_add(&words, "%s ", features[i].name);
    return words;
}

void expand_files(kernel_files *files, const request *r, const char *family)
{
    if (r->dump)
        return;
    text_add(piece(files, "M4_PREFIX"), "%s", r->prefix);
    *piece(files, "M4_UPPER") = upper_case(r->prefix);
    text_add(piece(files, "M4_MARGIN"), "%*s", (int)strlen(r->prefix), "");
    text_add(piece(files, "M4_DIM"), "%d", r->dim);
    text_add(piece(files, "M4_ORDER"), "%d", r->order);
    text_add(piece(files, "M4_TYPE"), "%s", c_type(r->type));
    text_add(piece(files, "M4_HIDES_HEADER"), "%d", hides_system_header(r->prefix));
    text_add(piece(files, "M4_NEEDS_IEEE"), "%d",
             strstr(files->routines.code.data, "vec_pow2(") || files->needs_ieee);
    *piece(files, "M4_SIZES") = routine_sizes(&files->routines);
    text_add(piece(files, "M4_ROUTINES"), "%s", files->routines.code.data);
    expand_file(&files->header, files, r, family, "h");
    expand_file(&files->source, files, r, family, "c");
    if (r->fortran)
        expand_file(&files->module, files, r, family, "f90");
    text features = features_of(&files->routines, r, family);
    trim_source(&files->source, features.data);
    text_free(&features);
}

void kernel_files_free(kernel_files *files)
{
    text *const all[] = {&files->title, &files->header, &files->source, &files->module,
                         &files->dump};
    for (int i = 0; i < COUNT(all); i++)
        text_free(all[i]);
    for (int i = 0; i < files->pieces; i++)
        text_free(&files->piece[i]);
    routine_set_free(&files->routines);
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
