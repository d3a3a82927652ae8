/* What `stagger-gen kernel` was asked for, and the files that it answers with. */
#ifndef GEN_EMIT_REQUEST_H
#define GEN_EMIT_REQUEST_H

#include "emit/routines.h"
#include "weights/weights.h"

#include <stdbool.h>

/* The stages whose results can be printed. */
typedef enum {
    DUMP_NOTHING,
    DUMP_LANGUAGE,
    DUMP_GRAPH,
    DUMP_SCHEDULE,
    DUMP_INTERFACE
} dump_stage;

typedef struct {
    const char *op, *prefix;
    int dim, order;
    mpq_srcptr band; /* in cells; NULL for Taylor weights */
    real_type type;
    bool fortran;
    dump_stage dump;
    text command; /* with the options that decide the files' content */
} request;

enum {
    MAX_PIECES = 40
};

/* Zero-initialise it. */
typedef struct {
    text title;
    routine_set routines;
    const char *piece_name[MAX_PIECES];
    text piece[MAX_PIECES];
    int pieces;
    bool needs_ieee; /* even without an exponential */
    text header, source, module, dump;
} kernel_files;

const char *c_type(real_type type);
text upper_case(const char *name);

/* The text for a placeholder of the family's templates, such as "M4_FIELDS"; empty at first. */
text *piece(kernel_files *files, const char *name);

/* Writes the routine for a list of tasks, or for a step. */
void add_tasks(kernel_files *files, const request *r, const char *name, const task_list *list);
void add_step(kernel_files *files, const request *r, const char *name, const step *s);

/* Offers the quadrature weights of an order as M4_QUADRATURE; 0 leaves that empty. */
void add_quadrature(kernel_files *files, const request *r, int order);

/* Expands templates/kernel/FAMILY.{h,c,f90}.m4. Besides the pieces they get M4_BANNER (made from
 * the title), M4_PREFIX, M4_UPPER, M4_MARGIN (as wide as the prefix), M4_DIM, M4_ORDER, M4_TYPE,
 * M4_HIDES_HEADER, M4_SIZES and M4_ROUTINES. */
void expand_files(kernel_files *files, const request *r, const char *family);
void kernel_files_free(kernel_files *files);

/* Whether PREFIX.h has the name of a header that the system has too. */
bool hides_system_header(const char *prefix);

/* Ends the program if the path holds something other than an emitted file: `--prefix main` must
 * not cost anyone their main.c. */
void refuse_foreign_file(const char *path);

#endif
