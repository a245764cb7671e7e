/* oledqc qa: manages the QA accounts of the window. */
#include "db/store/people.h"
#include "station/cli/print.h"
#include "station/cli/terminal.h"
#include "station/lot/qa_accounts.h"

#include <string.h>
#include <unistd.h>

typedef enum {
    ACCOUNTS_LIST,
    ACCOUNTS_ADD,
    ACCOUNTS_REMOVE
} AccountsAction;

static const char *const actions[] = {
    [ACCOUNTS_LIST] = "list", [ACCOUNTS_ADD] = "add", [ACCOUNTS_REMOVE] = "remove", NULL};

static CliStatus print_accounts(Store *store, const Options *options)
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

/* At a terminal the PIN is asked for twice. Returns a new string, or NULL if the two differ. */
static char *read_new_pin(void)
{
    g_autofree char *pin = terminal_read_secret("PIN: ");
    if (isatty(STDIN_FILENO)) {
        g_autofree char *again = terminal_read_secret("Again: ");
        if (strcmp(pin, again) != 0)
            return NULL;
    }
    return g_steal_pointer(&pin);
}

static CliStatus run(int argc, char **argv)
{
    g_auto(Options) options = {0};
    if (!options_parse(&options, WITH_DATABASE, &argc, &argv, NULL, "list | add NAME | remove NAME",
                       2))
        return CLI_BAD_INPUT;
    const int action = argc > 1 ? name_index(actions, argv[1]) : ACCOUNTS_LIST;
    if (argc != (action == ACCOUNTS_LIST ? 2 : 3))
        return cli_error(CLI_BAD_INPUT, "expected 'qa list', 'qa add NAME' or 'qa remove NAME'");
    const bool adding = action == ACCOUNTS_ADD;
    g_autofree char *pin = adding ? read_new_pin() : NULL;
    if (adding && !pin)
        return cli_error(CLI_BAD_INPUT, "the two PINs differ");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store =
        adding ? options_create_store(&options, &error) : options_station_store(&options, &error);
    if (!store)
        return cli_fail(error);
    if (action != ACCOUNTS_LIST && !qa_accounts_set(store, argv[2], pin, g_get_user_name(), &error))
        return cli_fail(error);
    return print_accounts(store, &options);
}

const CliCommand cli_cmd_qa = {
    .name = "qa",
    .group = GROUP_QA,
    .summary = "Manage who may act as QA in the window",
    .purpose = "'list' shows who may act as QA in the window. 'add' asks for a person's PIN and "
               "stores it, and 'remove' takes a person off the list.",
    .examples = {"oledqc qa list", "oledqc qa add 'Li Wei'"},
    .actions = actions,
    .run = run,
};
