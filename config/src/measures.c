#include "config/src/measures.h"

#include "config/src/language.h"

#include <glib.h>

const char *const mode_names[] = {
    [MODE_PUMP] = N_("pump"), [MODE_EXTERNAL] = N_("external"), [MODES] = NULL};

#define PUMP (1U << MODE_PUMP)
#define EXTERNAL (1U << MODE_EXTERNAL)

// clang-format off
const MeasureInfo measure_table[MEASURES] = {
    [MEASURE_IDD] = {
        .name = "idd", .unit = "A", .quantity = QUANTITY_CURRENT, .shown = {"\u00B5A", 1e6, 2},
        .modes = PUMP | EXTERNAL, .check = CHECK_ELECTRICAL, .defect = DEFECT_OVER_CURRENT,
        .tracks_current_change = true},
    [MEASURE_ICC] = {
        .name = "icc", .unit = "A", .quantity = QUANTITY_CURRENT, .shown = {"mA", 1e3, 2},
        .modes = EXTERNAL, .check = CHECK_ELECTRICAL, .defect = DEFECT_OVER_CURRENT,
        .tracks_current_change = true},
    [MEASURE_IBAT] = {
        .name = "ibat", .unit = "A", .quantity = QUANTITY_CURRENT, .shown = {"mA", 1e3, 2},
        .modes = PUMP, .check = CHECK_ELECTRICAL, .defect = DEFECT_OVER_CURRENT,
        .tracks_current_change = true},
    [MEASURE_IDD_SLEEP] = {
        .name = "idd_sleep", .unit = "A", .quantity = QUANTITY_CURRENT, .shown = {"\u00B5A", 1e6, 2},
        .modes = PUMP | EXTERNAL, .check = CHECK_ELECTRICAL, .defect = DEFECT_OVER_CURRENT},
    [MEASURE_ICC_SLEEP] = {
        .name = "icc_sleep", .unit = "A", .quantity = QUANTITY_CURRENT, .shown = {"\u00B5A", 1e6, 2},
        .modes = EXTERNAL, .check = CHECK_ELECTRICAL, .defect = DEFECT_OVER_CURRENT},
    [MEASURE_IBAT_SLEEP] = {
        .name = "ibat_sleep", .unit = "A", .quantity = QUANTITY_CURRENT, .shown = {"\u00B5A", 1e6, 2},
        .modes = PUMP, .check = CHECK_ELECTRICAL, .defect = DEFECT_OVER_CURRENT},
    [MEASURE_VCC_PUMP] = {
        .name = "vcc_pump", .unit = "V", .quantity = QUANTITY_VOLTAGE, .shown = {"V", 1, 2},
        .modes = PUMP, .check = CHECK_ELECTRICAL, .defect = DEFECT_VOLTAGE},
    [MEASURE_POWER] = {
        .name = "power", .unit = "W", .quantity = QUANTITY_POWER, .shown = {"mW", 1e3, 2},
        .modes = PUMP | EXTERNAL, .check = CHECK_ELECTRICAL, .defect = DEFECT_OVER_CURRENT},
    [MEASURE_LUMINANCE] = {
        .name = "luminance", .unit = "cd/m2", .quantity = QUANTITY_LUMINANCE,
        .shown = {"cd/m\u00B2", 1, 2},
        .modes = PUMP | EXTERNAL, .check = CHECK_LUMINANCE, .defect = DEFECT_LUMINANCE},
    [MEASURE_CIE_X] = {
        .name = "cie_x", .unit = "", .quantity = QUANTITY_CHROMATICITY, .shown = {"", 1, 4},
        .modes = PUMP | EXTERNAL, .check = CHECK_COLOUR, .defect = DEFECT_COLOUR},
    [MEASURE_CIE_Y] = {
        .name = "cie_y", .unit = "", .quantity = QUANTITY_CHROMATICITY, .shown = {"", 1, 4},
        .modes = PUMP | EXTERNAL, .check = CHECK_COLOUR, .defect = DEFECT_COLOUR},
    [MEASURE_VDD] = {
        .name = "vdd", .unit = "V", .quantity = QUANTITY_VOLTAGE, .shown = {"V", 1, 2},
        .check = CHECK_ELECTRICAL, .is_supply = true},
    [MEASURE_VBAT] = {
        .name = "vbat", .unit = "V", .quantity = QUANTITY_VOLTAGE, .shown = {"V", 1, 2},
        .check = CHECK_ELECTRICAL, .is_supply = true},
    [MEASURE_VCC] = {
        .name = "vcc", .unit = "V", .quantity = QUANTITY_VOLTAGE, .shown = {"V", 1, 2},
        .check = CHECK_ELECTRICAL, .is_supply = true},
    /* The limits of the next three are thresholds in [defects]. Their noise is our own choice: the
     * place of a module under the lens moves them by about that much. */
    [MEASURE_UNIFORMITY] = {
        .name = "uniformity", .unit = "", .quantity = QUANTITY_RATIO, .shown = {"%", 100, 1},
        .check = CHECK_PATTERNS, .defect = DEFECT_UN_UNIFORM, .is_of_glass = true, .noise = 0.01},
    [MEASURE_WORST_LINE] = {
        .name = "worst_line", .unit = "", .quantity = QUANTITY_RATIO, .shown = {"%", 100, 1},
        .check = CHECK_PATTERNS, .defect = DEFECT_UN_UNIFORM, .is_of_glass = true, .noise = 0.005},
    [MEASURE_WORST_MURA] = {
        .name = "worst_mura", .unit = "", .quantity = QUANTITY_RATIO, .shown = {"%", 100, 1},
        .check = CHECK_PATTERNS, .defect = DEFECT_UN_UNIFORM, .is_of_glass = true, .noise = 0.005},
    [MEASURE_SEMU] = {
        .name = "semu", .unit = "", .quantity = QUANTITY_RATIO, .shown = {"", 1, 2},
        .modes = PUMP | EXTERNAL, .check = CHECK_PATTERNS, .defect = DEFECT_UN_UNIFORM,
        .is_of_glass = true, .noise = 0.25},
    [MEASURE_ROW_LOADING] = {
        .name = "row_loading", .unit = "", .quantity = QUANTITY_RATIO, .shown = {"%", 100, 1},
        .modes = PUMP | EXTERNAL, .check = CHECK_PATTERNS, .defect = DEFECT_UN_UNIFORM,
        .is_of_glass = true, .noise = 0.01},
    /* One step of the light sensor halves the bound. */
    [MEASURE_CONTRAST] = {
        .name = "contrast", .unit = "", .quantity = QUANTITY_RATIO, .shown = {":1", 1, 0},
        .modes = PUMP | EXTERNAL, .check = CHECK_LUMINANCE, .defect = DEFECT_LUMINANCE,
        .is_of_glass = true, .is_lower_bound = true, .noise_share = 0.2},
};
// clang-format on

const char *const *measure_names(void)
{
    static const char *names[MEASURES + 1];
    static gsize filled;
    if (g_once_init_enter(&filled)) {
        for (int measure = 0; measure < MEASURES; measure++)
            names[measure] = measure_table[measure].name;
        g_once_init_leave(&filled, 1);
    }
    return names;
}

bool measure_is_supply(int measure)
{
    return measure >= 0 && measure < MEASURES && measure_table[measure].is_supply;
}

bool measure_is_of_glass(int measure)
{
    return measure >= 0 && measure < MEASURES && measure_table[measure].is_of_glass;
}
