#include "db/store/people.h"
#include "station/cli/print.h"
#include "station/cli/prompt.h"
#include "station/lot/qa_accounts.h"

#include <string.h>
#include <unistd.h>

static CliStatus show(Store *store, const Options *options)
{
    static const Column columns[] = {
        {"name", "Name", CELL_TEXT}, {"locked", "Locked", CELL_FLAG}, {0}};
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) people = store_list_people(store, &error);
    if (!people)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < people->len; i++) {
        const Person *person = &g_array_index(people, Person, i);
        sheet_add(sheet, TEXT(person->name),
                  NUMBER(person->locked_until_s > g_get_real_time() / G_USEC_PER_SEC));
    }
    print_sheet(sheet, options);
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "list | add NAME | remove NAME",
                       2))
        return CLI_BAD_INPUT;
    const bool adding = argc == 3 && strcmp(argv[1], "add") == 0,
               removing = argc == 3 && strcmp(argv[1], "remove") == 0;
    if (!adding && !removing && !(argc == 2 && strcmp(argv[1], "list") == 0))
        return cli_error(CLI_BAD_INPUT, "expected 'qa list', 'qa add NAME' or 'qa remove NAME'");
    g_autofree char *pin = adding ? prompt_secret("PIN: ") : NULL;
    g_autofree char *again =
        adding && isatty(STDIN_FILENO) ? prompt_secret("Again: ") : g_strdup(pin);
    if (g_strcmp0(pin, again) != 0)
        return cli_error(CLI_BAD_INPUT, "the two PINs differ");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = adding ? store_open(settings_database(&options.settings), true, &error)
                                    : options_own_store(&options, &error);
    if (!store || (argc == 3 && !qa_accounts_set(store, argv[2], pin, g_get_user_name(), &error)))
        return cli_fail(error);
    return show(store, &options);
}

const CliCommand cli_cmd_qa = {"Who may act as QA in the window", run};
