/* oledqc thresholds: suggests a part's thresholds for the glass from its good units. */
#include "reports/queries/threshold_fit.h"
#include "reports/text/numbers.h"
#include "station/cli/query.h"

#include <math.h>
#include <stdio.h>

/* A smaller share than this is far beyond what the fit can tell. */
#define MIN_SHOWN_SHARE 1e-5

static const char *text_in(const Sheet *sheet, guint row, const char *key)
{
    return sheet_at(sheet, row, key)->text;
}

static double number_in(const Sheet *sheet, guint row, const char *key)
{
    return sheet_at(sheet, row, key)->number;
}

/* Returns a reading as people see it, or "none". The caller frees the text. */
static char *value_in(const Sheet *sheet, guint row, const char *key)
{
    const Cell *cell = sheet_at(sheet, row, key);
    return isnan(cell->number) ? g_strdup("none") : format_value(cell->measure, cell->number);
}

static bool has_suggestion(const Sheet *sheet)
{
    for (guint row = 0; row < sheet->rows; row++) {
        if (text_in(sheet, row, "line"))
            return true;
    }
    return false;
}

/* Prints a paragraph as lines of comment. */
G_GNUC_PRINTF(1, 2)
static void print_comment(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *wrapped = cli_wrap_paragraph(text);
    g_auto(GStrv) lines = g_strsplit(wrapped, "\n", -1);
    for (char **line = lines; *line; line++)
        printf("# %s\n", *line);
}

static void print_suggestion(const Sheet *sheet, guint row)
{
    const double share = number_in(sheet, row, "fail_share");
    g_autofree char *mean = value_in(sheet, row, "mean"), *sd = value_in(sheet, row, "sd"),
                    *worst = value_in(sheet, row, "worst"),
                    *present = value_in(sheet, row, "present"),
                    *failing = format_share(fmax(share, MIN_SHOWN_SHARE));
    printf("# %s of %.0f good units in %.0f lot%s: mean %s, SD %s, worst %s.\n",
           text_in(sheet, row, "name"), number_in(sheet, row, "units"),
           number_in(sheet, row, "lots"), number_in(sheet, row, "lots") == 1 ? "" : "s", mean, sd,
           worst);
    printf("# Good units that would fail: %s%s expected, %.0f on record. Present threshold: %s.\n",
           share < MIN_SHOWN_SHARE ? "under " : "", failing, number_in(sheet, row, "would_fail"),
           present);
    if (text_in(sheet, row, "warning"))
        print_comment("Warning: %s", text_in(sheet, row, "warning"));
    /* The mark stays on the line, since a user may paste nothing else. */
    printf("%s%s\n", text_in(sheet, row, "line"),
           sheet->simulated ? "  # from simulated units" : "");
}

/* All that is not a line for the part file is a comment, so any of it can be pasted. */
static void print_lines(const Sheet *sheet)
{
    if (!has_suggestion(sheet))
        return;
    printf("# Suggested thresholds for %s. Replace the lines with the same keys in its\n"
           "# part file, and raise its version.\n",
           text_in(sheet, 0, "part"));
    if (sheet->simulated)
        puts("# SIMULATED results: these units say nothing about real modules.");
    print_comment("Method: %s. Each threshold aims to fail at most %g %% of good units.",
                  THRESHOLD_METHOD, 100 * THRESHOLD_FAIL_SHARE);
    for (guint row = 0; row < sheet->rows; row++) {
        const char *section = text_in(sheet, row, "section");
        if (row == 0 || !g_str_equal(section, text_in(sheet, row - 1, "section")))
            printf("\n# In [%s]:\n", section);
        putchar('\n');
        if (text_in(sheet, row, "line"))
            print_suggestion(sheet, row);
        else
            printf("# No %s. %s\n", text_in(sheet, row, "key"), text_in(sheet, row, "refusal"));
    }
    puts("\n# The contrast is recorded only as a lower bound, and the other thresholds in\n"
         "# [defects] have no readings. Keep those as they are.");
}

static CliStatus refuse_without_suggestion(const Sheet *sheet)
{
    if (has_suggestion(sheet))
        return CLI_OK;
    return cli_error(CLI_NO_VERDICT,
                     "too few good units of %s were photographed: %.0f, and %d are needed; inspect "
                     "more lots with the camera",
                     text_in(sheet, 0, "part"), number_in(sheet, 0, "units"), THRESHOLD_MIN_UNITS);
}

static CliStatus run(int argc, char **argv)
{
    const QueryCommand command = {.query = query_thresholds,
                                  .needs_part = true,
                                  .print = print_lines,
                                  .status = refuse_without_suggestion};
    return query_command_run(&command, argc, argv);
}

const CliCommand cli_cmd_thresholds = {
    .name = "thresholds",
    .group = GROUP_REPORTS,
    .summary = "Suggest a part's thresholds for the glass from its good units",
    .purpose = "Suggests the thresholds for uniformity, lines, mura and row loading from the good "
               "units on record, as lines to paste into the part file. It changes nothing.",
    .examples = {"oledqc thresholds --part QG-2864KSWEG01"},
    .run = run,
};
