/* Lists with columns of text. A list is a GtkTreeView of the layouts, named by its id. */
#ifndef STATION_UI_LIST_VIEW_H
#define STATION_UI_LIST_VIEW_H

#include <gtk/gtk.h>

#define LIST_MAX_COLUMNS 8

/* The colours that the text of a row can have. */
#define LIST_RED "#c4161f"
#define LIST_ORANGE "#b34700"
#define LIST_GREY "#6e7781"

typedef struct {
    const char *title; /* It is in English, and is translated when it is shown. */
    int width_chars;
} ListColumn;

/* Gives an empty list its columns, which end in one whose title is NULL. Call it once a list. */
void list_view_init(const char *id, const ListColumn *columns);

/* Returns an empty set of rows. The caller passes it to list_view_show(), or unrefs it. Jobs may
 * call this. */
GtkListStore *list_rows_new(void);

/* Appends a row with a copy of `texts`, which end in NULL. `colour` is NULL for the usual one. A
 * job may call this for rows that are not shown yet. */
void list_rows_add(GtkListStore *rows, const char *colour, const char *const *texts);

/* Takes over the rows and shows them. The cursor goes to that row, to the last one if there are
 * fewer, or to none for -1. The list may emit "cursor-changed" during the call. */
void list_view_show(const char *id, GtkListStore *rows, int cursor);

/* Returns the row that has the cursor, or -1 if none has. */
int list_view_cursor(const char *id);

/* Makes Up and Down move the list's cursor while the widget `focus_id` has the focus. `id` is not
 * copied, so it must be a constant. */
void list_view_take_arrows(const char *id, const char *focus_id);

/* Returns -1 for the Up key, 1 for the Down key and 0 for any other. */
int list_view_arrow_step(const GdkEventKey *event);

#endif
