#include "station/sim/fixture_bench.h"

#include <string.h>

bool fixture_bench_has_name(const char *name)
{
    return strcmp(name, "sim") == 0 || strcmp(name, "sim-avr") == 0;
}

static void stop_bench(void *bench)
{
    bench_process_stop(bench);
}

Fixture fixture_on_bench(BenchProcess *bench)
{
    Fixture fixture = fixture_on_line(bench_process_line(bench));
    fixture.link.transport.close = stop_bench;
    fixture.driver = &fixture_driver_bench;
    fixture.bench = bench;
    return fixture;
}

static bool raise_dtr(Fixture *fixture, const char *name G_GNUC_UNUSED, GError **error)
{
    g_autoptr(GBytes) answer = bench_process_ask(fixture->bench, "dtr", error);
    return answer != NULL;
}

static bool start_bench(Fixture *fixture, const char *name, const char *part, GError **error)
{
    BenchProcess *bench = bench_process_start((const char *const[]){name, part, NULL}, error);
    if (!bench)
        return false;
    *fixture = fixture_on_bench(bench);
    /* Opening a real port raises DTR too. */
    return raise_dtr(fixture, name, error);
}

static bool ask_referee(Fixture *fixture, GError **error)
{
    g_autoptr(GBytes) complaint = bench_process_ask(fixture->bench, "referee", error);
    if (!complaint)
        return false;
    if (g_bytes_get_size(complaint) > 0)
        return device_fail(error, "the bench's referee saw %s",
                           (const char *)g_bytes_get_data(complaint, NULL));
    return true;
}

const FixtureDriver fixture_driver_bench = {
    .connect = start_bench, .reset = raise_dtr, .ask_referee = ask_referee};
