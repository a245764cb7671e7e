/* oledqc: picks the command and runs it. */
#include "station/cli/cli.h"

#include <stdio.h>
#include <string.h>

#define COMMAND(name) extern const CliCommand cli_cmd_##name;
#include "commands.inc"
#undef COMMAND

static const struct {
    const char *name;
    const CliCommand *command;
} commands[] = {
#define COMMAND(name) {#name, &cli_cmd_##name},
#include "commands.inc"
    {NULL, NULL},
};

static CliStatus usage(FILE *out, CliStatus status)
{
    fputs("Usage: oledqc COMMAND [OPTION...]\n\n", out);
    for (size_t i = 0; commands[i].name; i++)
        fprintf(out, "  %-10s %s\n", commands[i].name, commands[i].command->summary);
    fputs("\nEvery command has --help.\n"
          "Exit status: 0 pass or done, 1 fail or rejected, 2 bad input, 3 no verdict.\n",
          out);
    return status;
}

static CliStatus dispatch(int argc, char **argv)
{
    if (argc < 2)
        return usage(stderr, CLI_BAD_INPUT);
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        return usage(stdout, CLI_OK);
    for (size_t i = 0; commands[i].name; i++) {
        if (strcmp(argv[1], commands[i].name) == 0) {
            g_autofree char *name = g_strconcat("oledqc ", argv[1], NULL);
            g_set_prgname(name);
            return commands[i].command->run(argc - 1, argv + 1);
        }
    }
    return cli_error(CLI_BAD_INPUT, "unknown command '%s'; see oledqc --help", argv[1]);
}

int main(int argc, char **argv)
{
    return cli_main(dispatch, argc, argv);
}
