/* The [post], [mail] and [plant] sections of station.ini: where reports go. See docs/posting.md. */
#ifndef CONFIG_SRC_DESTINATIONS_H
#define CONFIG_SRC_DESTINATIONS_H

#include <stdbool.h>
#include <stdint.h>

/* The strings are interned, or NULL where nothing is set. Secrets stay in their files. */
typedef struct {
    const char *url, *token_file, *secret_file, *ca_file, *folder;
    const char *mail_server, *mail_from, *mail_to, *mail_user, *mail_password_file;
    const char *plant_url, *station_name;
    bool with_pdf;      /* [post] pdf = yes */
    bool mail_in_clear; /* [mail] tls = no */
    int32_t timeout_s;
} Destinations;

/* Stores one entry. `name` is in lower case, such as "[post] url", and `path` is the value made
 * into an absolute path, for the keys that name a file. Returns NULL, or a new string that says
 * what is wrong, which the caller frees. */
char *destinations_take_entry(Destinations *to, const char *name, const char *value,
                              const char *path);

/* Sets [post] url. Returns NULL, or a new string that says what is wrong with the URL, which the
 * caller frees. */
char *destinations_set_url(Destinations *to, const char *url);

/* Checks that the entries agree with each other, once all are stored. Returns NULL, or a new string
 * that says what is wrong, which the caller frees. */
char *destinations_check(const Destinations *to);

#endif
