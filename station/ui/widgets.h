/* Loads the files in layouts/, and works on their widgets by id. */
#ifndef STATION_UI_WIDGETS_H
#define STATION_UI_WIDGETS_H

#include <gtk/gtk.h>
#include <stdbool.h>

/* Builds the widgets of the named layouts. The list ends in NULL. The layouts are compiled into
 * the program, so an error in one aborts it. */
void widgets_load(const char *const *layouts);

/* Releases the layouts. No other function here may be called afterwards. */
void widgets_release(void);

/* Returns the object with that id, or NULL if there is none. The caller does not free it. */
void *widget(const char *id);

/* Connects a handler to one of the widget's signals, without user data. */
void widget_connect(const char *id, const char *signal, GCallback handler);

/* Shows or hides the widget. */
void widget_set_visible(const char *id, bool visible);

/* Lets the user operate the widget, or greys it out. */
void widget_set_enabled(const char *id, bool enabled);

/* Gives the keyboard focus to the widget. */
void widget_focus(const char *id);

/* Sets the widget's min size in pixels at zoom 1. A size of -1 leaves that direction to GTK. */
void widget_set_min_size(const char *id, int width, int height);

/* Sets the text of a label. NULL makes it empty. */
void widget_set_text(const char *id, const char *text);

/* Shows a label with that text, or hides it if the text is NULL or empty. */
void widget_show_text(const char *id, const char *text);

/* Sets the text of a button. */
void widget_set_button_text(const char *id, const char *text);

/* Gives the widget a class of style.css, in place of the one that the last call gave it. NULL gives
 * it none. The name is not copied, so it must be a constant. */
void widget_set_style(const char *id, const char *style);

/* Returns the text of an entry without the spaces around it. The caller frees it. */
char *widget_entry_text(const char *id);

/* Makes a combo box shorten a long choice with an ellipsis. Its min width is `width_chars`
 * characters, or GTK's default for -1. */
void widget_shorten_choices(const char *id, int width_chars);

/* Draws on a white area. Its size and all coordinates are in pixels at zoom 1. */
typedef void (*Painter)(cairo_t *cairo, double width, double height, void *user);

/* Makes `painter` draw a drawing area from now on. `user` must outlive the widget. */
void widget_set_painter(const char *id, Painter painter, void *user);

/* Draws a drawing area again, and gives screen readers a description of what it now shows. */
void widget_redraw(const char *id, const char *description);

/* Sets the name by which screen readers announce the widget. */
void widget_set_accessible_name(const char *id, const char *name);

#endif
