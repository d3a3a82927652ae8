/* Collects kernels into one of the library's source files. */
#ifndef GEN_EMIT_TABLE_H
#define GEN_EMIT_TABLE_H

#include "recipes/recipes.h"
#include "text.h"

typedef struct {
    bool rows;        /* whether layers have several */
    text definitions; /* the passes and their descriptions */
    text entries;     /* one stg_kernel each */
    text *functions;  /* the distinct bodies so far; kernels share those that are equal */
    int function_count, kernel_count;
} kernel_table;

/* `values` ends with NULL. */
void table_add(kernel_table *table, const recipe *r, const setting *chosen, const expr *values);

/* Writes the file's text, and frees the table. */
void table_finish(kernel_table *table, const char *name, const char *command, text *out);

#endif
