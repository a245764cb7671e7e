/* The window's frame: its title, and which view, page and card it shows. */
#ifndef STATION_UI_WINDOW_H
#define STATION_UI_WINDOW_H

#include <stdbool.h>

/* Each view has a tab in the bar. */
typedef enum {
    VIEW_INSPECT,
    VIEW_LOTS,
    VIEW_QUALITY,
    VIEW_OUTBOX,
    VIEW_BURNIN,
    WINDOW_VIEWS
} WindowView;

/* The Inspect view shows one of these pages. */
typedef enum {
    PAGE_START,   /* It waits for a badge, and then for a tray. */
    PAGE_RECEIPT, /* It is the form for a delivery's receipt. */
    PAGE_LOT,     /* It shows the lot that is being inspected. */
    INSPECT_PAGES
} InspectPage;

/* A card is a dialog that lies over the view and locks it. */
typedef enum {
    CARD_NONE,
    CARD_CHOICE,
    CARD_DEFECT,
    CARD_QA,
    WINDOW_CARDS
} WindowCard;

/* Builds the window with all its views, and shows it. `app` must be filled in first. */
void window_build(void);

/* Stops the scanner, closes the fixture and the controls, and hides the window. Call it after the
 * main loop has ended. */
void window_destroy(void);

/* Starts to close the window. The main loop quits when the last job is done. */
void window_close(void);

/* Switches to a view, which then reloads what it shows. */
void window_show_view(WindowView view);

/* Returns whether that view is the current one. A card may lie over it. */
bool window_shows_view(WindowView view);

/* Chooses the page of the Inspect view. It does not switch to that view. */
void window_set_page(InspectPage page);

/* Returns whether the Inspect view is the current one and has that page. A card may lie over it. */
bool window_shows_page(InspectPage page);

/* Shows a card, in place of any other. CARD_NONE takes the card away, and gives the focus back to
 * the widget that had it before. */
void window_show_card(WindowCard card);

/* Returns the card that is showing, or CARD_NONE. */
WindowCard window_card(void);

/* Takes the keyboard focus from all widgets, so that the next keys are read as a scan. */
void window_clear_focus(void);

/* Sets what the title says about a view while it is the current one. The text is copied. It may be
 * NULL, except for the Inspect view, whose title is this text alone. */
void window_set_status(WindowView view, const char *status);

#endif
