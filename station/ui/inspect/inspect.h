/* The Inspect view's three pages, and the sitting at one lot that they share. */
#ifndef STATION_UI_INSPECT_INSPECT_H
#define STATION_UI_INSPECT_INSPECT_H

#include "station/ui/unit_pane.h"

typedef struct {
    Inspection inspection; /* LANE_RIG's own; the rest is the main loop's */
    bool active;
    Lot lot; /* as the last job left it */
    Part part;
    int64_t settled_us;         /* when the last verdict came */
    GArray *positions, *failed; /* of uint32_t: each sample's position; the failed samples */
    uint32_t retest;            /* the sample that is to be tested again, or 0 */
    uint32_t tries;             /* at the present sample, that gave no verdict */
    char *seen;                 /* its blemishes, as sighting_parse() takes them */
    bool testing, wrong_tray, running_on;
    bool blocked; /* the fixture answers, but its calibration or the golden check forbids testing */
    UnitPane pane;
} Sitting;

extern Sitting sitting;

/* sitting.c */
/* With `retest` above 0, that sample comes first. */
void sitting_open(const LotRequest *request, uint32_t retest);
void sitting_leave(void);
void sitting_release(void);
/* Whether a lot has the station, so that another's tray does not belong here. */
bool sitting_holds_lot(void);
/* label_check(), and for a tray that passes a notice: what needs a look, or else `usual`. */
bool sitting_admit_tray(const Label *label, const Lot *lot, const char *usual, GError **error);
void sitting_check_tray(const Label *label);
/* The sample to pick, or 0. */
uint32_t sitting_sample(void);
Place sitting_place(uint32_t sample);
void sitting_set_seen(const char *words);

/* trial.c */
/* Enter, the space bar or the foot switch. */
void trial_proceed(void);
void trial_stop_lot(void);

/* golden.c */
void golden_start(void);

/* start_view.c */
void start_view_connect(void);
void start_view_show(void);
void start_view_focus(void);
void start_view_sign_in(const char *name);

/* receipt_view.c: the last two return false unless that page is showing and can use it. */
void receipt_view_connect(void);
void receipt_view_show(const Label *label);
bool receipt_view_fill(const Label *label);
bool receipt_view_take_part(const char *text);

/* lot_view.c */
void lot_view_connect(void);
void lot_view_refresh(void);
/* `style` is a verdict's name, "busy" or NULL. */
void lot_view_banner(const char *style, const char *word, const char *detail);
/* The unit's; or once the lot is closed the lot's, with the unit's beside it. */
void lot_view_verdict(const Unit *unit);
/* The lot's own verdict, where it has one. */
void lot_view_rest(void);

/* tray_map.c: two Painters. */
void tray_map_paint(cairo_t *cairo, double width, double height, void *unused);
void tray_map_paint_counts(cairo_t *cairo, double width, double height, void *unused);

/* blemish_card.c */
void blemish_card_connect(void);

/* eye_view.c: without a camera. */
void eye_view_reset(bool declined);
/* An Operator's judge_picture, on the job's thread. */
enum Answer eye_view_judge(void *unused, Picture picture, bool first, Findings *findings);
bool eye_view_is_asking(void);
/* With NULL, the picture is right. */
void eye_view_answer(const char *defect);
void eye_view_cancel(void);

/* watch.c: the cable, the room and the switches, between units. */
void watch_connect(void);
void watch_now(void);
void watch_show_room(const Unit *unit);
void watch_hear_controls(bool foot, void *unused);

#endif
