#include "station/ui/qa/qa_card.h"

#include "db/store/people.h"
#include "station/lot/qa_accounts.h"
#include "station/ui/app.h"
#include "station/ui/database_watch.h"
#include "station/ui/jobs.h"
#include "station/ui/notice.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

#include <sodium.h>
#include <string.h>

#define CARD_WIDTH 640

typedef struct {
    QaRequest request;
    char *name, *reason, *pin;
} SignJob;

static const struct {
    const char *id, *label_id;
} name_lists[QA_NAME_LISTS] = {{"qa_first", "qa_first_label"}, {"qa_second", "qa_second_label"}};

static QaRequest shown_request;
static bool signing;

void qa_card_choose_signer(const char *name)
{
    if (gtk_combo_box_set_active_id(widget("qa_name"), name))
        widget_focus("qa_pin");
    else
        widget_show_text("qa_error", _("That badge does not belong to anyone in QA."));
}

static void show_name_list(const QaRequest *request, size_t index)
{
    const char *id = name_lists[index].id, *label = request->name_labels[index];
    gtk_combo_box_text_remove_all(widget(id));
    widget_set_visible(id, label != NULL);
    widget_show_text(name_lists[index].label_id, label);
    if (!label)
        return;
    for (const char *const *name = request->names; *name; name++)
        gtk_combo_box_text_append(widget(id), *name, request->translates_names ? _(*name) : *name);
    gtk_combo_box_set_active(widget(id), 0);
    widget_set_accessible_name(id, label);
}

static void show_choices(const char *const *choices)
{
    gtk_combo_box_text_remove_all(widget("qa_choice"));
    for (size_t i = 0; choices && choices[i]; i++)
        gtk_combo_box_text_append_text(widget("qa_choice"), _(choices[i]));
    gtk_combo_box_set_active(widget("qa_choice"), 0);
    widget_set_visible("qa_choice", choices != NULL);
    widget_set_visible("qa_choice_label", choices != NULL);
}

static void show_extra_field(const char *label)
{
    widget_set_visible("qa_extra", label != NULL);
    widget_show_text("qa_extra_label", label);
    if (label)
        widget_set_accessible_name("qa_extra", label);
}

static bool load_signers(GError **error)
{
    if (!database_watch_check(error))
        return false;
    g_autoptr(GArray) people = store_list_people(app.main_store, error);
    if (!people)
        return false;
    if (people->len == 0)
        return input_error(error, "%s",
                           _("nobody can sign as QA yet; add someone with 'oledqc qa add NAME'"));
    gtk_combo_box_text_remove_all(widget("qa_name"));
    for (guint i = 0; i < people->len; i++) {
        const char *name = g_array_index(people, Person, i).name;
        gtk_combo_box_text_append(widget("qa_name"), name, name);
    }
    gtk_combo_box_set_active(widget("qa_name"), 0);
    return true;
}

static const char *first_field(const QaRequest *request)
{
    if (request->choices)
        return "qa_choice";
    if (request->names)
        return "qa_first";
    return request->extra_label ? "qa_extra" : "qa_reason";
}

void qa_card_ask(const QaRequest *request, const char *subject)
{
    static const char *const entries[] = {"qa_extra", "qa_reason", "qa_pin"};
    g_autoptr(GError) error = NULL;
    if (!load_signers(&error)) {
        notice_error(error->message);
        return;
    }
    shown_request = *request;
    /* The caller may free these lists now. */
    shown_request.names = NULL;
    shown_request.choices = NULL;
    widget_set_text("qa_title", request->title);
    widget_set_text("qa_subject", subject);
    show_choices(request->choices);
    for (size_t i = 0; i < QA_NAME_LISTS; i++)
        show_name_list(request, i);
    show_extra_field(request->extra_label);
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        gtk_entry_set_text(widget(entries[i]), "");
    widget_show_text("qa_error", NULL);
    window_show_card(CARD_QA);
    widget_focus(first_field(request));
}

static bool verify_and_act(void *user, GError **error)
{
    SignJob *job = user;
    const int64_t now_s = g_get_real_time() / G_USEC_PER_SEC;
    if (!record_check_text(_("reason"), job->reason, AUDIT_TEXT, error))
        return false;
    if (!qa_accounts_verify(app.job_store, job->name, job->pin, now_s, error))
        return false;
    const QaSignature signature = {
        .store = app.job_store, .name = job->name, .reason = job->reason};
    return job->request.action(&signature, &job->request, error);
}

static void on_signed(void *user, const GError *error)
{
    SignJob *job = user;
    g_autoptr(GError) database_error = NULL;
    if (!database_watch_check(&database_error) && !error)
        error = database_error;
    signing = false;
    if (error) {
        g_autofree char *sentence = language_sentence(error->message);
        widget_show_text("qa_error", sentence);
    } else {
        window_show_card(CARD_NONE);
        notice_show(_("Signed and recorded."));
        job->request.on_done();
    }
    sodium_memzero(job->pin, strlen(job->pin));
    g_free(job->pin);
    g_free(job->name);
    g_free(job->reason);
}

static void read_answers(QaRequest *request)
{
    g_autofree char *extra = widget_entry_text("qa_extra");
    request->choice = gtk_combo_box_get_active(widget("qa_choice"));
    record_set_text(request->extra_text, sizeof request->extra_text, extra);
    for (size_t i = 0; i < QA_NAME_LISTS; i++) {
        const char *name = gtk_combo_box_get_active_id(widget(name_lists[i].id));
        record_set_text(request->chosen_names[i], sizeof request->chosen_names[i],
                        name ? name : "");
    }
}

static void on_sign(void)
{
    if (signing)
        return;
    SignJob *job = g_new(SignJob, 1);
    *job = (SignJob){.request = shown_request,
                     .name = gtk_combo_box_text_get_active_text(widget("qa_name")),
                     .reason = widget_entry_text("qa_reason"),
                     .pin = widget_entry_text("qa_pin")};
    read_answers(&job->request);
    gtk_entry_set_text(widget("qa_pin"), "");
    signing = true;
    job_start(QUEUE_DATABASE, verify_and_act, on_signed, job);
}

static void on_cancel(void)
{
    gtk_entry_set_text(widget("qa_pin"), "");
    if (!signing)
        window_show_card(CARD_NONE);
}

static void focus_reason(void)
{
    widget_focus("qa_reason");
}

static void focus_pin(void)
{
    widget_focus("qa_pin");
}

void qa_card_init(void)
{
    widget_set_min_size("qa_card", CARD_WIDTH, -1);
    for (size_t i = 0; i < QA_NAME_LISTS; i++)
        widget_shorten_choices(name_lists[i].id, -1);
    widget_connect("qa_extra", "activate", focus_reason);
    widget_connect("qa_reason", "activate", focus_pin);
    widget_connect("qa_pin", "activate", on_sign);
    widget_connect("qa_sign", "clicked", on_sign);
    widget_connect("qa_cancel", "clicked", on_cancel);
}
