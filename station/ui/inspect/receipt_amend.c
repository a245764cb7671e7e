/* Stores what the receipt form has corrected in a lot that has had no test. An operator may correct
 * what was typed at the station. An imported receipt, or a later submission, needs QA. */
#include "station/ui/inspect/inspect.h"
#include "station/ui/lot_format.h"
#include "station/ui/qa/qa_views.h"

#include <string.h>

typedef struct {
    Lot lot;
    char part[PART_TEXT], supplier[RECORD_TEXT], name[RECORD_TEXT];
    uint32_t quantity;
    bool new_supplier;
} Correction;

/* It is written only while no job of this file is under way. */
static Correction correction;
static bool storing;

static bool amend(const QaSignature *signer, Request *unused G_GNUC_UNUSED, GError **error)
{
    Lot lot = correction.lot;
    const Amendment amendment = {
        strcmp(correction.part, lot.part) != 0 ? correction.part : NULL,
        strcmp(correction.supplier, lot.supplier) != 0 ? correction.supplier : NULL,
        correction.quantity, correction.new_supplier};
    return qa_amend(signer, &lot, &amendment, error);
}

/* A lot that was under inspection goes on, with its new plan. */
static void go_on(void)
{
    start_view_show();
    if (correction.lot.status == LOT_OPEN && *station.operator_name)
        lot_session_open(&(LotRequest){.delivery = correction.lot.delivery}, 0);
}

static bool amend_as_operator(void *unused G_GNUC_UNUSED, GError **error)
{
    return amend(&(QaSignature){station.desk, correction.name,
                                N_("the operator corrected it before the first test")},
                 NULL, error);
}

static void amended(void *unused G_GNUC_UNUSED, const GError *error)
{
    storing = false;
    if (error) {
        window_refuse(error->message);
        return;
    }
    window_notice(_("The receipt is amended."));
    go_on();
}

void amending_start(const Lot *lot, const Amendment *amendment)
{
    if (storing)
        return;
    correction = (Correction){*lot, .quantity = amendment->quantity,
                              .new_supplier = amendment->new_supplier};
    g_strlcpy(correction.part, amendment->part, sizeof correction.part);
    g_strlcpy(correction.supplier, amendment->supplier, sizeof correction.supplier);
    g_strlcpy(correction.name, station.operator_name, sizeof correction.name);
    if (correction.quantity == lot->quantity && strcmp(correction.part, lot->part) == 0 &&
        strcmp(correction.supplier, lot->supplier) == 0) {
        go_on();
    } else if (lot->origin == ORIGIN_STATION && lot->submission == 1 && *correction.name) {
        storing = true;
        job_run(LANE_DESK, amend_as_operator, amended, NULL);
    } else {
        g_autofree char *heading = lot_format_heading(lot);
        g_autofree char *subject =
            g_strdup_printf(_("%s. It becomes %u of %s from %s."), heading, correction.quantity,
                            correction.part, correction.supplier);
        qa_card_ask(&(Request){_("Amend the receipt"), .act = amend, .after = go_on}, subject);
    }
}
