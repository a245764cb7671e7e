/* The station's one window, as its views share it. Widgets are touched from the main loop only, and
 * whatever may take long runs as a job. */
#ifndef STATION_UI_WINDOW_H
#define STATION_UI_WINDOW_H

#include "config/src/language.h"
#include "station/devices/computer/sound.h"
#include "station/labels/label.h"
#include "station/sim/demo.h"

#include <gtk/gtk.h>

typedef struct {
    Settings settings;
    GArray *parts;   /* of Part */
    Table *demo;     /* or NULL */
    GStrv sim_units; /* K:FAULT, or NULL */
    Controls *controls;
    Store *lookup;                   /* the main loop's own, for what an index answers at once */
    Store *desk;                     /* LANE_DESK's own */
    char operator_name[RECORD_TEXT]; /* "" until a badge is scanned */
    double zoom;                     /* 1 at 768 lines */
    bool closing;
} Station;

extern Station station;

/* window.c */
void window_build(void);
void window_destroy(void);
/* Quits once the jobs under way are done. */
void window_close(void);
/* The views are "inspect", "lots", "quality", "outbox" and "burnin". */
void window_show_view(const char *name);
bool window_shows(const char *name);
/* Lays a card over the window, or with NULL takes it away. */
void window_show_card(const char *name);
const char *window_card(void);
/* What the Inspect view is waiting for; it goes into the title. */
void window_set_state(const char *state);
/* The same for another view: what it is busy with, or NULL. */
void window_set_detail(const char *name, const char *detail);
/* Shows a passing message, or with NULL clears it. A refusal also sounds. */
void window_notice(const char *text);
void window_refuse(const char *text);
void window_sound(Tone tone);
const Part *window_part(const char *name);
/* Returns the names of the suppliers on record, without their aliases, as a new array. */
GStrv window_suppliers(void);

/* choice_card.c */
typedef void (*Chosen)(int row);
/* Connects the card's widgets, once. */
void choice_card_connect(void);
/* Adds an answer of two lines to `rows`, which come from list_new(). */
void choice_card_add(GtkListStore *rows, const char *answer, const char *explanation);
/* Shows the card, and takes over the rows. `chosen` is called after the card has gone, unless the
 * user cancels. */
void choice_card_ask(const char *title, const char *text, GtkListStore *rows, Chosen chosen);
/* Takes the card away unanswered, if it is showing. */
void choice_card_dismiss(void);

/* database_watch.c */
/* Starts looking at the database once a second. */
void database_watch_connect(void);
/* Looks at the database now, and shows or hides the banner that says it cannot be used. Call it
 * before anything is stored, and again before the result is shown. */
bool database_is_sound(GError **error);

/* widgets.c */
void widgets_load(const char *const *layouts);
void widgets_release(void);
/* The object with that id in the layouts. */
void *widget(const char *id);
void widget_on(const char *id, const char *signal, void (*handler)(void));
void widget_set(const char *id, const char *text);
/* Shows a label with that text, or hides it when the text is NULL or empty. */
void widget_say(const char *id, const char *text);
/* Gives it one style class beside its own, or none for NULL. */
void widget_tint(const char *id, const char *style);
/* An entry's trimmed text, as a new string. */
char *widget_text(const char *id);
/* Has `draw` paint a drawing area, whose size it gets in units of station.zoom. */
typedef void (*Painter)(cairo_t *cairo, double width, double height, void *user);
void widget_paint(const char *id, Painter draw, void *user);
/* For a screen reader: what a drawing now shows. */
void widget_describe(const char *id, const char *text);

/* A list has a text column for each title, with that width in characters, and then a colour. */
typedef struct {
    const char *title;
    int width;
} ListColumn;
void list_make(const char *id, const ListColumn *columns);
/* These two may also run in a job, until the rows are shown. */
GtkListStore *list_new(void);
void list_add(GtkListStore *rows, const char *colour, const char *const *texts);
/* Takes over the rows, and puts the cursor on that one. */
void list_show(const char *id, GtkListStore *rows, int cursor);
/* -1 for none. */
int list_cursor(const char *id);
/* Has Up and Down in the entry move the list's cursor. */
void list_follow(const char *id, const char *entry);
#define LIST_RED "#c4161f"
#define LIST_ORANGE "#b34700"
#define LIST_GREY "#6e7781"

/* jobs.c: each lane runs its jobs in order, on a thread; `done` follows on the main loop. */
typedef enum {
    LANE_RIG,
    LANE_DESK,
    LANE_SOUND,
    LANE_POST,
    LANES
} Lane;
typedef bool (*Work)(void *job, GError **error);
typedef void (*Done)(void *job, const GError *error);
/* Frees `job` with g_free() afterwards. `done` may be NULL. */
void job_run(Lane lane, Work work, Done done, void *job);
bool job_pending(Lane lane);
/* Quits the main loop if the window is closing and no job is left. */
void jobs_check_end(void);

/* keys.c: the keyboard, and the scanner that poses as one. */
void keys_connect(void);
/* scans.c */
void scans_connect(void);
void scans_disconnect(void);
void scans_take(const Scan *scan);
/* Whether keys that came in a rush into that entry are a scan, and not meant for it. */
bool scans_claim(const Scan *scan, GtkEntry *entry);

#endif
