/* What `stagger-gen kernel` was asked for, and the files that it answers with. */
#ifndef GEN_EMIT_REQUEST_H
#define GEN_EMIT_REQUEST_H

#include <stdbool.h>

#include "emit/m4.h"
#include "weights/weights.h"

typedef struct {
    const char *op, *prefix;
    int dim, order;
    real_type type;
    bool fortran;
    text command; /* with the options that decide the files' content */
} request;

typedef struct {
    text header, source, module;
} kernel_files;

const char *c_type(real_type type);
text upper_case(const char *name);

/* Expands templates/kernel/FAMILY.{h,c,f90}.m4. To `values` it adds M4_BANNER (made from `title`),
 * M4_PREFIX, M4_UPPER, M4_MARGIN (as wide as the prefix), M4_DIM, M4_ORDER and M4_TYPE. */
void expand_files(kernel_files *files, const request *r, const char *family, const char *title,
                  const placeholder *values, int count);

/* Ends the program if the path holds something other than an emitted file: `--prefix main` must
 * not cost anyone their main.c. */
void refuse_foreign_file(const char *path);

#endif
