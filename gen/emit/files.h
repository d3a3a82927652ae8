/* The three families of standalone files. They differ only in their public functions. */
#ifndef GEN_EMIT_FILES_H
#define GEN_EMIT_FILES_H

#include "emit/request.h"
#include "language/program.h"
#include "recipes/arrays.h"
#include "recipes/models.h"

void emit_program(kernel_files *files, const request *r, const program *p);
void emit_array_operator(kernel_files *files, const request *r, const array_operator *op);
void emit_model(kernel_files *files, const request *r, const emitted_model *m);

#endif
