#include "reports/delivery/post.h"
#include "station/cli/print.h"

#include <string.h>

/* A row for each channel that has been tried or is set up, or one for the letter where none is. */
static void add_message(Sheet *sheet, const Message *message, uint32_t channels)
{
    const guint before = sheet->rows;
    for (int c = 0; c <= CHANNELS; c++) {
        const SendStatus none = {0}, *d = c < CHANNELS ? &message->deliveries[c] : &none;
        if (c < CHANNELS ? !d->tries && (*message->delivered || !(channels >> c & 1))
                         : sheet->rows > before)
            continue;
        char next[RECORD_TIME] = "";
        g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(MAX(d->next_s, d->hold_s));
        if (d->state == SEND_WAITING && d->next_s)
            record_time(time, next);
        sheet_add(sheet, NUMBER(message->id), TEXT(message->key), TEXT(message->created),
                  TEXT(message->lot), TEXT(message->subject), TEXT(channel_names[c]),
                  TEXT(send_state_names[d->state]), NUMBER(d->tries), TEXT(next), TEXT(d->answer));
    }
}

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {{"id", "Id", CELL_COUNT},
                                     {"key", NULL, CELL_TEXT},
                                     {"created", "Made", CELL_TEXT},
                                     {"lot", "Lot", CELL_TEXT},
                                     {"subject", NULL, CELL_TEXT},
                                     {"channel", "By", CELL_TEXT},
                                     {"state", "State", CELL_TEXT},
                                     {"tries", "Tries", CELL_COUNT},
                                     {"next_try", "Next", CELL_TEXT},
                                     {"answer", "Answer", CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    gboolean all = FALSE;
    const GOptionEntry own[] = {
        {"all", 0, 0, G_OPTION_ARG_NONE, &all, "The delivered ones too", NULL},
        G_OPTION_ENTRY_NULL};
    uint32_t id = 0;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, own, "[resend [ID]]", 2) ||
        !cli_count("the letter's id", argc > 2 ? argv[2] : NULL, 1, &id))
        return CLI_BAD_INPUT;
    if (argc > 1 && strcmp(argv[1], "resend") != 0)
        return cli_error(CLI_BAD_INPUT, "expected 'outbox', or 'outbox resend' with one letter's "
                                        "id or none for all that are parked");
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_own_store(&options, &error);
    g_autoptr(GArray) messages = store && (argc == 1 || outbox_resend(store, id, &error))
                                     ? outbox_list(store, G_MAXINT32, all ? G_MAXINT32 : 0, &error)
                                     : NULL;
    if (!messages)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < messages->len; i++)
        add_message(sheet, &g_array_index(messages, Message, i),
                    post_channels(&options.settings.to));
    print_sheet(sheet, &options);
    return CLI_OK;
}

const CliCommand cli_cmd_outbox = {"Show the undelivered reports, or have parked ones sent again",
                                   run};
