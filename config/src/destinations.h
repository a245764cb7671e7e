/* The [post], [mail] and [plant] sections of station.ini: where reports go. See docs/posting.md. */
#ifndef CONFIG_SRC_DESTINATIONS_H
#define CONFIG_SRC_DESTINATIONS_H

#include <stdbool.h>
#include <stdint.h>

/* The strings are interned, or NULL. A secret is never among them. */
typedef struct {
    const char *url, *token_file, *secret_file, *ca_file, *folder;
    const char *mail_server, *mail_from, *mail_to, *mail_user, *mail_password_file;
    const char *plant_url, *station_name;
    bool with_pdf, mail_in_clear;
    int32_t timeout_s;
} Destinations;

/* Each returns NULL, or the cause of refusal as a new string. */
/* `name` is such as "[post] url", and `path` is the value taken as a path. */
char *destinations_take_entry(Destinations *to, const char *name, const char *value,
                              const char *path);
char *destinations_set_url(Destinations *to, const char *url);
/* Once all entries are in. */
char *destinations_check(const Destinations *to);

#endif
