#include "emit/m4.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "emit/embedded.h"

extern char **environ;

/* Splits whatever in a value could mean something to m4, and is dropped from m4's output. */
#define SEPARATOR '\001'

const char *embedded_text(const char *name)
{
    for (const embedded_file *file = embedded_files; file->name; file++)
        if (strcmp(file->name, name) == 0)
            return (const char *)file->content;
    fail(EXIT_FAILURE, "there is no template '%s'", name);
}

static bool needs_separator(const char *c)
{
    return c[0] == '$' || c[0] == '@' || (c[0] == '}' && c[1] == '@') ||
           (tolower((unsigned char)c[0]) == 'm' && c[1] == '4');
}

/* m4 would swallow a parenthesised list after the name, so the macro refuses one. */
static void put_definition(FILE *input, const placeholder *definition)
{
    fprintf(input, "m4_define(@{%s}@, @{m4_ifelse(@{$1}@, , , @{", definition->name);
    fputs("m4_errprint(@{write $0() before a parenthesis\n}@)m4_m4exit(1)}@)@{", input);
    for (const char *c = definition->value; *c; c++) {
        fputc(*c, input);
        if (needs_separator(c))
            fputc(SEPARATOR, input);
    }
    fputs("}@}@)", input);
}

/* Templates are not files that m4 could open, so inclusion is done here. */
static void put_template(FILE *input, const char *name)
{
    static const char include[] = "m4_include(";
    const char *rest = embedded_text(name);
    for (const char *call; (call = strstr(rest, include));) {
        fwrite(rest, 1, (size_t)(call - rest), input);
        const char *argument = call + strlen(include);
        size_t length = strcspn(argument, ")");
        text included = {0};
        text_add(&included, "%.*s", (int)length, argument);
        put_template(input, text_string(&included));
        text_free(&included);
        rest = argument + length + (argument[length] == ')');
    }
    fputs(rest, input);
}

static FILE *scratch_file(void)
{
    FILE *file = tmpfile();
    if (!file)
        fail(EXIT_FAILURE, "cannot make a temporary file: %s", strerror(errno));
    return file;
}

/* No shell takes part. */
static void run_m4(FILE *input, FILE *output, const char *template_name)
{
    if (fflush(input) != 0 || ferror(input))
        fail(EXIT_FAILURE, "cannot write a temporary file: %s", strerror(errno));
    rewind(input);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
    char *arguments[] = {(char[]){"m4"}, (char[]){"-P"}, (char[]){"-E"}, NULL};
    /* Where a parent has left SIGCHLD ignored, the child's status would be thrown away. */
    signal(SIGCHLD, SIG_DFL);
    pid_t child;
    int error = posix_spawnp(&child, "m4", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        fail(EXIT_FAILURE, "cannot run m4 (%s). Install GNU m4, as with: apt-get install m4",
             strerror(error));
    int status;
    if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) != 0)
        fail(EXIT_FAILURE, "m4 failed on the template '%s'", template_name);
    rewind(output);
}

static void reject_leftovers(const char *line, const char *template_name)
{
    for (const char *c = line; *c; c++)
        if (strncmp(c, "M4_", 3) == 0 || strncmp(c, "m4_", 3) == 0)
            fail(EXIT_FAILURE, "the template '%s' leaves a macro unexpanded: %.*s", template_name,
                 (int)strcspn(c, " (\n"), c);
}

static void drop_separators(char *line)
{
    char *kept = line;
    for (const char *c = line; *c; c++)
        if (*c != SEPARATOR)
            *kept++ = *c;
    *kept = '\0';
}

void m4_expand(text *out, const char *template_name, const placeholder *values, int count)
{
    FILE *input = scratch_file(), *output = scratch_file();
    fputs("m4_changecom()m4_changequote(`@{', `}@')", input);
    for (int i = 0; i < count; i++)
        put_definition(input, &values[i]);
    put_template(input, template_name);
    run_m4(input, output, template_name);

    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, output) >= 0;) {
        reject_leftovers(line, template_name);
        drop_separators(line);
        text_add(out, "%s", line);
    }
    free(line);
    fclose(input);
    fclose(output);
}

void write_file(const char *path, const text *content)
{
    text temporary = {0};
    text_add(&temporary, "%s.%ld.tmp", path, (long)getpid());
    FILE *file = fopen(text_string(&temporary), "w");
    bool written = file && fputs(text_string(content), file) >= 0;
    written = file && fclose(file) == 0 && written;
    if (!written || rename(text_string(&temporary), path) != 0) {
        int cause = errno;
        remove(text_string(&temporary));
        fail(EXIT_FAILURE, "cannot write %s: %s", path, strerror(cause));
    }
    text_free(&temporary);
}
