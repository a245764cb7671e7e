#include "station/cli/lots/named_lot.h"

#include "reports/records/json.h"
#include "station/cli/print.h"

Store *lots_open(const Options *options, const char *code, LotTest applies, Lot *lot,
                 GError **error)
{
    if (!code && !options->delivery) {
        input_error(error, "the lot's code is needed; see --help");
        return NULL;
    }
    guint64 submission = 0;
    if (options->submission &&
        !g_ascii_string_to_unsigned(options->submission, 10, 1, INT32_MAX, &submission, NULL)) {
        input_error(error, "--submission must be a whole number from 1");
        return NULL;
    }
    const Filter filter = {
        .lot = code, .submission = (uint32_t)submission, .delivery = options->delivery};
    g_autoptr(Store) store = options_store(options, error);
    if (!store || !store_require_lot_for(store, &filter, applies, lot, error))
        return NULL;
    return g_steal_pointer(&store);
}

void lots_print(const Lot *lot, const Options *options)
{
    if (options->json)
        cli_print_json(json_of_lot(lot));
    else
        print_lot(lot);
}
