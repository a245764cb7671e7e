/* oledqc outbox: lists undelivered reports, or has them sent again. */
#include "reports/delivery/post.h"
#include "station/cli/print.h"

static const char *const actions[] = {"resend", NULL};

static void add_row(Sheet *sheet, const Message *message, const char *channel,
                    const SendStatus *status)
{
    char next[RECORD_TIME] = "";
    if (status->state == SEND_WAITING && status->next_s) {
        g_autoptr(GDateTime) time =
            g_date_time_new_from_unix_utc(MAX(status->next_s, status->hold_s));
        record_time(time, next);
    }
    sheet_add(sheet, NUMBER(message->id), TEXT(message->key), TEXT(message->created),
              TEXT(message->lot), TEXT(message->subject), TEXT(channel),
              TEXT(send_state_names[status->state]), NUMBER(status->tries), TEXT(next),
              TEXT(status->answer));
}

/* Adds a row for each channel that has been tried or is still to be tried. A message that has no
 * such channel gets one row without a channel. `configured` has a bit for each channel that is
 * set. */
static void add_message(Sheet *sheet, const Message *message, uint32_t configured)
{
    const guint rows_before = sheet->rows;
    for (int channel = 0; channel < CHANNELS; channel++) {
        const SendStatus *status = &message->deliveries[channel];
        const bool due = !*message->delivered && (configured >> channel & 1);
        if (status->tries > 0 || due)
            add_row(sheet, message, channel_names[channel], status);
    }
    if (sheet->rows == rows_before)
        add_row(sheet, message, NULL, &(SendStatus){0});
}

static CliStatus run(int argc, char **argv)
{
    static const Column columns[] = {{"id", "Id", CELL_COUNT},
                                     {"key", NULL, CELL_TEXT},
                                     {"created", "Created (UTC)", CELL_TEXT},
                                     {"lot", "Lot", CELL_TEXT},
                                     {"subject", NULL, CELL_TEXT},
                                     {"channel", "By", CELL_TEXT},
                                     {"state", "State", CELL_TEXT},
                                     {"tries", "Tries", CELL_COUNT},
                                     {"next_try", "Next", CELL_TEXT},
                                     {"answer", "Last reply", CELL_TEXT},
                                     {0}};
    g_auto(Options) options = {0};
    gboolean all = FALSE;
    const GOptionEntry entries[] = {
        OPTION_FLAG("all", &all, "List the delivered reports too"),
        G_OPTION_ENTRY_NULL,
    };
    uint32_t id = 0;
    if (!options_parse(&options, WITH_DATABASE | WITH_CSV, &argc, &argv, entries, "[resend [ID]]",
                       2) ||
        !cli_count("the message's id", argc > 2 ? argv[2] : NULL, 1, &id))
        return CLI_BAD_INPUT;
    const bool resend = argc > 1;
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_station_store(&options, &error);
    if (!store || (resend && !outbox_resend(store, id, &error)))
        return cli_fail(error);
    g_autoptr(GArray) messages = outbox_list(store, G_MAXINT32, all ? G_MAXINT32 : 0, &error);
    if (!messages)
        return cli_fail(error);
    g_autoptr(Sheet) sheet = sheet_new(columns);
    for (guint i = 0; i < messages->len; i++)
        add_message(sheet, &g_array_index(messages, Message, i),
                    post_channels(&options.settings.to));
    print_sheet(sheet, &options);
    return CLI_OK;
}

const CliCommand cli_cmd_outbox = {
    .name = "outbox",
    .group = GROUP_DATA,
    .summary = "List the undelivered reports, or send parked ones again",
    .purpose = "Lists the reports that wait to be sent, with the last answer to each. 'resend' has "
               "the message with that ID sent again, or without an ID all that are parked.",
    .examples = {"oledqc outbox", "oledqc outbox resend"},
    .actions = actions,
    .run = run,
};
