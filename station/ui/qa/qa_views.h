/* The views for QA, and the card on which QA signs. */
#ifndef STATION_UI_QA_QA_VIEWS_H
#define STATION_UI_QA_QA_VIEWS_H

#include "reports/text/sheet.h"
#include "station/lot/qa_actions.h"
#include "station/ui/unit_pane.h"

/* lots_view.c */
void lots_view_connect(void);
void lots_view_shown(void);
void lots_view_search(const char *text);
/* Shows the Lots view with that submission chosen. */
void lots_view_show_lot(const Lot *lot);

/* lot_acts.c: what can be done to the chosen lot and attempt, either of which may be NULL. */
void lot_acts_connect(void);
void lot_acts_offer(const Lot *lot, const Unit *attempt);

/* quality_view.c */
void quality_view_connect(void);
void quality_view_shown(void);

/* outbox_view.c */
void outbox_view_connect(void);
void outbox_view_shown(void);
void outbox_view_cancel(void);
void outbox_view_release(void);

/* burnin_view.c */
void burnin_view_connect(void);
void burnin_view_shown(void);
/* rack_map.c: draws occupancy_sheet(), with that run's sockets to the fore. */
void rack_map_draw(cairo_t *cairo, double width, double height, const Sheet *sockets,
                   int64_t run_id);

/* export.c: for a lot, or with NULL for the run. */
void export_ask(const Lot *lot, int64_t run_id);

/* qa_card.c */
typedef struct Request Request;
struct Request {
    const char *title;
    const char *const *choices; /* to be translated; or NULL */
    const char *extra;          /* the name of one more entry, or NULL */
    /* On the desk's thread, once the PIN is right. */
    bool (*act)(const QaSignature *qa, Request *request, GError **error);
    void (*after)(void);
    Lot lot;
    uint32_t sample, attempt;
    int64_t run_id;
    /* One or two lists of the same names, each under its label. They are copied when asked. */
    const char *const *names;
    const char *name_labels[2];
    bool translates_names;
    int choice;
    char chosen_names[2][RECORD_TEXT];
    char extra_text[RECORD_TEXT];
};

void qa_card_connect(void);
void qa_card_ask(const Request *request, const char *subject);
void qa_card_take_name(const char *name);

/* lot_decisions.c */
/* Returns the decisions that QA can take on the lot, as a Request's choices. The list ends in NULL,
 * and lasts until the next call. */
const char *const *lot_decisions_list(const Lot *lot);
/* The Request's act for those choices. */
bool lot_decisions_take(const QaSignature *qa, Request *request, GError **error);

/* qa_lists.c */
/* Shows the standing waivers, and offers QA's acts on them and on the suppliers. */
void qa_lists_ask(void);

#endif
