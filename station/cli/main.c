/* The oledqc program. It answers help and --version itself, and runs any other command. */
#include "config/src/version.h"
#include "station/cli/command.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

#define COMMAND(name) extern const CliCommand cli_cmd_##name;
#include "commands.inc"
#undef COMMAND

static const CliCommand *const commands[] = {
#define COMMAND(name) &cli_cmd_##name,
#include "commands.inc"
#undef COMMAND
    NULL,
};

static const char *const group_titles[COMMAND_GROUPS] = {
    [GROUP_INSPECTION] = "Inspect lots and modules", [GROUP_QA] = "Sampling and QA",
    [GROUP_BURNIN] = "Burn-in and lifetime",         [GROUP_REPORTS] = "Reports and statistics",
    [GROUP_SETUP] = "Set up and check the station",  [GROUP_DATA] = "Send and keep the results",
};

static void print_overview(FILE *out)
{
    fputs("Usage: oledqc COMMAND [OPTION...]\n", out);
    for (CommandGroup group = 0; group < COMMAND_GROUPS; group++) {
        fprintf(out, "\n%s:\n", group_titles[group]);
        for (const CliCommand *const *command = commands; *command; command++) {
            if ((*command)->group == group)
                fprintf(out, "  %-10s %s\n", (*command)->name, (*command)->summary);
        }
    }
    fputs("\n'oledqc help COMMAND' gives a command's purpose, its options and an example.\n"
          "'oledqc --version' gives the version.\n"
          "Exit status: 0 pass or done, 1 fail or rejected, 2 bad input, 3 no verdict.\n",
          out);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

/* Runs `oledqc help lots show` as `oledqc lots show --help`. Options are left out, because one
 * could take --help as its value, and the command would then really run. */
static CliStatus run_help(int argc, char **argv)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_ptr_array_add(words, argv[0]);
    for (int i = 2; i < argc && argv[i][0] != '-' && !asks_for_help(argv[i]); i++)
        g_ptr_array_add(words, argv[i]);
    if (words->len == 1) {
        print_overview(stdout);
        return CLI_OK;
    }
    g_ptr_array_add(words, "--help");
    g_ptr_array_add(words, NULL);
    return cli_dispatch(commands, (int)words->len - 1, (char **)words->pdata);
}

static CliStatus run(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return CLI_BAD_INPUT;
    }
    if (asks_for_help(argv[1]))
        return run_help(argc, argv);
    if (strcmp(argv[1], "--version") == 0) {
        puts("oledqc " OLEDQC_VERSION);
        return CLI_OK;
    }
    return cli_dispatch(commands, argc, argv);
}

int main(int argc, char **argv)
{
    /* Text is UTF-8 and numbers have a point, whatever locale a script or service runs in. */
    setlocale(LC_CTYPE, "C.UTF-8");
    g_set_prgname("oledqc");
    const CliStatus status = run(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        return cli_error(CLI_NO_VERDICT, "cannot write to standard output");
    return status;
}
