#include "station/cli/hints.h"
#include "station/cli/lots/lots.h"
#include "station/lot/import.h"

#include <stdio.h>

CliStatus lots_import(int argc, char **argv)
{
    g_auto(Options) options = {0};
    g_auto(HintOptions) hint_options = {0};
    GOptionEntry own[HINT_ENTRIES + 2] = {0};
    gboolean new_suppliers = FALSE;
    TableHints hints;
    hints_entries(&hint_options, own);
    own[HINT_ENTRIES] = lots_new_supplier_entry(&new_suppliers);
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, own, "FILE", 1) ||
        !hints_read(&hint_options, &hints))
        return CLI_BAD_INPUT;
    if (argc < 2)
        return cli_error(CLI_BAD_INPUT, "the file is needed; see --help");
    g_autoptr(GError) error = NULL;
    g_auto(Import) import = {0};
    g_autoptr(Store) store = import_read(argv[1], &hints, &import, &error)
                                 ? store_open(settings_database(&options.settings), true, &error)
                                 : NULL;
    import.new_suppliers = new_suppliers;
    if (!store || !import_store(&import, store, settings_operator(&options.settings), &error))
        return cli_error(cli_status_of(error), "%s. Nothing was imported.", error->message);
    const char *ignored = import.table->ignored->str;
    if (options.json) {
        cli_print_json(json_pack("{si si si si si ss ss}", "added",
                                 import.receipts + import.accepted + import.rejected, "receipts",
                                 import.receipts, "accepted", import.accepted, "rejected",
                                 import.rejected, "known", import.known, "encoding",
                                 import.table->hints.encoding, "ignored_columns", ignored));
        return CLI_OK;
    }
    printf("Receipts added: %u\nPast inspections added: %u accepted, %u rejected\nAlready on "
           "record: %u\n",
           import.receipts, import.accepted, import.rejected, import.known);
    if (!g_str_has_prefix(import.table->hints.encoding, "UTF"))
        printf("Read as %s\n", import.table->hints.encoding);
    if (*ignored)
        printf("Columns not read: %s\n", ignored);
    return CLI_OK;
}
