#include "emit/addressing.h"

#include "lib/terms.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

access *find_access(access_list *list, int index, const int offset[3])
{
    for (int i = 0; i < list->count; i++)
        if (list->item[i].slot == index && !memcmp(list->item[i].offset, offset, 3 * sizeof(int)))
            return &list->item[i];
    list->item = reallocate(list->item, (size_t)list->count + 1, sizeof *list->item);
    list->item[list->count] = (access){.slot = index, .offset = {offset[0], offset[1], offset[2]}};
    return &list->item[list->count++];
}

identifier name_at(addresser *w, int index, const char *kind, const int offset[3])
{
    text suffix = {0};
    text_add(&suffix, "%s", kind);
    const char *letters = w->style.list && w->style.list->step->dim == 2 ? "xyy" : "xyz";
    for (int axis = 0; axis < 3; axis++)
        if (offset[axis])
            text_add(&suffix, "%s%c%c%d", suffix.length ? "_" : "", letters[axis],
                     offset[axis] < 0 ? 'm' : 'p', abs(offset[axis]));
    const char *label =
        *w->pass->slot[index].value->name ? w->pass->slot[index].value->name : "stored";
    const identifier name = suffixed_name(&w->names, label, suffix.length ? suffix.data : "here");
    text_free(&suffix);
    return name;
}

identifier row_pointer(addresser *w, int index, const int offset[3])
{
    const int row[3] = {0, offset[STG_Y], offset[STG_Z]};
    identifier *name = &find_access(&w->pointers, index, row)->name;
    if (name->text[0])
        return *name;
    *name = name_at(w, index, "row", row);
    text *out = &w->declarations;
    text_add(out, "%12s%sreal *const %s = ", "", index < w->pass->inputs ? "const " : "",
             name->text);
    if (w->style.has_rows)
        text_add(out, "ROW(%d, %d, %d);\n", index, row[STG_Y], row[STG_Z]);
    else
        text_add(out, "LAYER(%d, %d);\n", index, row[STG_Z]);
    return *name;
}

static const char *kind_of_rows(const task_list *list, int array)
{
    const unsigned absent = list->storage[array].absent;
    if (absent >> STG_Y == 3)
        return "SINGLE_ROW";
    return absent || list->storage[array].region || array >= list->arrays ? "LOOSE_ROWS"
                                                                          : "ARRAY_ROWS";
}

/* The `folds` of a cursor. Its own cell may lie beyond a mirror in a ring's rim, or on a face. */
static unsigned folds_of(const task_list *list, const task *t, int array)
{
    const storage *s = &list->storage[array];
    if (!list->step->allows_mirrors || array >= list->arrays || s->region)
        return 0;
    const unsigned beyond = axes_of(t->extent) | (faces_of(list, t) & ~s->faces);
    return 8 | (t->fills_rings && t->gathers ? 7 : beyond);
}

identifier cursor(addresser *w, int index)
{
    static const int here[3];
    const task_list *list = w->style.list;
    const int window = window_of(w->style.task, index), array = w->style.task->array[index];
    identifier *name = &find_access(&w->pointers, window, here)->name;
    if (name->text[0])
        return *name;
    *name = name_at(w, index, "rows", here);
    const int kind = array >= list->arrays ? 2 : (int)(list->storage[array].faces & 1);
    const margin reach = reach_of(w->style.task, index);
    text_add(&w->declarations, "    const cursor %s = %s(%d, %d, %u, %d, %d);\n", name->text,
             kind_of_rows(list, array), window, kind, folds_of(list, w->style.task, array),
             reach.low[STG_X], reach.high[STG_X]);
    return *name;
}

identifier load_from_window(addresser *w, int index, const int offset[3])
{
    identifier loaded;
    snprintf(loaded.text, sizeof loaded.text, "AT(%.48s, %hd, %hd, %hd)", cursor(w, index).text,
             (short)offset[STG_X], (short)offset[STG_Y], (short)offset[STG_Z]);
    return loaded;
}

identifier load_flat(addresser *w, int index, const int offset[3])
{
    identifier *known = &find_access(&w->loads, index, offset)->name;
    if (known->text[0])
        return *known;
    const identifier rows = cursor(w, index);
    const identifier name = name_at(w, index, "", offset);
    snprintf(known->text, sizeof known->text, "%.72s[row]", name.text);
    text_add(&w->declarations, "    vec %s[PATCH];\n    EACH_ROW %s = vec_set(*ROW(%s, %d, %d));\n",
             name.text, known->text, rows.text, offset[STG_Y], offset[STG_Z]);
    return *known;
}

void load_from_row(addresser *w, text *out, int index, const int offset[3])
{
    const identifier row = row_pointer(w, index, offset);
    if (w->pass->slot[index].value->flat)
        text_add(out, "vec_set(*%s)", row.text);
    else if (offset[STG_X])
        text_add(out, "vec_load_near(%s + x, %d)", row.text, offset[STG_X]);
    else
        text_add(out, "vec_load(%s + x)", row.text);
}

void addresser_free(addresser *w)
{
    names_free(&w->names);
    free(w->pointers.item);
    free(w->loads.item);
}
