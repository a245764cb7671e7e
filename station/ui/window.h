/* The station's window, as its views share it. Widgets are touched from the main loop only, and
 * the inspection only by the one job that runs at a time. */
#ifndef STATION_UI_WINDOW_H
#define STATION_UI_WINDOW_H

#include "station/core/inspection.h"

#include <gtk/gtk.h>

#define WINDOW_RED "#c4161f"

typedef struct {
    GtkBuilder *builder;
    Settings settings;
    char operator_name[RECORD_TEXT];
    Inspection inspection;
    Lot lot;       /* the inspection's, as the last job left it */
    GArray *units; /* of Unit: the lot's attempts */
    GdkPixbuf *picture;
    bool busy, closing;
    struct {
        GAsyncQueue *answers;  /* of Findings, to the job */
        int picture, declined; /* shared with the job, so atomic */
        bool asking;
    } eye;
} Window;

void window_build(Window *window);
void window_destroy(Window *window);

/* The object with that id in the layouts. */
void *window_get(const Window *window, const char *id);
/* Shows a label with that text, or hides it when the text is NULL. */
void window_say(const Window *window, const char *id, const char *text);
/* Sets a label's text and one style class beside its own, or none for NULL. */
void window_badge(const Window *window, const char *id, const char *text, const char *style);
/* Gives a tree view a column of text for each title, and a last, hidden one for its colour. */
void window_make_table(const Window *window, const char *id, const char *const *titles);
GtkListStore *window_table(const Window *window, const char *id);

/* Runs `work` on a thread, and then `done` on the main loop with its error or NULL. */
typedef bool (*Work)(Window *window, void *job, GError **error);
typedef void (*Done)(Window *window, void *job, const GError *error);
void window_run(Window *window, Work work, Done done, void *job);

void start_view_connect(Window *window);
void start_view_show(Window *window);
void lot_view_connect(Window *window);
void lot_view_show(Window *window);
void unit_view_connect(Window *window);
/* With `unit` NULL, it shows `word` in place of a verdict. */
void unit_view_show(Window *window, const Unit *unit, const char *word);
void unit_view_picture(Window *window, GBytes *png);

/* Before each unit. With `declined`, nobody is asked about its pictures. */
void eye_view_reset(Window *window, bool declined);
/* An Operator's judge_picture, on the job's thread. */
enum Answer eye_view_judge(void *window, Picture picture, bool first, Findings *findings);
void eye_view_answer(Window *window);

#endif
