#include "station/cli/cli.h"
#include "station/core/electrical.h"
#include "station/core/floor.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static json_t *number(double value)
{
    return isnan(value) ? json_null() : json_real(value);
}

static json_t *list_defects(const Electrical *result)
{
    static const char *const kinds[] = {"over-current", "voltage", "no-display"};
    const bool found[] = {result->over_current, result->bad_voltage, result->no_display};
    json_t *list = json_array();
    for (size_t i = 0; i < G_N_ELEMENTS(kinds) && !result->retest; i++) {
        if (found[i])
            json_array_append_new(list, json_pack("{ss ss}", "kind", kinds[i], "class", "major"));
    }
    return list;
}

static json_t *list_readings(const Electrical *result)
{
    json_t *list = json_array();
    for (size_t i = 0; i < result->reading_count; i++) {
        const Reading *r = &result->readings[i];
        json_array_append_new(
            list, json_pack("{ss ss sf ss so so ss}", "name", measure_names[r->measure], "mode",
                            mode_names[r->mode], "value", r->value, "unit",
                            measure_units[r->measure], "min", number(r->limit.min), "max",
                            number(r->limit.max), "verdict", r->failed ? "fail" : "pass"));
    }
    return list;
}

static void print_reading(const Reading *r)
{
    const char *unit = measure_units[r->measure];
    const int step = r->measure == MEASURE_VCC_PUMP ? 0 : 1 + (r->value < 1e-3);
    const double scale = pow(1e3, step);
    printf("%-9s %-10s %9.3f %c%s", mode_names[r->mode], measure_names[r->measure],
           r->value * scale, " mu"[step], unit);
    if (!isnan(r->limit.min))
        printf("  min %g", r->limit.min * scale);
    if (!isnan(r->limit.max))
        printf("  max %g", r->limit.max * scale);
    puts(r->failed ? "  FAIL" : "");
}

static CliStatus show(const Part *part, WireBus bus, const Fixture *fixture,
                      const Electrical *result, bool as_json)
{
    json_auto_t *defects = list_defects(result);
    const bool failed = json_array_size(defects) > 0;
    const char *verdict = result->retest ? "retest" : failed ? "fail" : "pass";
    if (as_json) {
        cli_print_json(json_pack(
            "{ss ss ss ss? sO so s[sss] sb ss sI sf so?}", "part", part->name, "part_version",
            part->version, "verdict", verdict, "cause", *result->cause ? result->cause : NULL,
            "defects", defects, "measurements", list_readings(result), "not_checked", "patterns",
            "luminance", "colour", "simulated", fixture->bench != NULL, "firmware",
            fixture->firmware, "fixture_ms", (json_int_t)result->fixture_ms, "floor_ms",
            floor_ms(part, bus), "room",
            result->room_known ? json_pack("{sf sf}", "celsius", result->room_celsius, "humidity",
                                           result->room_humidity)
                               : NULL));
    } else {
        for (size_t i = 0; i < result->reading_count; i++)
            print_reading(&result->readings[i]);
        for (size_t i = 0; i < json_array_size(defects); i++)
            printf("Major defect: %s\n",
                   json_string_value(json_object_get(json_array_get(defects, i), "kind")));
        if (result->room_known)
            printf("Room: %.1f C, %.0f %% RH\n", result->room_celsius, 100 * result->room_humidity);
        printf("Not checked: patterns, luminance, colour\n%s%s: %s%s%s\n", part->name,
               fixture->bench ? " (simulated)" : "", verdict, *result->cause ? ": " : "",
               result->cause);
    }
    return result->retest ? CLI_NO_VERDICT : failed ? CLI_FAIL : CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    g_autofree char *name = NULL, *device = NULL, *bus_name = NULL, *camera = NULL;
    g_auto(GStrv) faults = NULL;
    gboolean as_json = FALSE;
    const GOptionEntry options[] = {
        {"part", 0, 0, G_OPTION_ARG_STRING, &name, "The module", "PART"},
        {"fixture", 0, 0, G_OPTION_ARG_STRING, &device, "sim (default), sim-avr, auto or a path",
         "F"},
        {"bus", 0, 0, G_OPTION_ARG_STRING, &bus_name, "i2c, spi4, spi3, 8080 or 6800", "BUS"},
        {"camera", 0, 0, G_OPTION_ARG_STRING, &camera, "none: test without pictures", "none"},
        {"sim-fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &faults, "A fault for the bench", "FAULT"},
        {"json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Print JSON", NULL},
        G_OPTION_ENTRY_NULL,
    };
    if (!cli_parse(&argc, &argv, options, NULL, 0))
        return CLI_BAD_INPUT;
    g_autoptr(GError) error = NULL;
    Part part;
    if (!name || !part_find(name, &part, &error))
        return cli_error(CLI_BAD_INPUT, "%s", name ? error->message : "--part is needed");
    const int bus = bus_name ? name_index(bus_names, bus_name) : part.default_bus;
    if (bus < 0 || !(part.buses >> bus & 1))
        return cli_error(CLI_BAD_INPUT, "%s has no such bus; 'oledqc parts' lists its buses",
                         part.name);
    /* Nobody may take an electrical pass for a full one unawares. */
    if (g_strcmp0(camera, "none") != 0)
        return cli_error(
            CLI_BAD_INPUT,
            "this station has no camera; give --camera none for the electrical test alone");
    Fixture fixture;
    Electrical result = {.retest = true};
    if (fixture_open(&fixture, device ? device : "sim", part.name, (const char *const *)faults,
                     &error))
        electrical_test(&fixture, &part, bus, &result);
    else
        g_strlcpy(result.cause, error->message, sizeof result.cause);
    const CliStatus status = g_error_matches(error, DEVICE_ERROR, DEVICE_ERROR_INPUT)
                                 ? cli_error(CLI_BAD_INPUT, "%s", error->message)
                                 : show(&part, bus, &fixture, &result, as_json);
    fixture_close(&fixture);
    return status;
}

const CliCommand cli_cmd_test = {"Test one module's supplies against its part file", run};
