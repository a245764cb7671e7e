#include "station/devices/chamber/chamber.h"

static bool bench_read(void *bench, Air *air, GError **error)
{
    g_auto(GStrv) lines = rack_bench_ask(bench, error, "chamber");
    if (lines)
        *air = (Air){g_ascii_strtod(lines[0], NULL), g_ascii_strtod(lines[1], NULL)};
    return lines != NULL;
}

static bool bench_set(void *bench, Air air, bool running G_GNUC_UNUSED, GError **error)
{
    g_auto(GStrv) lines = rack_bench_ask(bench, error, "set\n%g\n%g", air.celsius, air.humidity);
    return lines != NULL;
}

Chamber chamber_of(const ChamberSettings *settings, RackBench *bench)
{
    if (bench)
        return (Chamber){settings->kind == CHAMBER_MANUAL ? NULL : bench_read, bench_set, NULL,
                         bench, true};
    return settings->address ? chamber_of_watlow(settings)
                             : (Chamber){.holds_humidity = settings->humidity};
}

void chamber_close(Chamber *chamber)
{
    if (chamber->close)
        chamber->close(chamber->device);
    *chamber = (Chamber){0};
}
