/* A card that asks a question and offers a list of answers. */
#ifndef STATION_UI_CHOICE_CARD_H
#define STATION_UI_CHOICE_CARD_H

#include <gtk/gtk.h>

/* Receives the row of the answer that the user chose. The first row is 0. */
typedef void (*ChoiceHandler)(int row);

/* Connects the card's widgets. Call it once. */
void choice_card_init(void);

/* Appends an answer and a line that explains it to `rows`, which come from list_rows_new(). */
void choice_card_add(GtkListStore *rows, const char *answer, const char *explanation);

/* Shows the card with the first answer selected, and takes over the rows. When the user chooses,
 * the card closes and then calls `handler`. If the user cancels, nothing is called. */
void choice_card_ask(const char *title, const char *text, GtkListStore *rows,
                     ChoiceHandler handler);

/* Closes the card without an answer. It does nothing unless this card is showing. */
void choice_card_cancel(void);

#endif
