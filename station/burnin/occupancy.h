/* What is in each of the rack's sockets, by the database. */
#ifndef STATION_BURNIN_OCCUPANCY_H
#define STATION_BURNIN_OCCUPANCY_H

#include "config/src/settings.h"
#include "db/store/store.h"
#include "reports/text/sheet.h"

/* A row for each socket, fixture by fixture. */
Sheet *occupancy_sheet(Store *store, const Settings *settings, GError **error);

#endif
