/* Asks for a reason, a name and that person's PIN, for one act at a time. */
#include "db/store/people.h"
#include "station/lot/qa_accounts.h"
#include "station/ui/qa/qa_views.h"

#include <sodium.h>
#include <string.h>

typedef struct {
    Request request;
    char *name, *reason, *pin;
} Signing;

static const char *const name_lists[][2] = {{"qa_first", "qa_first_label"},
                                            {"qa_second", "qa_second_label"}};

static Request asked;
static bool signing;

void qa_card_take_name(const char *name)
{
    if (gtk_combo_box_set_active_id(widget("qa_name"), name))
        gtk_widget_grab_focus(widget("qa_pin"));
    else
        widget_say("qa_problem", _("That badge is not of QA."));
}

static void show_names(const Request *request)
{
    for (size_t i = 0; i < G_N_ELEMENTS(name_lists); i++) {
        const char *label = request->name_labels[i];
        GtkWidget *list = widget(name_lists[i][0]);
        gtk_combo_box_text_remove_all(GTK_COMBO_BOX_TEXT(list));
        for (const char *const *name = request->names; label && *name; name++)
            gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(list), *name,
                                      request->translates_names ? _(*name) : *name);
        gtk_combo_box_set_active(GTK_COMBO_BOX(list), label ? 0 : -1);
        gtk_widget_set_visible(list, label != NULL);
        widget_say(name_lists[i][1], label);
        if (label)
            atk_object_set_name(gtk_widget_get_accessible(list), label);
    }
}

static const char *first_field(const Request *request)
{
    if (request->choices)
        return "qa_choice";
    if (request->names)
        return "qa_first";
    return request->extra ? "qa_extra" : "qa_reason";
}

void qa_card_ask(const Request *request, const char *subject)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) people =
        database_is_sound(&error) ? store_list_people(station.lookup, &error) : NULL;
    if (!people) {
        window_refuse(error->message);
        return;
    }
    if (people->len == 0) {
        window_refuse(_("nobody can sign as QA yet; add someone with 'oledqc qa add NAME'"));
        return;
    }
    asked = *request;
    asked.names = NULL;
    show_names(request);
    gtk_combo_box_text_remove_all(widget("qa_name"));
    gtk_combo_box_text_remove_all(widget("qa_choice"));
    for (guint i = 0; i < people->len; i++)
        gtk_combo_box_text_append(widget("qa_name"), g_array_index(people, Person, i).name,
                                  g_array_index(people, Person, i).name);
    for (const char *const *choice = request->choices; choice && *choice; choice++)
        gtk_combo_box_text_append_text(widget("qa_choice"), _(*choice));
    gtk_combo_box_set_active(widget("qa_name"), 0);
    gtk_combo_box_set_active(widget("qa_choice"), 0);
    gtk_widget_set_visible(widget("qa_choice"), request->choices != NULL);
    gtk_widget_set_visible(widget("qa_choice_label"), request->choices != NULL);
    gtk_widget_set_visible(widget("qa_extra"), request->extra != NULL);
    widget_say("qa_extra_label", request->extra);
    atk_object_set_name(gtk_widget_get_accessible(widget("qa_extra")),
                        request->extra ? request->extra : "-");
    widget_set("qa_title", request->title);
    widget_set("qa_subject", subject);
    widget_say("qa_problem", NULL);
    static const char *const entries[] = {"qa_extra", "qa_reason", "qa_pin"};
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        gtk_entry_set_text(widget(entries[i]), "");
    window_show_card("qa_card");
    gtk_widget_grab_focus(widget(first_field(request)));
}

static bool sign(void *user, GError **error)
{
    Signing *job = user;
    return record_check_text(_("reason"), job->reason, AUDIT_TEXT, error) &&
           qa_accounts_verify(station.desk, job->name, job->pin, g_get_real_time() / G_USEC_PER_SEC,
                              error) &&
           job->request.act(&(QaSignature){station.desk, job->name, job->reason}, &job->request,
                            error);
}

static void signed_off(void *user, const GError *error)
{
    Signing *job = user;
    g_autoptr(GError) lost = NULL;
    if (!database_is_sound(&lost) && !error)
        error = lost;
    g_autofree char *problem = error ? language_sentence(error->message) : NULL;
    signing = false;
    widget_say("qa_problem", problem);
    if (!error) {
        window_show_card(NULL);
        window_notice(_("Signed and recorded."));
        job->request.after();
    }
    sodium_memzero(job->pin, strlen(job->pin));
    g_free(job->pin);
    g_free(job->name);
    g_free(job->reason);
}

static void on_sign(void)
{
    if (signing)
        return;
    Signing *job = g_new(Signing, 1);
    g_autofree char *extra = widget_text("qa_extra");
    *job = (Signing){asked, gtk_combo_box_text_get_active_text(widget("qa_name")),
                     widget_text("qa_reason"), widget_text("qa_pin")};
    job->request.choice = gtk_combo_box_get_active(widget("qa_choice"));
    record_set_text(job->request.extra_text, RECORD_TEXT, extra);
    for (size_t i = 0; i < G_N_ELEMENTS(name_lists); i++) {
        const char *name = gtk_combo_box_get_active_id(widget(name_lists[i][0]));
        record_set_text(job->request.chosen_names[i], RECORD_TEXT, name ? name : "");
    }
    gtk_entry_set_text(widget("qa_pin"), "");
    signing = true;
    job_run(LANE_DESK, sign, signed_off, job);
}

static void on_cancel(void)
{
    gtk_entry_set_text(widget("qa_pin"), "");
    if (!signing)
        window_show_card(NULL);
}

static void on_next(void)
{
    gtk_widget_grab_focus(widget(gtk_widget_is_focus(widget("qa_extra")) ? "qa_reason" : "qa_pin"));
}

void qa_card_connect(void)
{
    gtk_widget_set_size_request(widget("qa_card"), (int)(640 * station.zoom), -1);
    for (size_t i = 0; i < G_N_ELEMENTS(name_lists); i++) {
        g_autoptr(GList) cells = gtk_cell_layout_get_cells(widget(name_lists[i][0]));
        g_object_set(cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    }
    widget_on("qa_extra", "activate", on_next);
    widget_on("qa_reason", "activate", on_next);
    widget_on("qa_pin", "activate", on_sign);
    widget_on("qa_sign", "clicked", on_sign);
    widget_on("qa_cancel", "clicked", on_cancel);
}
