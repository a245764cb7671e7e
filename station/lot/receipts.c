#include "station/lot/receipts.h"

#include "db/model/supplier_names.h"

#include <string.h>

/* The lines of the text that identifies a row. */
enum {
    LINE_CODE,
    LINE_PART,
    LINE_SUPPLIER,
    LINE_DAY,
    LINE_ORDER,
    LINE_DELIVERY_NOTE,
    LINE_QUANTITY,
    LINES
};

/* How a row's day and papers compare with a delivery's own, and with those of its rows. */
typedef struct {
    bool other_papers, same_papers;
    bool claimed, claimed_for_other_day;
} Likeness;

/* Returns the lines up to the day as a new string. */
static char *stem_of(const Receipt *receipt)
{
    g_autofree char *code = lot_code_key(receipt->lot.code),
                    *name = supplier_key(receipt->supplier);
    return g_strjoin("\n", code, receipt->lot.part, name, receipt->lot.received, "", NULL);
}

static char *identify(const Receipt *receipt)
{
    const Lot *lot = &receipt->lot;
    g_autofree char *stem = stem_of(receipt);
    return g_strdup_printf("%s%s\n%s\n%u", stem, lot->order, lot->delivery_note, lot->quantity);
}

bool receipts_find_claimed(Store *store, const Receipt *receipt, Lot *old, GError **error)
{
    g_autofree char *stem = stem_of(receipt), *identity = identify(receipt);
    return store_find_receipt(store, stem, identity, old, error);
}

bool receipts_claim(Store *store, const Receipt *receipt, const Lot *lot, GError **error)
{
    g_autofree char *identity = identify(receipt);
    return store_add_receipt(store, lot, identity, error);
}

bool receipts_counts_agree(const Receipt *receipt, const Lot *old, GError **error)
{
    for (int c = 0; c < CLASSES && old->status != LOT_PENDING; c++) {
        if (receipt->counts[c] != NOWHERE &&
            (uint32_t)receipt->counts[c] != lot_class_count(old, c))
            return input_error(
                error,
                "lot %s is already on record, or elsewhere in this file, with %u %s; "
                "correct the row, or the record with 'oledqc lots correct'",
                old->code, lot_class_count(old, c), class_names[c]);
    }
    return true;
}

static void compare_number(const char *number, const char *other, Likeness *likeness)
{
    if (!*number || !*other)
        return;
    if (g_ascii_strcasecmp(number, other) == 0)
        likeness->same_papers = true;
    else
        likeness->other_papers = true;
}

static bool compare(Store *store, const Lot *lot, const Lot *other, Likeness *likeness,
                    GError **error)
{
    g_auto(GStrv) claims = store_list_receipts(store, other, error);
    *likeness = (Likeness){0};
    compare_number(lot->order, other->order, likeness);
    compare_number(lot->delivery_note, other->delivery_note, likeness);
    for (size_t i = 0; claims && claims[i]; i++) {
        g_auto(GStrv) lines = g_strsplit(claims[i], "\n", -1);
        if (g_strv_length(lines) != LINES)
            continue;
        likeness->claimed = true;
        likeness->claimed_for_other_day |= strcmp(lines[LINE_DAY], lot->received) != 0;
        compare_number(lot->order, lines[LINE_ORDER], likeness);
        compare_number(lot->delivery_note, lines[LINE_DELIVERY_NOTE], likeness);
    }
    return claims != NULL;
}

/* An earlier release took a row of any date for the lot that had been started at the station under
 * its code, and kept no note of that. Goods cannot have come after their verdict. */
static bool find_migrated(Store *store, const Receipt *receipt, Lot *old, GError **error)
{
    const Lot *lot = &receipt->lot;
    Lot other;
    Likeness likeness;
    char now[RECORD_TIME];
    if (!store_find_migrated(store, lot->code, &other, error))
        return false;
    record_now(now);
    const char *last_day = *other.closed ? other.closed : other.cancelled ? other.received : now;
    if (!other.id || other.origin != ORIGIN_STATION || strcmp(other.part, lot->part) != 0 ||
        g_ascii_strcasecmp(other.supplier, receipt->supplier) != 0 ||
        other.quantity != lot->quantity || strncmp(lot->received, last_day, RECORD_DAY) > 0 ||
        !receipts_counts_agree(receipt, &other, NULL))
        return true;
    if (!compare(store, lot, &other, &likeness, error))
        return false;
    if (!likeness.other_papers && !likeness.claimed_for_other_day)
        *old = other;
    return true;
}

/* Of several deliveries that fit, the quantity chooses first, then the papers, and then the lack of
 * a claim. */
static int rank_of(const Lot *lot, const Lot *other, const Likeness *likeness)
{
    if (likeness->other_papers || other->cancelled)
        return 0;
    return 1 + 4 * (other->quantity == lot->quantity) + 2 * likeness->same_papers +
           !likeness->claimed;
}

bool receipts_find_same(Store *store, const Receipt *receipt, Lot *old, GError **error)
{
    const Lot *lot = &receipt->lot;
    const Filter same = {lot->code,     lot->part,     receipt->supplier,
                         lot->received, lot->received, .submission = 1};
    g_autoptr(GArray) lots = store_list_lots(store, &same, error);
    int best = 0;
    *old = (Lot){0};
    if (!lots)
        return false;
    for (guint i = 0; i < lots->len; i++) {
        const Lot *other = &g_array_index(lots, Lot, i);
        Likeness likeness;
        if (!compare(store, lot, other, &likeness, error))
            return false;
        if (rank_of(lot, other, &likeness) > best) {
            best = rank_of(lot, other, &likeness);
            *old = *other;
        }
    }
    if (!old->id)
        return find_migrated(store, receipt, old, error);
    return old->quantity == lot->quantity ||
           input_error(error,
                       "lot %s is already on record, or elsewhere in this file, as %u of %s from "
                       "%s, received %s; correct the row, or if they are two deliveries, give "
                       "each its delivery note",
                       old->code, old->quantity, old->part, old->supplier, old->received);
}
