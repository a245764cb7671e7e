#include "station/cli/gauge/study.h"

#include "station/calibration/gauge.h"
#include "station/cli/print.h"

CliStatus gauge_print_study(const Options *options, const char *path, const TableHints *hints,
                            double tolerance)
{
    g_autoptr(GError) error = NULL;
    Part part;
    if (options->part && !options_part(options, &part, &error))
        return cli_fail(error);
    g_autoptr(Sheet) sheet =
        gauge_analyse(path, hints, options->part ? &part : NULL, tolerance, &error);
    if (!sheet)
        return cli_fail(error);
    print_sheet(sheet, options);
    for (guint row = 0; row < sheet->rows; row++) {
        if (sheet_row_is_alarm(sheet, row))
            return CLI_FAIL;
    }
    return CLI_OK;
}
