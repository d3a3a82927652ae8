/* Checks a program's statements, and builds their graph. */
#ifndef GEN_LANGUAGE_CHECK_H
#define GEN_LANGUAGE_CHECK_H

#include "language/program.h"
#include "language/syntax.h"

program *check_program(const source *written, const syntax *parsed, int dim, int order,
                       real_type type, mpq_srcptr band);
void program_free(program *p);

#endif
