/* A parser under test, as libFuzzer and the property tests both see it. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name;
    /* Aborts where a property fails. Otherwise it tells whether the input was accepted. */
    bool (*run)(const uint8_t *bytes, size_t size);
    /* Adds sound inputs, as GBytes. */
    void (*seed)(GPtrArray *seeds);
    const char *words; /* for the mutations of a text, with | between them; NULL for binary */
    int rounds;        /* in the property tests */
} Target;

extern const Target target_firmware, target_rack, target_replies, target_part, target_profile,
    target_settings, target_label, target_table, target_photo, target_visual_check, target_calendar,
    target_eeprom;

/* inputs.c */
extern const Target *const targets[]; /* ends in NULL */
GPtrArray *seeds_of(const Target *target);
void seeds_add_texts(GPtrArray *seeds, const char *const *texts);
/* Every file of that folder, if it exists. */
void seeds_add_folder(GPtrArray *seeds, const char *folder);
/* Writes the file of that name in a folder of this program's own. The path is interned. */
const char *input_file(const char *name, const void *bytes, size_t size);
/* The same text as Windows saves it, in UTF-16 with CR LF; or NULL unless it is plain UTF-8. */
const char *input_file_of_windows(const char *name, const uint8_t *bytes, size_t size);
/* As a new string, mended to UTF-8 as every caller of a parser of lines does. */
char *input_line(const uint8_t *bytes, size_t size);
/* Requires no error with `accepted`, and otherwise one that a person can be shown. Clears it. */
bool accepted_or_explained(bool accepted, GError **error);

/* mutate.c: makes one to three changes. */
void mutate(GString *input, const Target *target, const GPtrArray *seeds, GRand *chance);

#endif
