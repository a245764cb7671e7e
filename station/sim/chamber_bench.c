#include "station/sim/chamber_bench.h"

#include "station/sim/rack_bench.h"

static bool read_air(void *bench, Air *air, GError **error)
{
    g_auto(GStrv) lines = rack_bench_ask(bench, error, "chamber");
    if (!lines)
        return false;
    *air = (Air){.celsius = g_ascii_strtod(lines[0], NULL),
                 .humidity = g_ascii_strtod(lines[1], NULL)};
    return true;
}

static bool set_air(void *bench, Air air, bool running G_GNUC_UNUSED, GError **error)
{
    g_auto(GStrv) lines = rack_bench_ask(bench, error, "set\n%g\n%g", air.celsius, air.humidity);
    return lines != NULL;
}

Chamber chamber_driver_bench(const ChamberSettings *settings, RackBench *bench)
{
    return (Chamber){.read = settings->kind == CHAMBER_MANUAL ? NULL : read_air,
                     .set = set_air,
                     .device = bench,
                     .holds_humidity = true};
}
