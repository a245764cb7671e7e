/* Compares a tray's label with a delivery. */
#include "db/store/suppliers.h"
#include "station/ui/inspect/inspect.h"

#include <string.h>

static bool is_from(const char *name, const Lot *lot)
{
    char given[RECORD_TEXT], known[RECORD_TEXT];
    return *name && suppliers_find(station.lookup, name, given, NULL) && *given &&
           suppliers_find(station.lookup, lot->supplier, known, NULL) && strcmp(given, known) == 0;
}

bool tray_has_order(const Label *label, const Lot *lot)
{
    return *label->order && g_ascii_strcasecmp(label->order, lot->order) == 0;
}

static bool names_part(const Label *label, const Lot *lot)
{
    return g_ascii_strcasecmp(label->part, lot->part) == 0;
}

static bool names_supplier(const Label *label, const Lot *lot)
{
    return is_from(label->supplier, lot) || is_from(label->supplier_code, lot);
}

void tray_narrow(const Label *label, GArray *deliveries)
{
    static bool (*const fits[])(const Label *, const Lot *) = {names_part, names_supplier,
                                                               tray_has_order};
    for (size_t k = 0; k < G_N_ELEMENTS(fits); k++) {
        bool any = false;
        for (guint i = 0; i < deliveries->len && !any; i++)
            any = fits[k](label, &g_array_index(deliveries, Lot, i));
        for (guint i = deliveries->len; any && i-- > 0;) {
            if (!fits[k](label, &g_array_index(deliveries, Lot, i)))
                g_array_remove_index(deliveries, i);
        }
    }
}

static void warn(const char *doubt, const char *note)
{
    g_autofree char *warning = language_sentence(doubt);
    g_autofree char *both = g_strjoin(" ", warning, note, NULL);
    window_notice(g_strstrip(both));
    widget_tint("notice", "warning");
    window_sound(TONE_ATTENTION);
}

bool tray_admit(const Label *scanned, const Lot *lot, const char *usual, GError **error)
{
    Label label = *scanned;
    Lot first;
    /* Any of the supplier's names will do. */
    if (names_supplier(scanned, lot))
        g_strlcpy(label.supplier, lot->supplier, sizeof label.supplier);
    if (!store_get_lot(station.lookup, lot->delivery, 1, &first, error) ||
        !label_check(&label, lot, first.quantity, error))
        return false;
    g_autofree char *doubt = label_doubt(&label, lot);
    if (doubt || *label.written)
        warn(doubt ? doubt : "", label.note);
    else if (*label.lot || tray_has_order(&label, lot))
        window_notice(*label.note ? label.note : usual);
    return true;
}

/* Refuses a tray that fits another delivery better than the one under inspection. It sets `twin` to
 * the number of another waiting delivery that fits as well, if there is one. */
static bool is_of_this_delivery(const Label *label, int64_t *twin, GError **error)
{
    const Filter namesakes = {.lot = session.lot.code}, of_part = {.part = session.lot.part};
    if (!*label->lot && (!*label->order || tray_has_order(label, &session.lot)))
        return true;
    g_autoptr(GArray) deliveries =
        store_list_deliveries(station.lookup, *label->lot ? &namesakes : &of_part, error);
    if (!deliveries)
        return false;
    tray_narrow(label, deliveries);
    bool fits = deliveries->len == 0;
    for (guint i = 0; i < deliveries->len; i++) {
        const Lot *other = &g_array_index(deliveries, Lot, i);
        if (other->delivery == session.lot.delivery)
            fits = true;
        else if (*label->lot && lot_is_waiting(other))
            *twin = other->delivery;
    }
    g_autofree char *words = fits ? NULL : lot_describe(&g_array_index(deliveries, Lot, 0));
    return fits || input_error(error, _("this tray is of %s, not of delivery %lld; take it away"),
                               words, (long long)session.lot.delivery);
}

void tray_check(const Label *label)
{
    g_autoptr(GError) error = NULL;
    int64_t twin = 0;
    const bool belongs =
        tray_admit(label, &session.lot, _("This tray belongs to the lot."), &error) &&
        is_of_this_delivery(label, &twin, &error);
    /* A barcode with neither the lot's code nor its order clears no tray. */
    if (belongs && !*label->lot && !tray_has_order(label, &session.lot))
        return;
    if (belongs && twin) {
        g_autofree char *doubt = g_strdup_printf(
            _("delivery %lld has the same label; make sure that this tray is of delivery %lld"),
            (long long)twin, (long long)session.lot.delivery);
        warn(doubt, label->note);
    }
    tray_set_wrong(belongs ? NULL : error->message);
}

void tray_set_wrong(const char *cause)
{
    g_autofree char *sentence = cause ? language_sentence(cause) : NULL;
    g_autofree char *text =
        cause ? g_strjoin(" ", sentence,
                          _("Scan the right tray or press Esc; F10 leaves this lot."), NULL)
              : NULL;
    const bool cleared = session.wrong_tray && !cause;
    session.wrong_tray = cause != NULL;
    widget_say("tray_trouble", text);
    if (cause) {
        window_notice(NULL);
        window_sound(TONE_BAD);
    }
    if (cleared && !session.testing && !session.tries)
        banner_rest();
    lot_view_refresh();
}
