/* Translation. Only the window chooses a language: the commands, and whatever is stored, stay in
 * English. N_() marks a text that is stored or listed, and translated when it is shown. */
#ifndef CONFIG_SRC_LANGUAGE_H
#define CONFIG_SRC_LANGUAGE_H

#define GETTEXT_PACKAGE "oledqc"
#include <glib.h>

#include <glib/gi18n-lib.h>
#include <stdbool.h>

/* Call it before any thread starts. With `language` NULL, the user's locale decides. */
void language_choose(const char *language);

/* A stored text as a new string, translated whole, or else as far as a known opening goes. */
char *language_stored(const char *text);
/* The same, with a capital and a full stop. */
char *language_sentence(const char *text);

/* Makes this thread speak English, or the chosen language again. */
void language_suspend(bool suspended);

#endif
