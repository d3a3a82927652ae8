/* How a pass's statements reach their slots: by rows in the library, and by windows in a standalone
 * file. `index` is the number of a slot. */
#ifndef GEN_EMIT_ADDRESSING_H
#define GEN_EMIT_ADDRESSING_H

#include "emit/derived.h"
#include "emit/names.h"
#include "schedule/task.h"
#include "text.h"

typedef struct {
    /* In the library: */
    bool has_rows;       /* else each layer is a single row */
    int layers;          /* that are done at once, and share their loads */
    bool given_stencils; /* those that have closures are worked out elsewhere; for a single row */
    /* In a standalone file, where the template repeats the statements for each row of a patch: */
    const task_list *list;
    const task *task;
    derived_list *derived;
} style;

/* A pointer to a row, or a vector loaded from one. */
typedef struct {
    int slot, offset[3];
    identifier name;
} access;

typedef struct {
    access *item;
    int count;
} access_list;

typedef struct {
    const pass *pass;
    style style;
    name_set names;
    access_list pointers, loads;
    text declarations; /* that go before the loop over x */
} addresser;

/* A new access has an empty name. */
access *find_access(access_list *list, int index, const int offset[3]);

/* As in u_xm1_yp2, or u_row_yp2 after a `kind`. */
identifier name_at(addresser *w, int index, const char *kind, const int offset[3]);

identifier row_pointer(addresser *w, int index, const int offset[3]);

/* The kinds are those of an edge; see templates/sweep/strips.h. */
identifier cursor(addresser *w, int index);

identifier load_from_window(addresser *w, int index, const int offset[3]);

/* What is the same along x is spread over a vector once in a turn. */
identifier load_flat(addresser *w, int index, const int offset[3]);

void load_from_row(addresser *w, text *out, int index, const int offset[3]);

/* Leaves the declarations. */
void addresser_free(addresser *w);

#endif
