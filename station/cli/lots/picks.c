/* oledqc lots picks: prints where a lot's samples lie. */
#include "station/cli/lots/commands.h"
#include "station/cli/lots/named_lot.h"
#include "station/cli/print.h"
#include "station/lot/positions.h"

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {
        {"sample", "Sample", CELL_COUNT}, {"box", "Box", CELL_COUNT},
        {"tray", "Tray", CELL_COUNT},     {"pocket", "Pocket", CELL_COUNT},
        {"position", NULL, CELL_COUNT},   {0}};
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_LOT | WITH_SUBMISSION | WITH_CSV, &argc, &argv, NULL, "LOT",
                       1))
        return CLI_BAD_INPUT;
    Lot lot;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = lots_open(&options, argc > 1 ? argv[1] : NULL, NULL, &lot, &error);
    if (!store)
        return cli_fail(error);
    if (lot.packing.box_trays == 0)
        return cli_error(CLI_BAD_INPUT, "lot %s has no drawn sample%s", lot.code,
                         lot.status == LOT_PENDING ? " yet; 'oledqc inspect --plan-only' draws it"
                                                   : "");
    g_autoptr(GArray) positions = lot_sample_positions(store, &lot, &error);
    if (!positions)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (uint32_t i = 0; i < lot_sample_size(&lot); i++) {
        const Place place = lot_place(&lot, g_array_index(positions, uint32_t, i));
        sheet_add(sheet, NUMBER(i + 1), NUMBER(place.box), NUMBER(place.tray), NUMBER(place.pocket),
                  NUMBER(place.position));
    }
    print_sheet(sheet, &options);
    return CLI_OK;
}

const CliCommand lots_picks_command = {
    .name = "picks",
    .summary = "List a lot's samples in picking order",
    .purpose = "Lists the box, tray and pocket of each module that was drawn for the lot's sample.",
    .examples = {"oledqc lots picks L1"},
    .run = run,
};
