#include "station/ui/inspect/tray_check.h"

#include "db/store/suppliers.h"
#include "station/ui/app.h"
#include "station/ui/inspect/banner.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/lot_view.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"

typedef bool (*LabelMatch)(const Label *label, const Lot *lot);

/* Returns whether `name` is the name or an alias of the lot's supplier. */
static bool is_supplier_of(const char *name, const Lot *lot)
{
    char of_name[RECORD_TEXT], of_lot[RECORD_TEXT];
    if (!*name || !suppliers_find(app.main_store, name, of_name, NULL) || !*of_name)
        return false;
    return suppliers_find(app.main_store, lot->supplier, of_lot, NULL) &&
           g_str_equal(of_name, of_lot);
}

bool tray_label_has_order(const Label *label, const Lot *lot)
{
    return *label->order && g_ascii_strcasecmp(label->order, lot->order) == 0;
}

static bool label_has_part(const Label *label, const Lot *lot)
{
    return g_ascii_strcasecmp(label->part, lot->part) == 0;
}

static bool label_has_supplier(const Label *label, const Lot *lot)
{
    return is_supplier_of(label->supplier, lot) || is_supplier_of(label->supplier_code, lot);
}

static bool any_matches(const Label *label, const GArray *deliveries, LabelMatch matches)
{
    for (guint i = 0; i < deliveries->len; i++) {
        if (matches(label, &g_array_index(deliveries, Lot, i)))
            return true;
    }
    return false;
}

static void keep_matches(const Label *label, GArray *deliveries, LabelMatch matches)
{
    if (!any_matches(label, deliveries, matches))
        return;
    for (guint i = deliveries->len; i-- > 0;) {
        if (!matches(label, &g_array_index(deliveries, Lot, i)))
            g_array_remove_index(deliveries, i);
    }
}

void tray_keep_best_matches(const Label *label, GArray *deliveries)
{
    keep_matches(label, deliveries, label_has_part);
    keep_matches(label, deliveries, label_has_supplier);
    keep_matches(label, deliveries, tray_label_has_order);
}

static void warn_about_label(const char *doubt, const Label *label)
{
    g_autofree char *sentence = language_sentence(doubt);
    g_autofree char *text = g_strjoin(" ", sentence, label->note, NULL);
    notice_warn(g_strstrip(text));
}

bool tray_check_label(const Label *label, const Lot *lot, const char *confirmation, GError **error)
{
    /* The label may use any alias of the supplier. */
    Label resolved = *label;
    if (label_has_supplier(label, lot))
        g_strlcpy(resolved.supplier, lot->supplier, sizeof resolved.supplier);
    Lot first_submission;
    if (!store_get_lot(app.main_store, lot->delivery, 1, &first_submission, error) ||
        !label_check(&resolved, lot, first_submission.quantity, error))
        return false;
    g_autofree char *doubt = label_doubt(&resolved, lot);
    if (doubt || *label->written)
        warn_about_label(doubt ? doubt : "", label);
    else if (*label->lot || tray_label_has_order(label, lot))
        notice_show(*label->note ? label->note : confirmation);
    return true;
}

/* Refuses a tray that fits another delivery better than the session's. If another waiting delivery
 * fits equally well, it sets `twin_delivery` to that one's number. */
static bool check_delivery(const Label *label, int64_t *twin_delivery, GError **error)
{
    if (!*label->lot && (!*label->order || tray_label_has_order(label, &session.lot)))
        return true;
    const Filter same_code = {.lot = session.lot.code}, same_part = {.part = session.lot.part};
    g_autoptr(GArray) deliveries =
        store_list_deliveries(app.main_store, *label->lot ? &same_code : &same_part, error);
    if (!deliveries)
        return false;
    tray_keep_best_matches(label, deliveries);
    bool fits = deliveries->len == 0;
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        if (other->delivery == session.lot.delivery)
            fits = true;
        else if (*label->lot && lot_is_waiting(other))
            *twin_delivery = other->delivery;
    }
    if (fits)
        return true;
    g_autofree char *description = lot_describe(&g_array_index(deliveries, Lot, 0));
    return input_error(error, _("this tray belongs to %s, not to delivery %lld; take it away"),
                       description, (long long)session.lot.delivery);
}

void tray_check_during_lot(const Label *label)
{
    g_autoptr(GError) error = NULL;
    int64_t twin_delivery = 0;
    if (!tray_check_label(label, &session.lot, _("This tray belongs to the lot."), &error) ||
        !check_delivery(label, &twin_delivery, &error)) {
        tray_check_block(error->message);
        return;
    }
    /* A barcode without the lot code and the order number does not prove that the tray is right. */
    if (!*label->lot && !tray_label_has_order(label, &session.lot))
        return;
    if (twin_delivery) {
        g_autofree char *doubt = g_strdup_printf(
            _("delivery %lld has the same label; check that this tray belongs to delivery %lld"),
            (long long)twin_delivery, (long long)session.lot.delivery);
        warn_about_label(doubt, label);
    }
    tray_check_unblock();
}

void tray_check_block(const char *cause)
{
    g_autofree char *sentence = language_sentence(cause);
    g_autofree char *text = g_strjoin(
        " ", sentence,
        _("To continue, scan the correct tray or press Esc. To leave this lot, press F10."), NULL);
    session.wrong_tray = true;
    widget_show_text("tray_error", text);
    notice_clear();
    notice_sound(TONE_BAD);
    lot_view_refresh();
}

void tray_check_unblock(void)
{
    const bool was_blocked = session.wrong_tray;
    session.wrong_tray = false;
    widget_show_text("tray_error", NULL);
    if (was_blocked && !session.testing && session.attempts_without_verdict == 0)
        banner_show_idle();
    lot_view_refresh();
}
