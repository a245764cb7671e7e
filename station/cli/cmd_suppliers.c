#include "db/model/supplier_names.h"
#include "db/store/suppliers.h"
#include "station/cli/options.h"
#include "station/lot/qa_actions.h"

#include <stdio.h>
#include <string.h>

/* Returns the other suppliers whose names are near that one's, as a new array. `words` has the
 * supplier_words() of each entry of `names`. */
static json_t *list_like(const GArray *names, const GPtrArray *words, guint supplier)
{
    json_t *like = json_array();
    const char *own = g_array_index(names, SupplierName, supplier).name, *last = own;
    for (guint i = 0; i < names->len; i++) {
        const char *other = g_array_index(names, SupplierName, i).supplier;
        if (strcmp(other, own) != 0 && strcmp(other, last) != 0 &&
            supplier_words_are_near(words->pdata[supplier], words->pdata[i]))
            json_array_append_new(like, json_string(last = other));
    }
    return like;
}

static json_t *describe(const GArray *names)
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
                                              aliases, "like", list_like(names, words, i)));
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
    json_auto_t *list = describe(names);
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
    enum {
        LIST,
        ADD,
        MERGE
    };
    static const char *const acts[] = {"list", "add", "merge", NULL};
    static const int operands[] = {[LIST] = 0, [ADD] = 1, [MERGE] = 2};
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE | WITH_SIGNATURE, &argc, &argv, NULL,
                       "[list | add NAME | merge OTHER-NAME SUPPLIER]", 3))
        return CLI_BAD_INPUT;
    const int act = argc > 1 ? cli_choose("the first word", argv[1], acts) : LIST;
    if (act < 0 || (act != LIST && !options_signed(&options)))
        return CLI_BAD_INPUT;
    if (MAX(argc, 2) != 2 + operands[act])
        return cli_error(CLI_BAD_INPUT, "add takes one name, and merge two; see --help");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = act == LIST
                                 ? options_store(&options, &error)
                                 : store_open(settings_database(&options.settings), true, &error);
    const QaSignature qa = {store, options.name, options.reason};
    if (!store || (act == ADD && !qa_add_supplier(&qa, argv[2], &error)) ||
        (act == MERGE && !qa_merge_suppliers(&qa, argv[2], argv[3], &error)))
        return cli_fail(error);
    return print_suppliers(store, options.json);
}

const CliCommand cli_cmd_suppliers = {"List suppliers; QA adds one, or merges two names", run};
