/* The dark-room contrast, as the bench's light sensor measures it. */
#include "station/unit/glass_contrast.h"
#include "station/unit/sequence.h"
#include "tests/support/direct.h"

#define GREY_PART "VGM256064A1B01"
#define WHITE_PART "QG-2864KSWEG01"
#define CHANNEL_Y 1
#define STEP 16

static void open_with_module(Rig *rig, const char *name, const char *faults)
{
    Part part;
    g_assert_true(part_find(name, &part, NULL));
    direct_open(rig, &part, DIRECT_HOST_BUILD);
    direct_load(1, faults);
}

/* Measures a module whose first reading of the black was off by `room_change` counts. */
static Contrast measure_after_change(const char *faults, double room_change)
{
    Rig rig;
    Unit unit = {0};
    double room[3], lit[3], black[3];
    open_with_module(&rig, GREY_PART, faults);
    Steps steps = steps_start(&rig, &unit);
    step_light(&steps, room);
    steps_light_up(&steps, steps_setup(&rig.part, MODE_EXTERNAL, rig.bus));
    step_light(&steps, lit);
    step_draw(&steps, PICTURE_ALL_OFF);
    step_light(&steps, black);
    const Contrast contrast =
        glass_contrast_measure(&steps, (ContrastCounts){.lit = lit[CHANNEL_Y],
                                                        .black = black[CHANNEL_Y] + room_change,
                                                        .room = room[CHANNEL_Y],
                                                        .step = STEP});
    steps_finish(&steps);
    g_assert_no_error(steps.failure);
    rig_clear(&rig);
    return contrast;
}

static void test_brighter_room_is_no_glow(void)
{
    g_assert_cmpfloat(measure_after_change("", 1000).at_least, >, 2000);
}

static void test_darker_room_hides_no_glow(void)
{
    g_assert_cmpfloat_with_epsilon(measure_after_change("contrast=100", -1000).likely, 100, 30);
}

static Reading contrast_in(const Unit *unit)
{
    for (uint32_t i = 0; i < unit->reading_count; i++) {
        if (unit->readings[i].measure == MEASURE_CONTRAST)
            return unit->readings[i];
    }
    g_error("the unit has no contrast: %s", unit->cause);
}

static void test_unit_is_judged_by_its_minimum(void)
{
    static const struct {
        const char *part, *faults;
        Verdict verdict;
        double least, most;
    } cases[] = {{GREY_PART, "", VERDICT_PASS, 2000, 4000},
                 {GREY_PART, "contrast=3000", VERDICT_PASS, 700, 3000},
                 {GREY_PART, "contrast=500", VERDICT_FAIL, 300, 650},
                 {WHITE_PART, "contrast=1000", VERDICT_PASS, 200, 1000},
                 {WHITE_PART, "contrast=100", VERDICT_FAIL, 70, 120}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s %s", cases[i].part, cases[i].faults);
        Rig rig;
        g_auto(Unit) unit;
        open_with_module(&rig, cases[i].part, cases[i].faults);
        sequence_run(&rig, &(Operator){0}, &unit);
        rig_clear(&rig);
        g_assert_cmpint(unit.verdict, ==, cases[i].verdict);
        g_assert_cmpfloat(contrast_in(&unit).value, >=, cases[i].least);
        g_assert_cmpfloat(contrast_in(&unit).value, <=, cases[i].most);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/contrast/brighter-room-is-no-glow", test_brighter_room_is_no_glow);
    g_test_add_func("/contrast/darker-room-hides-no-glow", test_darker_room_hides_no_glow);
    g_test_add_func("/contrast/unit-is-judged-by-its-minimum", test_unit_is_judged_by_its_minimum);
    return g_test_run();
}
