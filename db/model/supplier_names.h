/* Compares the names of suppliers, as people and other programs spell them. */
#ifndef DB_MODEL_SUPPLIER_NAMES_H
#define DB_MODEL_SUPPLIER_NAMES_H

#include <stdbool.h>

/* Returns a key that is equal for names which differ only in letter case, character width, accents,
 * spacing or punctuation. The caller frees it. */
char *supplier_key(const char *name);

/* Returns true if two names with different keys may still mean one company. Legal forms such as
 * "Ltd" are ignored. The names are then near if all words of one are among the words of the other,
 * if they differ by one typing error, or if they differ only by abbreviations. */
bool supplier_names_are_near(const char *a, const char *b);

/* Splits a name into the words that are compared. This saves work when one name is compared with
 * many. Returns a new array, which the caller frees with g_strfreev(). */
char **supplier_words(const char *name);

/* Returns what supplier_names_are_near() would, for two arrays from supplier_words(). */
bool supplier_words_are_near(char **a, char **b);

#endif
