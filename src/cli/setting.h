/* The options that a case, a grid or the initial fields imply: above all, the ends. */
#ifndef CLI_SETTING_H
#define CLI_SETTING_H

#include "cli/options.h"
#include "io/flow_request.h"

/* Adds the options that a case with a basin of its own needs, and refuses those that do not suit
 * it. The options then point into `ends`. */
stg_status setting_of_case(options *given, stg_text *ends, stg_error *error);

/* What is known of the ends when --ends is not given. Zero-initialise it. */
typedef struct {
    const char *stated_in; /* the file that has stated them all */
    stg_ends ends;
} ends_verdict;

/* Each says on standard error what it finds. `usual` is the text of a built-in grid's ends. */
void verdict_from_usual(ends_verdict *self, const char *usual, int dim);
stg_status verdict_from_file(ends_verdict *self, const char *path, const stg_end_signs *signs,
                             int dim, stg_error *error);

#endif
