/* What code outside db/ includes to open a database and to work with its lots and units.
 *
 * Unless its comment says otherwise, each function of db/store makes one transaction. What it
 * reports as done is then synced to disk. Inside store_begin() it joins the caller's
 * transaction instead. */
#ifndef DB_STORE_H
#define DB_STORE_H

#include "db/sql/connection.h"
#include "db/sqlite/status.h"
#include "db/store/data_source.h"
#include "db/store/lookup.h"
#include "db/store/lot_reads.h"
#include "db/store/lot_writes.h"
#include "db/store/part_files.h"
#include "db/store/receipts.h"
#include "db/store/unit_reads.h"
#include "db/store/unit_writes.h"

/* Opens a station's file. A file of an older format is first backed up and migrated. With `create`,
 * a missing file and its folder are made. Without it, a missing file reads as an empty database and
 * is not made, and a postgresql:// URL opens the plant's database for reading.
 *
 * Returns a new store, which the caller closes, or NULL with `error` set. A file that belongs to
 * another program or to a newer release is refused, and is not changed. */
Store *store_open(const char *path, bool create, GError **error);

#endif
