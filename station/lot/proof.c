#include "station/lot/proof.h"

#include "config/src/language.h"

#define BIT(place) (1U << (place))

/* Returns the check that found a defect. That is the usual check of its kind, unless a reading
 * outside its limits found it or, without a camera, the current of a line did. */
static Check check_that_found(const Finding *finding, const Unit *attempt)
{
    if (finding->source == FOUND_BY_READING)
        return measure_table[finding->measure].check;
    if (finding->source == FOUND_BY_CURRENT && !attempt->photographed)
        return CHECK_ELECTRICAL;
    return defect_table[finding->kind].check;
}

void proof_add(Proof *proof, const Unit *attempt)
{
    const Findings *findings = &attempt->findings;
    for (const Finding *finding = findings->at; finding < findings->at + findings->count;
         finding++) {
        if (finding->severity == CLASS_ACCEPTABLE || finding->attempt != 0)
            continue;
        const Check check = check_that_found(finding, attempt);
        proof->checks |= BIT(check);
        if (check == CHECK_PATTERNS && attempt->photographed)
            proof->camera = true;
        if (finding->kind == DEFECT_PIN || finding->kind == DEFECT_MEMORY)
            proof->pins = true;
        if (defect_table[finding->kind].depends_on_bus)
            proof->buses |= BIT(attempt->bus);
    }
}

static bool add_submission(Store *store, const Lot *lot, Proof *proof, GError **error)
{
    g_autoptr(GArray) failed = store_failed_samples(store, lot, error);
    for (guint i = 0; failed && i < failed->len; i++) {
        g_autoptr(GArray) attempts =
            store_list_units(store, lot, g_array_index(failed, uint32_t, i), false, error);
        if (!attempts)
            return false;
        for (guint k = 0; k < attempts->len; k++) {
            if (!g_array_index(attempts, Unit, k).voided)
                proof_add(proof, &g_array_index(attempts, Unit, k));
        }
    }
    return failed != NULL;
}

bool proof_for_submission(Store *store, const Lot *lot, Proof *proof, GError **error)
{
    *proof = (Proof){0};
    for (uint32_t submission = 1; submission < lot->submission; submission++) {
        Lot earlier;
        if (!store_get_lot(store, lot->delivery, submission, &earlier, error) ||
            !add_submission(store, &earlier, proof, error))
            return false;
    }
    return true;
}

static char *name_lacking(const Proof *proof, uint32_t not_checked, bool photographed, WireBus bus)
{
    if (proof->camera && !photographed)
        return g_strdup(N_("the camera"));
    if (proof->checks & not_checked)
        return names_join(check_names, proof->checks & not_checked);
    if (proof->buses == 0 || (proof->buses & BIT(bus)))
        return NULL;
    g_autofree char *buses = names_join(bus_names, proof->buses);
    return g_strconcat(N_("the bus "), buses, NULL);
}

char *proof_missing_from_unit(const Proof *proof, const Unit *attempt)
{
    if (proof->pins && unit_lacks_pin_check(attempt))
        return g_strdup(N_("firmware that tests the pins"));
    return name_lacking(proof, attempt->not_checked, attempt->photographed, attempt->bus);
}

char *proof_missing_from_rig(const Proof *proof, Rig *rig)
{
    const uint32_t light_checks = BIT(CHECK_LUMINANCE) | BIT(CHECK_COLOUR);
    double per_count[3];
    const bool uncalibrated =
        (proof->checks & light_checks) && !rig_light_calibration(rig, per_count);
    return name_lacking(proof, uncalibrated ? light_checks : 0, rig->camera.shoot != NULL,
                        rig->bus);
}
