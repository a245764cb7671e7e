#include "config/src/defects.h"

#include "config/src/language.h"

#include <glib.h>

const char *const check_names[] = {
    [CHECK_PATTERNS] = N_("patterns"),     [CHECK_LUMINANCE] = N_("luminance"),
    [CHECK_COLOUR] = N_("colour"),         [CHECK_COSMETIC] = N_("cosmetic"),
    [CHECK_ELECTRICAL] = N_("electrical"), [CHECKS] = NULL};

// clang-format off
const DefectInfo defect_table[DEFECT_KINDS] = {
    [DEFECT_NO_DISPLAY] = {
        .name = N_("no-display"), .check = CHECK_ELECTRICAL, .visible = true, .depends_on_bus = true,
        .threshold_key = "no_display_below",
        .threshold_sentence = "The station takes a load below %s of the typical one for that."},
    [DEFECT_MISSING_LINE] = {
        .name = N_("missing-line"), .check = CHECK_PATTERNS, .visible = true},
    [DEFECT_PIXEL_SHORT] = {
        .name = N_("pixel-short"), .check = CHECK_PATTERNS, .visible = true},
    [DEFECT_DARKER_PIXEL] = {
        .name = N_("darker-pixel"), .check = CHECK_PATTERNS, .visible = true,
        .threshold_key = "darker_below",
        .threshold_sentence = "The station takes less than %s of the light around it for that."},
    [DEFECT_WRONG_DISPLAY] = {
        .name = N_("wrong-display"), .check = CHECK_PATTERNS, .visible = true,
        .depends_on_bus = true},
    [DEFECT_UN_UNIFORM] = {
        .name = N_("un-uniform"), .check = CHECK_PATTERNS, .visible = true,
        .threshold_key = "uniform_from",
        .threshold_sentence = "The station takes an area below %s of the brightest for that."},
    [DEFECT_SPOT] = {
        .name = N_("spot"), .check = CHECK_PATTERNS, .visible = true,
        .threshold_key = "spot", .threshold_sentence = "Rule: %s."},
    [DEFECT_FLICKER] = {
        .name = N_("flicker"), .check = CHECK_PATTERNS, .visible = true,
        .threshold_key = "flicker_above",
        .threshold_sentence = "The station takes a dip of more than %s for that."},
    [DEFECT_COLOUR] = {
        .name = N_("colour"), .check = CHECK_PATTERNS, .visible = true},
    [DEFECT_LUMINANCE] = {
        .name = N_("luminance"), .check = CHECK_LUMINANCE},
    [DEFECT_OVER_CURRENT] = {
        .name = N_("over-current"), .check = CHECK_ELECTRICAL, .survives_bad_contact = true},
    [DEFECT_VOLTAGE] = {
        .name = N_("voltage"), .check = CHECK_ELECTRICAL},
    [DEFECT_COSMETIC] = {
        .name = N_("cosmetic"), .check = CHECK_COSMETIC},
    [DEFECT_PIN] = {
        .name = N_("signal-pin"), .check = CHECK_ELECTRICAL},
    [DEFECT_MEMORY] = {
        .name = N_("memory"), .check = CHECK_ELECTRICAL},
};
// clang-format on

const char *const *defect_names(void)
{
    static const char *names[DEFECT_KINDS + 1];
    static gsize filled;
    if (g_once_init_enter(&filled)) {
        for (int kind = 0; kind < DEFECT_KINDS; kind++)
            names[kind] = defect_table[kind].name;
        g_once_init_leave(&filled, 1);
    }
    return names;
}

uint32_t defect_visible_kinds(void)
{
    uint32_t kinds = 0;
    for (int kind = 0; kind < DEFECT_KINDS; kind++)
        kinds |= (uint32_t)defect_table[kind].visible << kind;
    return kinds;
}
