#include "station/lot/status.h"

#include "config/src/language.h"
#include "db/plant/plant.h"
#include "reports/delivery/queue.h"
#include "station/lot/holds.h"
#include "station/sampling/verdict.h"

bool lot_require_own_station(Store *store, const Lot *lot, GError **error)
{
    int32_t elsewhere = NOWHERE;
    if (lot->submission == 1 && !remote_standing(store, lot, &elsewhere, error))
        return false;
    if (elsewhere == NOWHERE)
        return true;
    g_autofree char *standing = g_utf8_strdown(_(standing_names[elsewhere]), -1);
    return input_error(error,
                       _("lot %s is %s at another station; it is dealt with there. If these goods "
                         "are another delivery, give --new-delivery"),
                       lot->code, standing);
}

bool lot_require_not_cancelled(const Lot *lot, GError **error)
{
    if (lot->cancelled)
        return input_error(error, _("lot %s is cancelled"), lot->code);
    return true;
}

bool lot_require_changeable(Store *store, const Lot *lot, GError **error)
{
    Lot next;
    if (!lot_require_not_cancelled(lot, error) ||
        !store_get_lot(store, lot->delivery, lot->submission + 1, &next, error))
        return false;
    if (next.id != 0)
        return input_error(error,
                           _("submission %u of lot %s can no longer change, since the next one's "
                             "quantity and pockets follow from it"),
                           lot->submission, lot->code);
    return true;
}

/* A corrected verdict keeps the time and the turn of the first one. */
static bool change_status(Store *store, Lot *lot, LotStatus status, const char *name,
                          const char *reason, GError **error)
{
    if (lot->status == LOT_OPEN)
        record_now(lot->closed);
    else if (status == LOT_OPEN)
        *lot->closed = '\0';
    if (lot->turn == 0)
        lot->turn = store_next_turn(store, lot->part, lot->supplier);
    lot->status = status;
    return store_set_status(store, lot, name, reason, error);
}

bool lot_update_status(Store *store, Lot *lot, bool stop, const char *name, const char *reason,
                       GError **error)
{
    Lot now = *lot;
    if (!store_reload_lot(store, &now, error))
        return false;
    /* A lot that was stopped early stays rejected for as long as its counts reject it. */
    const LotStatus status = lot_verdict(&now, stop || now.status == LOT_REJECTED);
    const bool changed = status != now.status, closed = status != LOT_OPEN;
    if (changed && !change_status(store, &now, status, name, reason, error))
        return false;
    if (changed || (closed && !stop)) {
        if (!holds_review(store, &now, changed && closed, name, error))
            return false;
        if (!store_reload_lot(store, &now, error) || !post_queue(store, &now, error))
            return false;
    }
    *lot = now;
    return true;
}
