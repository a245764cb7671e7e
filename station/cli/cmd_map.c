#include "station/cli/query.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    ACROSS = 64,
    LISTED = 10
};

/* A character is twice as tall as it is wide. */
static void draw(const Sheet *sheet, guint start, guint end, const Part *part)
{
    static const char shades[] = " .:+#";
    const int wide = (part->width + ACROSS - 1) / ACROSS, tall = 2 * wide;
    const int across = (part->width + wide - 1) / wide, down = (part->height + tall - 1) / tall;
    double heat[PART_MAX_HEIGHT][ACROSS] = {0}, most = 1;
    for (guint i = start; i < end; i++) {
        const double row = sheet_at(sheet, i, "row")->number,
                     col = sheet_at(sheet, i, "col")->number,
                     units = sheet_at(sheet, i, "units")->number;
        for (int cell = 0; cell < across * down; cell++) {
            const int y = cell / across, x = cell % across;
            if ((isnan(row) || (int)row / tall == y) && (isnan(col) || (int)col / wide == x))
                most = fmax(most, heat[y][x] += units);
        }
    }
    g_autofree char *edge = g_strnfill(across, '-');
    printf("A character is %d columns by %d rows; '.' is the fewest and '#' is %.0f.\n    +%s+\n",
           wide, tall, most, edge);
    for (int y = 0; y < down; y++) {
        printf("%3d |", y * tall);
        for (int x = 0; x < across; x++)
            putchar(shades[(int)ceil(4 * heat[y][x] / most)]);
        puts("|");
    }
    printf("    +%s+\n", edge);
}

static void list_worst(const Sheet *sheet, guint start, guint end)
{
    for (guint i = start; i < end && i < start + LISTED; i++) {
        const double row = sheet_at(sheet, i, "row")->number,
                     col = sheet_at(sheet, i, "col")->number;
        printf("%6.0f at", sheet_at(sheet, i, "units")->number);
        if (!isnan(row))
            printf(" row %.0f", row);
        if (!isnan(col))
            printf(" column %.0f", col);
        putchar('\n');
    }
    if (end > start + LISTED)
        printf("and %u more places; --csv lists them\n", end - start - LISTED);
}

static void print(const Sheet *sheet)
{
    for (guint start = 0, end = 0; start < sheet->rows; start = end) {
        const char *name = sheet_at(sheet, start, "part")->text;
        while (end < sheet->rows && strcmp(sheet_at(sheet, end, "part")->text, name) == 0)
            end++;
        Part part;
        printf("%s%s%s\n", start ? "\n" : "", name, sheet->simulated ? " (simulated)" : "");
        if (part_find(name, &part, NULL))
            draw(sheet, start, end, &part);
        list_worst(sheet, start, end);
    }
}

static CliStatus run(int argc, char **argv)
{
    return ask(&(Asking){.question = query_map, .print = print}, argc, argv);
}

const CliCommand cli_cmd_map = {"Where on the glass the defects fall", run};
