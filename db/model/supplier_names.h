/* Compares the names of suppliers, as people and other programs spell them. */
#ifndef DB_MODEL_SUPPLIER_NAMES_H
#define DB_MODEL_SUPPLIER_NAMES_H

#include <stdbool.h>

/* Returns a new string that is equal for names which differ only in letter case, width, accents,
 * spacing or punctuation. The caller frees it. */
char *supplier_key(const char *name);

/* Whether two names with different keys may still mean one company. That is so when, legal forms
 * aside, the words of one are all among those of the other, or they differ by one slip of the keys
 * or by words that are cut short.
 */
bool supplier_names_are_near(const char *a, const char *b);

/* For comparing many names: returns a name's words as a new array for g_strfreev(), and compares
 * two such arrays as supplier_names_are_near() does. */
char **supplier_words(const char *name);
bool supplier_words_are_near(char **a, char **b);

#endif
