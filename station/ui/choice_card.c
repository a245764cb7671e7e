#include "station/ui/choice_card.h"

#include "station/ui/app.h"
#include "station/ui/list_view.h"
#include "station/ui/widgets.h"
#include "station/ui/window.h"

/* The sizes are in pixels at zoom 1. */
enum {
    CARD_WIDTH = 940,
    ROW_HEIGHT = 46, /* A row has two lines of text. */
    ROW_GAP = 2,     /* GTK adds this to the height of a cell. */
    LIST_BORDER = 5,
    MAX_ROWS_SHOWN = 7
};

static ChoiceHandler on_answer;

void choice_card_add(GtkListStore *rows, const char *answer, const char *explanation)
{
    g_autofree char *text = g_strjoin("\n", answer, explanation, NULL);
    list_rows_add(rows, NULL, (const char *[]){text, NULL});
}

void choice_card_ask(const char *title, const char *text, GtkListStore *rows, ChoiceHandler handler)
{
    const int count = gtk_tree_model_iter_n_children(GTK_TREE_MODEL(rows), NULL);
    on_answer = handler;
    widget_set_text("choice_title", title);
    widget_show_text("choice_text", text);
    widget_set_accessible_name("choice_card", title);
    widget_set_min_size("choice_scroll", -1, ROW_HEIGHT * MIN(count, MAX_ROWS_SHOWN) + LIST_BORDER);
    list_view_show("choice_list", rows, 0);
    window_show_card(CARD_CHOICE);
    widget_focus("choice_list");
}

void choice_card_cancel(void)
{
    if (window_card() == CARD_CHOICE)
        window_show_card(CARD_NONE);
}

static void on_accept(void)
{
    const int row = list_view_cursor("choice_list");
    choice_card_cancel();
    if (row >= 0)
        on_answer(row);
}

void choice_card_init(void)
{
    static const ListColumn columns[] = {{N_("Choices"), 40}, {0}};
    list_view_init("choice_list", columns);
    g_autoptr(GList) cells = gtk_cell_layout_get_cells(
        GTK_CELL_LAYOUT(gtk_tree_view_get_column(widget("choice_list"), 0)));
    gtk_cell_renderer_set_fixed_size(cells->data, -1, (int)((ROW_HEIGHT - ROW_GAP) * app.zoom));
    widget_set_min_size("choice_card", CARD_WIDTH, -1);
    widget_connect("choice_list", "row-activated", on_accept);
    widget_connect("choice_accept", "clicked", on_accept);
    widget_connect("choice_cancel", "clicked", choice_card_cancel);
}
