/* The [rack], [chamber] and [gpio] entries of station.ini, and the table of chambers. */
#include "config/src/equipment.h"
#include "tests/support/run.h"

/* Reads "KEY VALUE" pairs of [chamber]. Returns what equipment_finish() says of them. */
static char *read_chamber(const char *keys, Equipment *equipment)
{
    g_auto(GStrv) words = g_strsplit(keys, " ", -1);
    *equipment = equipment_defaults();
    for (size_t i = 0; words[i]; i += 2) {
        g_autofree char *name = g_strconcat("[chamber] ", words[i], NULL);
        g_assert_cmpstr(equipment_take_entry(equipment, name, words[i + 1]), ==, NULL);
    }
    return equipment_finish(equipment, &(Wiring){0});
}

static void test_keys_that_do_not_fit_the_make(void)
{
    static const char *const cases[][2] = {
        {"kind f4 address port event 9", "an F4 has events 1 to 8"},
        {"kind f4 address port cascade yes", "need the kind f4t"},
        {"kind f4 address port run_output 2", "need the kind f4t"},
        {"kind f4t address host event 9 humidity_event 9", "the same key"},
        {"kind f4t", "needs an address with the kind f4 or f4t"},
        {"kind manual address port", "and none otherwise"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Equipment equipment;
        g_autofree char *refusal = read_chamber(cases[i][0], &equipment);
        assert_holds(refusal, cases[i][1]);
    }
}

static void test_make_gives_the_defaults(void)
{
    Equipment equipment;
    g_assert_cmpstr(read_chamber("kind f4 address port", &equipment), ==, NULL);
    g_assert_cmpint(equipment.chamber.baud, ==, 9600);
    g_assert_cmpstr(read_chamber("kind f4t address host", &equipment), ==, NULL);
    g_assert_cmpint(equipment.chamber.temperature_register, ==, 27586);
    g_assert_cmpint(equipment.chamber.humidity_register, ==, 28906);
}

static void test_key_before_the_kind_overrides_its_default(void)
{
    Equipment equipment;
    g_assert_cmpstr(read_chamber("temperature_register 0 kind f4t address host", &equipment), ==,
                    NULL);
    g_assert_cmpint(equipment.chamber.temperature_register, ==, 0);
}

static void test_every_make_has_a_whole_row(void)
{
    for (int kind = 0; kind < CHAMBER_KINDS; kind++) {
        const ChamberMake *make = &chamber_makes[kind];
        g_assert_nonnull(make->name);
        g_assert_nonnull(make->title);
        g_assert_cmpint(make->watlow != NULL, ==, make->driver == CHAMBER_DRIVER_WATLOW);
    }
}

static void test_empty_line_number_is_refused(void)
{
    g_autofree char *refusal = wiring_take_entry(&(Wiring){0}, "lid", "");
    assert_holds(refusal, "expected a line's number");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/equipment/keys-that-do-not-fit-the-make", test_keys_that_do_not_fit_the_make);
    g_test_add_func("/equipment/make-gives-the-defaults", test_make_gives_the_defaults);
    g_test_add_func("/equipment/key-before-the-kind-overrides-its-default",
                    test_key_before_the_kind_overrides_its_default);
    g_test_add_func("/equipment/every-make-has-a-whole-row", test_every_make_has_a_whole_row);
    g_test_add_func("/equipment/empty-line-number-is-refused", test_empty_line_number_is_refused);
    return g_test_run();
}
