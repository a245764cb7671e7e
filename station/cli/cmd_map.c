/* oledqc map: draws where on the glass the defects are. */
#include "station/cli/query.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A map of this width fits a terminal of 80 columns. */
#define MAP_COLUMNS 64
/* The number of places that are listed below a map. */
#define MAX_LISTED 10

/* Draws the rows from `start` to before `end`. A character is twice as tall as it is wide. A defect
 * with no row or no column is a whole line, and shades every cell that it crosses. */
static void draw_map(const Sheet *sheet, guint start, guint end, const Part *part)
{
    static const char shades[] = " .:+#";
    const int cell_width = (part->width + MAP_COLUMNS - 1) / MAP_COLUMNS,
              cell_height = 2 * cell_width;
    const int across = (part->width + cell_width - 1) / cell_width,
              down = (part->height + cell_height - 1) / cell_height;
    double heat[PART_MAX_HEIGHT][MAP_COLUMNS] = {0}, max_heat = 1;
    for (guint i = start; i < end; i++) {
        const double row = sheet_at(sheet, i, "row")->number,
                     col = sheet_at(sheet, i, "col")->number,
                     units = sheet_at(sheet, i, "units")->number;
        for (int cell = 0; cell < across * down; cell++) {
            const int y = cell / across, x = cell % across;
            if ((isnan(row) || (int)row / cell_height == y) &&
                (isnan(col) || (int)col / cell_width == x)) {
                heat[y][x] += units;
                max_heat = fmax(max_heat, heat[y][x]);
            }
        }
    }
    g_autofree char *edge = g_strnfill(across, '-');
    printf("A character is %d columns by %d rows; '.' is the fewest and '#' is %.0f.\n    +%s+\n",
           cell_width, cell_height, max_heat, edge);
    for (int y = 0; y < down; y++) {
        printf("%3d |", y * cell_height);
        for (int x = 0; x < across; x++)
            putchar(shades[(int)ceil(4 * heat[y][x] / max_heat)]);
        puts("|");
    }
    printf("    +%s+\n", edge);
}

static void list_worst(const Sheet *sheet, guint start, guint end)
{
    for (guint i = start; i < end && i < start + MAX_LISTED; i++) {
        const double row = sheet_at(sheet, i, "row")->number,
                     col = sheet_at(sheet, i, "col")->number;
        printf("%6.0f at", sheet_at(sheet, i, "units")->number);
        if (!isnan(row))
            printf(" row %.0f", row);
        if (!isnan(col))
            printf(" column %.0f", col);
        putchar('\n');
    }
    if (end > start + MAX_LISTED)
        printf("and %u more places; --csv lists them\n", end - start - MAX_LISTED);
}

static void print_maps(const Sheet *sheet)
{
    for (guint start = 0, end = 0; start < sheet->rows; start = end) {
        const char *name = sheet_at(sheet, start, "part")->text;
        while (end < sheet->rows && strcmp(sheet_at(sheet, end, "part")->text, name) == 0)
            end++;
        Part part;
        printf("%s%s%s\n", start ? "\n" : "", name, sheet->simulated ? " (simulated)" : "");
        if (part_find(name, &part, NULL))
            draw_map(sheet, start, end, &part);
        list_worst(sheet, start, end);
    }
}

static CliStatus run(int argc, char **argv)
{
    return query_command_run(&(QueryCommand){.query = query_map, .print = print_maps}, argc, argv);
}

const CliCommand cli_cmd_map = {
    .name = "map",
    .group = GROUP_REPORTS,
    .summary = "Show where on the glass the defects are",
    .purpose = "Draws a map of each part's glass, shaded by the number of units with a defect "
               "there, and lists the worst places.",
    .examples = {"oledqc map --part QG-2864KSWEG01"},
    .run = run,
};
