#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "command/commands.h"
#include "command/solver.h"
#include "stagger.h"
#include "support.h"

static int help_command(int argc, char **argv)
{
    if (argc > 1)
        fail(EXIT_USAGE, "unexpected argument '%s'; try stagger-gen COMMAND --help", argv[1]);
    puts("usage: stagger-gen COMMAND [OPTION]...\n"
         "\n"
         "  weights     print exact finite-difference weights\n"
         "  kernel      write a standalone C header and source for an operator or a model\n"
         "  --version   print the version\n"
         "\n"
         "stagger-gen COMMAND --help lists a command's options.");
    return EXIT_SUCCESS;
}

static int version_command(int argc, char **argv)
{
    if (argc > 1)
        fail(EXIT_USAGE, "unexpected argument '%s'", argv[1]);
    puts("stagger-gen " STG_VERSION);
    return EXIT_SUCCESS;
}

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
} commands[] = {
    {"weights", weights_command}, {"kernel", kernel_command},     {"--help", help_command},
    {"-h", help_command},         {"--version", version_command}, {"solver", solver_command},
};

int main(int argc, char **argv)
{
    if (argc < 2)
        fail(EXIT_USAGE, "a command is needed; see stagger-gen --help");
    for (int i = 0; i < COUNT(commands); i++) {
        if (strcmp(argv[1], commands[i].name) != 0)
            continue;
        int status = commands[i].run(argc - 1, argv + 1);
        if (fflush(stdout) != 0 || ferror(stdout))
            fail(EXIT_FAILURE, "cannot write the output: %s", strerror(errno));
        return status;
    }
    fail(EXIT_USAGE, "unknown command '%s'; see stagger-gen --help", argv[1]);
}
