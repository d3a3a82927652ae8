/* A program gets a routine of its own for each kind of grid on which its step can do with less. */
#ifndef GEN_EMIT_PROGRAM_ROUTINES_H
#define GEN_EMIT_PROGRAM_ROUTINES_H

#include "emit/request.h"

/* Offers the choice among them as M4_CHOSEN. Returns the tasks of the step as it is written, whose
 * needs are those of the interface, and hold for every routine. */
task_list *add_program_routines(kernel_files *files, const request *r, const step *s);

#endif
