#include "io/gnuplot.h"

#include "io/text.h"
#include "lib/status.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

extern char **environ;

typedef struct {
    FILE *script, *complaints, *picture;
    pid_t process;
} session;

static stg_status print_terminal(FILE *script, const char *path, const stg_drawing *d,
                                 stg_error *error)
{
    if (stg_has_extension(path, ".png"))
        fprintf(script, "set terminal pngcairo size %d,%d font 'sans,11'\n", d->width, d->height);
    else if (stg_has_extension(path, ".svg"))
        fprintf(script, "set terminal svg size %d,%d font 'sans,14' background 'white'\n", d->width,
                d->height);
    else if (stg_has_extension(path, ".pdf"))
        fprintf(script, "set terminal pdfcairo size %g,%g\n", d->width / 120.0, d->height / 120.0);
    else
        return STG_FAIL(error, STG_INVALID, "the name of a plot must end in .svg, .png or .pdf");
    return STG_OK;
}

/* Returns an errno. A process group of its own keeps Ctrl-C from spoiling a picture half-way. */
static int spawn(session *s, const int channel[2])
{
    char program[] = "gnuplot", no_startup_files[] = "--default-settings";
    char *const arguments[] = {program, no_startup_files, NULL};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_addclose(&actions, channel[0]);
    posix_spawn_file_actions_adddup2(&actions, fileno(s->script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, channel[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(s->complaints), STDERR_FILENO);
    const int number =
        posix_spawnp(&s->process, program, &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return number;
}

/* Gnuplot starts the terminal that GNUTERM names before it reads our script, and that may fail or
 * write into the picture. With SIGCHLD ignored, we would not learn how gnuplot ended. */
static void shed_inheritance(void)
{
    unsetenv("GNUTERM");
    signal(SIGCHLD, SIG_DFL);
}

static stg_status start(session *s, stg_error *error)
{
    shed_inheritance();
    int channel[2];
    if (fseek(s->script, 0, SEEK_SET) != 0 || ferror(s->script) || pipe(channel) != 0)
        return STG_FAIL(error, STG_IO_FAILED, "cannot write a script for gnuplot: %s",
                        strerror(errno));
    s->picture = fdopen(channel[0], "rb");
    const int number = s->picture ? spawn(s, channel) : errno;
    close(channel[1]);
    if (!s->picture)
        close(channel[0]);
    if (number == ENOENT)
        return STG_FAIL(error, STG_NOT_BUILT,
                        "pictures need gnuplot; install gnuplot-nox (`make deps` does)");
    if (number != 0 || !s->picture)
        return STG_FAIL(error, STG_IO_FAILED, "cannot start gnuplot: %s", strerror(number));
    return STG_OK;
}

static void write_png_word(stg_draft *draft, unsigned long value)
{
    for (int shift = 24; shift >= 0; shift -= 8)
        stg_draft_bytes(draft, &(unsigned char){(unsigned char)(value >> shift)}, 1);
}

/* A text chunk may follow the signature and the header chunk. */
static void copy_png_start(FILE *picture, stg_draft *draft, const char *mark)
{
    static const unsigned char kind[] = "tEXtComment"; /* with its zero byte */
    unsigned char header[8 + 25];
    stg_draft_bytes(draft, header, fread(header, 1, sizeof header, picture));
    write_png_word(draft, sizeof kind - 4 + strlen(mark));
    stg_draft_bytes(draft, kind, sizeof kind);
    stg_draft_bytes(draft, mark, strlen(mark));
    write_png_word(draft,
                   crc32_z(crc32_z(0, kind, sizeof kind), (const Bytef *)mark, strlen(mark)));
}

static stg_status await(const session *s, stg_error *error)
{
    int result = 0;
    while (waitpid(s->process, &result, 0) < 0 && errno == EINTR)
        continue;
    if (result == 0)
        return STG_OK;
    char line[200], last[200] = "it was stopped";
    if (fseek(s->complaints, 0, SEEK_SET) == 0)
        while (fgets(line, sizeof line, s->complaints))
            if (line[0] != '\n')
                memcpy(last, line, sizeof line);
    const char *cause = last + strspn(last, " ");
    return STG_FAIL(error, STG_IO_FAILED, "gnuplot failed: %.*s", (int)strcspn(cause, "\n"), cause);
}

static stg_status converse(session *s, const char *path, const stg_drawing *drawing,
                           stg_draft *draft, stg_error *error)
{
    if (!s->script || !s->complaints)
        return STG_FAIL(error, STG_IO_FAILED, "cannot make a temporary file: %s", strerror(errno));
    STG_TRY(print_terminal(s->script, path, drawing, error));
    if (drawing->print)
        drawing->print(s->script, drawing->subject);
    STG_TRY(start(s, error));
    if (drawing->mark && stg_has_extension(path, ".png"))
        copy_png_start(s->picture, draft, drawing->mark);
    char bytes[4096];
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, s->picture)) > 0;)
        stg_draft_bytes(draft, bytes, count);
    return await(s, error);
}

static stg_status run(const char *path, const stg_drawing *drawing, stg_draft *draft,
                      stg_error *error)
{
    session s = {.script = tmpfile(), .complaints = tmpfile()};
    const stg_status status = converse(&s, path, drawing, draft, error);
    FILE *const files[] = {s.script, s.complaints, s.picture};
    for (int n = 0; n < 3; n++)
        if (files[n])
            fclose(files[n]);
    return status;
}

stg_status stg_gnuplot_check(const char *path, stg_error *error)
{
    const stg_drawing nothing = {.width = 120, .height = 120};
    stg_draft nowhere = {0};
    return STG_ON_LEADER(run(path, &nothing, &nowhere, error), error);
}

stg_status stg_gnuplot_draw(stg_destination to, const stg_drawing *drawing, stg_error *error)
{
    stg_draft draft;
    STG_TRY(stg_draft_open(&draft, to, error));
    const stg_status status = STG_ON_LEADER(run(to.path, drawing, &draft, error), error);
    return stg_draft_close(&draft, status, error);
}
