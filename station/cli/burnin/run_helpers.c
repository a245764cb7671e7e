#include "station/cli/burnin/run_helpers.h"

#include "station/burnin/scheduler.h"

uint32_t burnin_run_number(int argc, char **argv)
{
    uint32_t id = 0;
    if (argc < 2)
        cli_error(CLI_BAD_INPUT, "the run's number is needed; 'oledqc burnin list' lists them");
    else
        cli_count("the run's number", argv[1], 1, &id);
    return id;
}

void burnin_warn_if_no_service(const Options *options, const BurninRun *run)
{
    const char *database = settings_database(&options->settings);
    if (run->phase != PHASE_DONE && g_file_test(database, G_FILE_TEST_EXISTS) &&
        !scheduler_is_running(database))
        cli_note("'oledqc service' is not running, so the runs will wait");
}
