/* The options and output that the commands for photographs and pictures share. */
#ifndef STATION_CLI_PHOTOGRAPHS_H
#define STATION_CLI_PHOTOGRAPHS_H

#include "config/src/response.h"
#include "patterns/analysis.h"
#include "station/cli/arguments.h"

/* The option --evidence, for a char *. */
#define OPTION_EVIDENCE(folder)                                                                    \
    OPTION_FILE("evidence", folder, "DIR", "Write picture.png and map.png into this folder")

/* The option --response, for a char *. */
#define OPTION_RESPONSE(text)                                                                      \
    OPTION_TEXT("response", text, "RESPONSE",                                                      \
                "The camera's response: srgb, bt709, linear, 'gamma G' or a table")

/* Reads the value of --response. NULL gives the unknown response. Prints the cause and returns
 * false if the value is wrong. */
bool read_response_option(const char *text, Response *response);

/* Prints a line for each figure of the glass that analysis_run() measured. */
void print_glass(const Analysis *analysis);

/* Returns the figures of the glass from analysis_run() as a new JSON object, which the caller
 * releases. A figure that was not measured is null. */
json_t *json_of_glass(const Analysis *analysis);

/* Prints an analysis's findings and verdict. */
void print_analysis(const Part *part, const Analysis *analysis);

/* Returns an analysis's verdict, cause and findings as a new JSON object, which the caller
 * releases. */
json_t *json_of_analysis(const Analysis *analysis);

/* Writes `folder`/`stem`.png, and makes the folder if need be. Returns false with `error` set on
 * failure. */
bool write_png(const char *folder, const char *stem, GBytes *png, GError **error);

/* Writes picture.png into `folder`, and map.png if the analysis has a luminance map. `photos` has
 * one photograph for each Picture. Returns false with `error` set on failure. */
bool write_evidence(const Analysis *analysis, const Photo *photos, const char *folder,
                    GError **error);

#endif
