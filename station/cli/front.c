/* oledqc: runs `analyze` itself, and hands any other command to oledqc-commands. That program's
 * libraries for the network, cameras and PDF take about as long to load as a unit's photographs to
 * decode. */
#include "config/src/places.h"
#include "station/cli/cli.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

extern const CliCommand cli_cmd_analyze;

static CliStatus dispatch(int argc, char **argv)
{
    if (argc >= 2 && strcmp(argv[1], "analyze") == 0) {
        g_set_prgname("oledqc analyze");
        return cli_cmd_analyze.run(argc - 1, argv + 1);
    }
    g_autofree char *path = places_built("libexec/oledqc", "oledqc-commands");
    execv(path, argv);
    const int cause = errno;
    return cli_error(CLI_NO_VERDICT, "cannot run %s: %s; install oledqc again", path,
                     g_strerror(cause));
}

int main(int argc, char **argv)
{
    return cli_main(dispatch, argc, argv);
}
