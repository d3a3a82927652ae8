/* The subcommands. argv[0] is the subcommand's name, and the result is the exit status. */
#ifndef GEN_COMMAND_COMMANDS_H
#define GEN_COMMAND_COMMANDS_H

int weights_command(int argc, char **argv);
int kernel_command(int argc, char **argv);

#endif
