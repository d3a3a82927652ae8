#include "cli/console.h"

#include "io/pieces.h"
#include "lib/status.h"
#include "reference/timing.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* The only place that writes. All ranks have the same to say, so the first speaks for them. */
__attribute__((format(printf, 2, 0))) static int write_list(FILE *stream, const char *format,
                                                            va_list arguments)
{
    return stg_pieces_leader() ? vfprintf(stream, format, arguments) : 0;
}

__attribute__((format(printf, 1, 2))) static int tell(const char *format, ...)
{
    fflush(stdout);
    va_list arguments;
    va_start(arguments, format);
    const int length = write_list(stderr, format, arguments);
    va_end(arguments);
    return length;
}

void console_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_list(stdout, format, arguments);
    va_end(arguments);
}

void console_note(const char *subject, const char *text)
{
    tell("stagger: %s: %s\n", subject, text);
}

void console_warn(const char *format, ...)
{
    tell("stagger: warning: ");
    va_list arguments;
    va_start(arguments, format);
    write_list(stderr, format, arguments);
    va_end(arguments);
    tell("\n");
}

exit_status console_fail(const stg_error *error)
{
    tell("stagger: %s\n", error->message);
    return EXIT_FAILED;
}

exit_status console_refuse(stg_status status, const stg_error *error)
{
    console_fail(error);
    return status == STG_NO_MEMORY ? EXIT_FAILED : EXIT_REFUSED;
}

exit_status console_close(exit_status status)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    stg_error error;
    stg_describe(&error, "cannot write the results: %s", strerror(errno));
    console_fail(&error);
    return status == EXIT_DONE ? EXIT_FAILED : status;
}

progress progress_begin(const char *label, double t_start, double t_end)
{
    const double now = stg_clock();
    return (progress){label, t_start, t_end, now, isatty(STDERR_FILENO) ? now + 1 : INFINITY, 0};
}

void progress_update(progress *self, double t)
{
    const double now = stg_clock();
    if (now < self->next_update || t <= self->t_start)
        return;
    self->next_update = now + 0.25;
    const double done = (t - self->t_start) / (self->t_end - self->t_start);
    progress_end(self);
    self->width = tell("%s: t = %.4g of %.4g (%.0f%%), %.0f s to go", self->label, t, self->t_end,
                       floor(100 * done), ceil((now - self->started) * (1 - done) / done));
}

void progress_end(progress *self)
{
    if (self->width > 0)
        tell("\r%*s\r", self->width, "");
    self->width = 0;
}
