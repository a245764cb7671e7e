#include "station/ui/inspect/receipt_amend.h"

#include "station/ui/app.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/start_view.h"
#include "station/ui/jobs.h"
#include "station/ui/lot_format.h"
#include "station/ui/notice.h"
#include "station/ui/qa/qa_card.h"

/* The amendment that is being stored. Jobs read it, so it is written only while none runs. */
static struct {
    Lot lot;
    char part[PART_TEXT], supplier[RECORD_TEXT], operator_name[RECORD_TEXT];
    uint32_t quantity;
    bool new_supplier;
} pending;
static bool storing;

static bool store_amendment(const QaSignature *signer, QaRequest *unused G_GNUC_UNUSED,
                            GError **error)
{
    Lot lot = pending.lot;
    const Amendment changes = {
        .part = g_str_equal(pending.part, lot.part) ? NULL : pending.part,
        .supplier = g_str_equal(pending.supplier, lot.supplier) ? NULL : pending.supplier,
        .quantity = pending.quantity,
        .new_supplier = pending.new_supplier};
    return qa_amend(signer, &lot, &changes, error);
}

/* A lot that was being inspected is opened again, with its new plan. */
static void leave_form(void)
{
    start_view_show();
    if (pending.lot.status == LOT_OPEN && app_is_signed_in())
        lot_session_open(&(LotRequest){.delivery = pending.lot.delivery}, 0);
}

static bool store_as_operator(void *unused G_GNUC_UNUSED, GError **error)
{
    const QaSignature signer = {.store = app.job_store,
                                .name = pending.operator_name,
                                .reason = N_("the operator corrected it before the first test")};
    return store_amendment(&signer, NULL, error);
}

static void on_stored_as_operator(void *unused G_GNUC_UNUSED, const GError *error)
{
    storing = false;
    if (error) {
        notice_error(error->message);
        return;
    }
    notice_show(_("The receipt is amended."));
    leave_form();
}

static void ask_qa(void)
{
    g_autofree char *heading = lot_format_heading(&pending.lot);
    g_autofree char *subject = g_strdup_printf(_("%s. It changes to %u of %s from %s."), heading,
                                               pending.quantity, pending.part, pending.supplier);
    qa_card_ask(&(QaRequest){.title = _("Amend the receipt"),
                             .action = store_amendment,
                             .on_done = leave_form},
                subject);
}

static bool changes_nothing(const Lot *lot, const Amendment *amendment)
{
    return amendment->quantity == lot->quantity && g_str_equal(amendment->part, lot->part) &&
           g_str_equal(amendment->supplier, lot->supplier);
}

static bool operator_may_amend(const Lot *lot)
{
    return lot->origin == ORIGIN_STATION && lot->submission == 1 && app_is_signed_in();
}

void receipt_amend_start(const Lot *lot, const Amendment *amendment)
{
    if (storing)
        return;
    pending.lot = *lot;
    pending.quantity = amendment->quantity;
    pending.new_supplier = amendment->new_supplier;
    g_strlcpy(pending.part, amendment->part, sizeof pending.part);
    g_strlcpy(pending.supplier, amendment->supplier, sizeof pending.supplier);
    g_strlcpy(pending.operator_name, app.operator_name, sizeof pending.operator_name);
    if (changes_nothing(lot, amendment)) {
        leave_form();
    } else if (operator_may_amend(lot)) {
        storing = true;
        job_start(QUEUE_DATABASE, store_as_operator, on_stored_as_operator, NULL);
    } else {
        ask_qa();
    }
}
