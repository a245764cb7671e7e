/* oledqc suppliers: lists, adds and merges suppliers. */
#include "db/model/supplier_names.h"
#include "db/store/suppliers.h"
#include "station/cli/options.h"
#include "station/lot/qa_actions.h"
#include "station/lot/qa_suppliers.h"

#include <stdio.h>
#include <string.h>

typedef enum {
    SUPPLIERS_LIST,
    SUPPLIERS_ADD,
    SUPPLIERS_MERGE
} SuppliersAction;

static const char *const actions[] = {
    [SUPPLIERS_LIST] = "list", [SUPPLIERS_ADD] = "add", [SUPPLIERS_MERGE] = "merge", NULL};

/* Returns the other suppliers whose names are near that one's, as a new array. `words` has the
 * supplier_words() of each entry of `names`. */
static json_t *list_similar(const GArray *names, const GPtrArray *words, guint supplier)
{
    json_t *like = json_array();
    const char *own_name = g_array_index(names, SupplierName, supplier).name, *last = own_name;
    for (guint i = 0; i < names->len; i++) {
        const char *other = g_array_index(names, SupplierName, i).supplier;
        if (strcmp(other, own_name) != 0 && strcmp(other, last) != 0 &&
            supplier_words_are_near(words->pdata[supplier], words->pdata[i])) {
            json_array_append_new(like, json_string(other));
            last = other;
        }
    }
    return like;
}

/* In `names`, each supplier's own name comes first, and its other names follow. */
static json_t *json_of_suppliers(const GArray *names)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (guint i = 0; i < names->len; i++)
        g_ptr_array_add(words, supplier_words(g_array_index(names, SupplierName, i).name));
    json_t *list = json_array(), *aliases = NULL;
    for (guint i = 0; i < names->len; i++) {
        const SupplierName *entry = &g_array_index(names, SupplierName, i);
        if (strcmp(entry->name, entry->supplier) != 0) {
            json_array_append_new(aliases, json_string(entry->name));
            continue;
        }
        aliases = json_array();
        json_array_append_new(list, json_pack("{ss so so}", "supplier", entry->name, "aliases",
                                              aliases, "like", list_similar(names, words, i)));
    }
    return list;
}

static void print_names(const char *opening, const json_t *names)
{
    for (size_t i = 0; i < json_array_size(names); i++)
        printf("    %s %s\n", opening, json_string_value(json_array_get(names, i)));
}

static CliStatus print_suppliers(Store *store, bool as_json)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) names = suppliers_list(store, &error);
    if (!names)
        return cli_fail(error);
    json_auto_t *list = json_of_suppliers(names);
    if (as_json)
        cli_print_json(json_incref(list));
    for (size_t i = 0; !as_json && i < json_array_size(list); i++) {
        const json_t *supplier = json_array_get(list, i);
        puts(json_string_value(json_object_get(supplier, "supplier")));
        print_names("also", json_object_get(supplier, "aliases"));
        print_names("may be the same as", json_object_get(supplier, "like"));
    }
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    static const int name_counts[] = {
        [SUPPLIERS_LIST] = 0, [SUPPLIERS_ADD] = 1, [SUPPLIERS_MERGE] = 2};
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE | WITH_SIGNATURE, &argc, &argv, NULL,
                       "[list | add NAME | merge OTHER-NAME SUPPLIER]", 3))
        return CLI_BAD_INPUT;
    const int action = argc > 1 ? name_index(actions, argv[1]) : SUPPLIERS_LIST;
    if (action != SUPPLIERS_LIST && !options_require_signature(&options))
        return CLI_BAD_INPUT;
    if (MAX(argc, 2) != 2 + name_counts[action])
        return cli_error(CLI_BAD_INPUT, "add takes one name, and merge two; see --help");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = action == SUPPLIERS_LIST ? options_store(&options, &error)
                                                      : options_create_store(&options, &error);
    const QaSignature qa = {store, options.name, options.reason};
    if (!store || (action == SUPPLIERS_ADD && !qa_add_supplier(&qa, argv[2], &error)) ||
        (action == SUPPLIERS_MERGE && !qa_merge_suppliers(&qa, argv[2], argv[3], &error)))
        return cli_fail(error);
    return print_suppliers(store, options.json);
}

const CliCommand cli_cmd_suppliers = {
    .name = "suppliers",
    .group = GROUP_QA,
    .summary = "List suppliers, add one, or merge two names",
    .purpose =
        "'list' shows the suppliers, their other names, and names that look alike. QA can 'add' a "
        "supplier, or 'merge' another name into a supplier so that they share one history.",
    .examples = {"oledqc suppliers list",
                 "oledqc suppliers add Heltec --name 'Li Wei' --reason 'New source'"},
    .actions = actions,
    .run = run,
};
