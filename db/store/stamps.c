#include "db/store/stamps.h"

#include "db/sql/sql.h"

void stamp_lot(Store *store, int64_t lot_id)
{
    /* A restored file may have no lots. It then continues from the plant's stamp for this station,
     * which recovery has put into `fetched`. The mark with id 1 is the station's UUID. */
    static const char sql[] =
        "UPDATE lots"
        " SET stamp = 1 + coalesce("
        "   (SELECT max(stamp) FROM lots),"
        "   (SELECT stamp FROM fetched JOIN marks ON mark = station AND id = 1),"
        "   0)"
        " WHERE id = ? AND status <> 'pending'";
    sql_run(store, sql_query(store, sql, "l", lot_id));
}
