/* The Inspect view's three pages, and the sitting at one lot that they share. */
#ifndef STATION_UI_INSPECT_INSPECT_H
#define STATION_UI_INSPECT_INSPECT_H

#include "station/lot/qa_actions.h"
#include "station/ui/unit_pane.h"
#include "station/unit/socket_check.h"

typedef struct {
    Inspection inspection; /* LANE_RIG's own; the rest is the main loop's */
    bool active;
    Lot lot; /* as the last job left it */
    Part part;
    int64_t settled_us;         /* when the last verdict came */
    GArray *positions, *failed; /* of uint32_t: each sample's position; the failed samples */
    uint32_t retest;            /* the sample that is to be tested again, or 0 */
    uint32_t tries;             /* at the present sample, that gave no verdict */
    char *seen;                 /* its blemishes, as visual_check_parse() takes them */
    bool testing, wrong_tray, running_on;
    bool blocked; /* the fixture answers, but its calibration or the golden check forbids testing */
    SocketCheck socket;
    UnitPane pane;
} LotSession;

extern LotSession session;

/* sitting.c */
/* The request names a delivery by its number, or a new one. With `retest` above 0, that sample
 * comes first. */
void lot_session_open(const LotRequest *request, uint32_t retest);
void lot_session_leave(void);
void lot_session_release(void);
/* Whether a lot has the station, so that another's tray does not belong here. */
bool lot_session_holds_lot(void);
/* Whether QA has ordered that lot to be screened, so that opening it starts the screening. */
bool lot_session_is_to_screen(const Lot *lot);
/* Takes over what another program has changed in the lot, such as a hold. */
void lot_session_follow_database(void);
/* The sample to pick, or 0. */
uint32_t lot_session_sample(void);
Place lot_session_place(uint32_t sample);
void lot_session_set_seen(const char *words);

/* trial.c */
/* Enter, the space bar or the foot switch. */
void unit_job_proceed(void);
/* Returns whether a module may be tested now. If not, the banner says why. */
bool unit_job_may_start(void);
/* Tests and stores the sample to pick. With `dead`, the operator has declared it dead. */
void unit_job_start(bool dead);
void unit_job_stop_lot(void);

/* socket_card.c */
/* If the sample to pick has been silent, asks what is in the socket and returns true. */
bool socket_card_ask_if_due(void);

/* arrival.c */
/* Takes a label while no lot has the station. It opens a delivery, asks, or shows the form. */
void arrival_take(const Label *label);
/* Asks before a delivery is started while an earlier one of its code awaits QA's decision. Row 0,
 * which is preselected, asks for that one's record, and row 1 says that these are other goods. */
void arrival_ask_whether_other_goods(const Lot *earlier, Chosen chosen);

/* tray_check.c */
/* Whether the label gives an order number, and it is the delivery's. */
bool tray_has_order(const Label *label, const Lot *lot);
/* Of an array of Lot, keeps those that fit the label's part, then its supplier, then its order.
 * What fits none of them is passed over. */
void tray_narrow(const Label *label, GArray *deliveries);
/* Does label_check(). For a tray that passes it shows what needs a look, or else `usual`. */
bool tray_admit(const Label *scanned, const Lot *lot, const char *usual, GError **error);
/* Takes a label in mid-lot. A tray of another lot or delivery stops the testing. */
void tray_check(const Label *label);
/* Stops the testing for that cause, or with NULL lets it go on. */
void tray_set_wrong(const char *cause);

/* golden.c */
void golden_start(void);

/* start_view.c */
void start_view_connect(void);
void start_view_show(void);
void start_view_focus(void);
/* Keeps a label that was refused, so that F5 can fill the receipt form from it. */
void start_view_keep_label(const Label *label);
void start_view_sign_in(const char *name);

/* receipt_view.c */
void receipt_view_connect(void);
/* Shows the form for a new delivery. `earlier` is another delivery with that label, or NULL. */
void receipt_view_show(const Label *label, const Lot *earlier);
/* Shows the form for a lot that has had no test. */
void receipt_view_amend(const Lot *lot);
/* Gives the focus to the first field that needs an answer. */
void receipt_view_focus(void);
/* These two return false unless that page is showing and can use what they are given. */
bool receipt_view_fill(const Label *label);
bool receipt_view_take_part(const char *text);

/* supplier_field.c */
typedef void (*SupplierSettled)(const char *supplier, bool is_new);
/* Connects the field's widgets, once. */
void supplier_field_connect(void);
/* Reads the list of suppliers again. */
void supplier_field_load(void);
/* Shows the supplier that the name means, or else the name itself. */
void supplier_field_set(const char *name);
/* Calls `settled` with the field's supplier. If the field is empty, or its name is only like one on
 * record, it asks first, and the user may cancel. */
void supplier_field_settle(const char *maker, SupplierSettled settled);

/* amending.c */
/* Stores the amendment, all of whose fields are given. It asks for QA's signature if need be. */
void amending_start(const Lot *lot, const Amendment *amendment);

/* lot_view.c */
void lot_view_connect(void);
void lot_view_refresh(void);

/* banner.c */
/* Shows a banner that is no unit's verdict. `style` is a style class, or NULL. */
void banner_show(const char *style, const char *word, const char *detail);
/* Shows the unit's verdict; or once the lot is closed the lot's, with the unit's beside it. */
void banner_verdict(const Unit *unit);
/* The lamp and the tone for that unit, given how it has left its lot. Any thread may ask. */
Pin banner_lamp(const Unit *unit, const Lot *lot);
Tone banner_tone(const Unit *unit, const Lot *lot);
/* Gives the verdict of a lot that has just been stopped. */
void banner_lot_stopped(void);
/* Says, without colour or lamp, that the station is ready, or how the finished lot stands. */
void banner_rest(void);
/* Does banner_rest() if a pass, a failure or a lot's verdict is showing. */
void banner_withdraw(void);
/* Says that a test was asked for and not started. */
void banner_not_tested(const char *cause);
/* Says that a test was started and gave no result. */
void banner_no_verdict(const char *cause);
/* Says that a test is under way. `detail` may be NULL. */
void banner_testing(const char *detail);
/* Clears the banner, the lamps and the last result, when the lot is left. */
void banner_forget(void);

/* tray_map.c: two Painters. */
void tray_map_paint(cairo_t *cairo, double width, double height, void *unused);
void tray_map_paint_counts(cairo_t *cairo, double width, double height, void *unused);

/* blemish_card.c */
void blemish_card_connect(void);

/* eye_view.c: without a camera. */
void manual_check_view_reset(bool declined);
/* An Operator's judge_picture, on the job's thread. */
enum Answer manual_check_view_judge(void *unused, Picture picture, bool first, Findings *findings);
bool manual_check_view_is_asking(void);
/* With NULL, the picture is right. */
void manual_check_view_answer(const char *defect);
void manual_check_view_cancel(void);

/* watch.c: the cable, the room and the switches, between units. */
void idle_poll_connect(void);
void idle_poll_now(void);
void idle_poll_show_room(const Unit *unit);
void idle_poll_on_controls(bool foot, void *unused);

#endif
