/* The `stagger` command: finds the subcommand, and hands it its options. */
#include "cli/commands.h"
#include "cli/inputs.h"
#include "cli/launch.h"
#include "lib/status.h"

#include <signal.h>
#include <string.h>

typedef struct {
    const char *name;
    command_id id;
    exit_status (*perform)(const options *given);
    const char *purpose, *example;
} command;

static const command COMMANDS[] = {
    {"run", COMMAND_RUN, command_run, "Solve one problem, and report its error and drifts",
     "--model shallow-water --grid skew --cells 80x80 --relax"},
    {"converge", COMMAND_CONVERGE, command_converge,
     "Tabulate the error against resolution and order",
     "--model euler --grid skew --cells 20x20,40x40,80x80 --order 4,8"},
    {"check", COMMAND_CHECK, command_check,
     "Measure the operator identities and the grid's quality",
     "--grid skew --cells 33x21 --order 8"},
    {"grid", COMMAND_GRID, command_grid,
     "Write a grid, with the positions of its centres and faces",
     "--grid skew --cells 64x64 --order 8 --output grid.nc"},
    {"bench", COMMAND_BENCH, command_bench, "Time a right-hand side and a whole step",
     "--model linear --grid uniform --cells 512x512 --order 8"},
};
static const command *const COMMANDS_END = COMMANDS + sizeof COMMANDS / sizeof *COMMANDS;

static exit_status print_overview(void)
{
    console_print("Usage: stagger COMMAND [OPTION]...\n"
                  "Symmetry-preserving finite differences on curvilinear grids.\n\n");
    for (const command *each = COMMANDS; each < COMMANDS_END; each++)
        console_print("  %-10s %s\n", each->name, each->purpose);
    console_print("\n`stagger COMMAND --help` lists a command's options, and `stagger --version`\n"
                  "the orders in this build. OMP_NUM_THREADS sets the number of threads.\n"
                  "Exit status: 0 for success, 1 for a failed run, 2 for bad usage or input.\n");
    return EXIT_DONE;
}

static exit_status print_version(void)
{
    console_print("stagger %s\norders:", stg_version());
    for (int i = 0; stg_built_order(i); i++)
        console_print(" %d", stg_built_order(i));
    console_print("\n");
    return EXIT_DONE;
}

static exit_status print_help(const command *chosen)
{
    console_print("Usage: stagger %s [OPTION]...\n%s.\n\n", chosen->name, chosen->purpose);
    options_print_help(chosen->id);
    console_print("\nExample: stagger %s %s\n", chosen->name, chosen->example);
    return EXIT_DONE;
}

static exit_status perform_with_inputs(const command *chosen, options *given)
{
    inputs files;
    stg_error error;
    const stg_status status = inputs_open(&files, given, &error);
    const exit_status outcome =
        status == STG_OK ? chosen->perform(given) : console_refuse(status, &error);
    inputs_close(&files);
    return outcome;
}

static exit_status perform(const command *chosen, int count, char *const *arguments)
{
    options given;
    stg_error error;
    const stg_status status =
        options_parse(&given, chosen->id, chosen->name, count, arguments, &error);
    if (status != STG_OK)
        return console_refuse(status, &error);
    return option_given(&given, OPT_HELP) ? print_help(chosen)
                                          : perform_with_inputs(chosen, &given);
}

static exit_status dispatch(int count, char *const *arguments)
{
    stg_error error = {"a command is needed; see `stagger --help`"};
    if (count < 1)
        return console_refuse(STG_INVALID, &error);
    const char *word = arguments[0];
    const bool help = !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help");
    if (help && count == 1)
        return print_overview();
    if (strcmp(word, "--version") == 0)
        return print_version();

    const char *name = help ? arguments[1] : word;
    for (const command *each = COMMANDS; each < COMMANDS_END; each++)
        if (strcmp(name, each->name) == 0)
            return help ? print_help(each) : perform(each, count - 1, arguments + 1);
    stg_describe(&error, "unknown command '%.100s'; see `stagger --help`", name);
    return console_refuse(STG_INVALID, &error);
}

int main(int argc, char **argv)
{
    signal(SIGXFSZ, SIG_IGN); /* so that a limit on file size is an error like a full disk */
    launch_begin();
    const exit_status outcome = console_close(dispatch(argc - 1, argv + 1));
    launch_end();
    return (int)outcome;
}
