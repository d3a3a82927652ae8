/* All that the command prints goes through here: results to standard output, and messages and
 * progress to standard error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "stagger.h"

typedef enum {
    EXIT_DONE,
    EXIT_FAILED, /* the work was started, and went wrong */
    EXIT_REFUSED /* bad usage or input */
} exit_status;

void console_print(const char *format, ...) __attribute__((format(printf, 1, 2)));
void console_note(const char *subject, const char *text);
void console_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Each prints the message, and returns the status to exit with. The first is for failures in
 * setting up, which are the input's fault unless memory ran out. */
exit_status console_refuse(stg_status status, const stg_error *error);
exit_status console_fail(const stg_error *error);

/* Turns a success into a failure if the results could not be written. */
exit_status console_close(exit_status status);

/* A line that a terminal shows, and rewrites, once a run has taken a second. */
typedef struct {
    const char *label;
    double t_start, t_end;
    double started, next_update; /* by the clock */
    int width;                   /* of what is on the screen */
} progress;

progress progress_begin(const char *label, double t_start, double t_end);
void progress_update(progress *self, double t);
void progress_end(progress *self);

#endif
