#include "station/ui/sim_controls.h"

#include "station/sim/sim_rig.h"
#include "station/ui/app.h"
#include "station/ui/inspect/lot_session.h"
#include "station/ui/inspect/unit_job.h"
#include "station/ui/sim_demo.h"
#include "station/ui/widgets.h"

#define GOOD_MODULE_SEED 1

struct SimSample {
    uint32_t number;
    GStrv faults; /* Each is K:FAULT or *:FAULT. */
    bool reseat;
};

static GStrv option_faults; /* The values of --sim-unit, or NULL. */
static bool testing_all;

void sim_controls_add_options(GOptionContext *context)
{
    static const GOptionEntry entries[] = {
        {.long_name = "sim-unit",
         .arg = G_OPTION_ARG_STRING_ARRAY,
         .arg_data = &option_faults,
         .description = "Simulate a fault in sample K of each lot",
         .arg_description = "K:FAULT"},
        G_OPTION_ENTRY_NULL,
    };
    g_option_context_add_main_entries(context, entries, NULL);
}

bool sim_controls_check_options(GError **error)
{
    if (option_faults && !settings_simulated(&app.settings))
        return input_error(error, "--sim-unit needs a simulated fixture");
    return true;
}

static void on_test_all(void)
{
    testing_all = !testing_all;
    if (testing_all && !session.testing)
        unit_job_on_start_key();
}

void sim_controls_init(void)
{
    widget_set_visible("simulated", settings_simulated(&app.settings));
    gtk_container_add(widget("lot_extra_controls"), widget("sim_controls"));
    gtk_widget_show_all(widget("sim_controls"));
    widget_connect("sim_test_all", "clicked", on_test_all);
}

void sim_controls_refresh(void)
{
    const bool has_sample = lot_session_next_sample() != 0;
    widget_set_visible("sim_controls", session.lot.simulated);
    widget_set_enabled("sim_test_all", has_sample);
    widget_set_enabled("sim_fault_box", has_sample && !session.testing);
}

static GStrv collect_faults(void)
{
    g_autoptr(GStrvBuilder) faults = g_strv_builder_new();
    g_autofree char *text = widget_entry_text("sim_fault");
    g_auto(GStrv) typed = g_strsplit(text, ",", -1);
    for (size_t i = 0; typed[i]; i++) {
        g_autofree char *fault = g_strconcat("*:", g_strstrip(typed[i]), NULL);
        g_strv_builder_add(faults, fault);
    }
    sim_demo_add_faults(faults, session.lot.code);
    if (option_faults)
        g_strv_builder_addv(faults, (const char **)option_faults);
    return g_strv_builder_end(faults);
}

SimSample *sim_sample_new(uint32_t sample, bool declared_dead)
{
    if (!session.lot.simulated)
        return NULL;
    const bool is_repeat =
        session.attempts_without_verdict > 0 || socket_check_is_due(&session.socket, sample);
    SimSample *result = g_new(SimSample, 1);
    /* On the bench, a silent module answers once it is seated again. A dead one must not. */
    *result = (SimSample){
        .number = sample, .faults = collect_faults(), .reseat = is_repeat && !declared_dead};
    return result;
}

bool sim_sample_seat(const SimSample *sample, Inspection *inspection, Findings *seen,
                     GError **error)
{
    if (!sample)
        return true;
    return sim_seat_sample(&inspection->rig, inspection->lot.code, sample->number,
                           (const char *const *)sample->faults, sample->reseat, seen, error);
}

void sim_sample_free(SimSample *sample)
{
    if (sample)
        g_strfreev(sample->faults);
    g_free(sample);
}

bool sim_controls_seat_good_module(Inspection *inspection, GError **error)
{
    if (!inspection->lot.simulated)
        return true;
    return sim_load_module(&inspection->rig, GOOD_MODULE_SEED, NULL, error);
}

void sim_controls_finish_attempt(uint32_t sample, bool has_verdict)
{
    /* A silent module keeps its fault until the socket has been checked, and a suspect until it
     * has been tested again. */
    if (!socket_check_is_due(&session.socket, sample) && !session.has_suspects)
        gtk_entry_set_text(widget("sim_fault"), "");
    if ((!has_verdict && !session.has_suspects) || lot_session_next_sample() == 0 || app.closing)
        testing_all = false;
}

bool sim_controls_is_testing_all(void)
{
    return testing_all;
}

void sim_controls_stop_testing_all(void)
{
    testing_all = false;
}
