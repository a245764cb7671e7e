#include "config/src/destinations.h"

#include "config/src/figures.h"
#include "config/src/names.h"

#include <glib.h>
#include <stddef.h>
#include <string.h>

#define ADDRESS "[^\\s<>,@\"]+@[^\\s<>,@\"]+"
#define AT(member) offsetof(Destinations, member)

/* One without a form is a path. No URL may hold a password. */
static const struct {
    const char *name;
    size_t offset;
    const char *form, *expected;
} texts[] = {{"[post] url", AT(url), "^https?://[^/@\\s]+([/?][^\\s]*)?\\z",
              "an http:// or https:// URL, with no password in it"},
             {"[post] token_file", AT(token_file), NULL, NULL},
             {"[post] secret_file", AT(secret_file), NULL, NULL},
             {"[post] ca_file", AT(ca_file), NULL, NULL},
             {"[post] folder", AT(folder), NULL, NULL},
             {"[mail] server", AT(mail_server), "^smtps?://[^/@\\s]+/?$",
              "smtp://host:port or smtps://host:port"},
             {"[mail] from", AT(mail_from), "^" ADDRESS "$", "one address"},
             {"[mail] to", AT(mail_to), "^" ADDRESS "( *, *" ADDRESS ")*$",
              "addresses with commas between them"},
             {"[mail] user", AT(mail_user), ".", "a name"},
             {"[mail] password_file", AT(mail_password_file), NULL, NULL},
             {"[plant] url", AT(plant_url), "^postgres(ql)?://(?![^/]*:[^/]*@)(?!.*password=)",
              "postgresql://user@host/name, with the password in ~/.pgpass"},
             {"[plant] station", AT(station_name), ".", "a name"}};

char *destinations_take_entry(Destinations *to, const char *name, const char *value,
                              const char *path)
{
    static const char *const no_yes[] = {"no", "yes", NULL};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        if (strcmp(texts[i].name, name) != 0)
            continue;
        if (texts[i].form && !g_regex_match_simple(texts[i].form, value, 0, 0))
            return g_strconcat("expected ", texts[i].expected, NULL);
        *(const char **)((char *)to + texts[i].offset) =
            g_intern_string(texts[i].form ? value : path);
        return NULL;
    }
    if (strcmp(name, "[post] pdf") == 0 || strcmp(name, "[mail] tls") == 0) {
        int32_t yes = 0;
        char *cause = name_parse(value, no_yes, &yes);
        *(name[1] == 'p' ? &to->with_pdf : &to->mail_in_clear) = (yes == 1) == (name[1] == 'p');
        return cause;
    }
    if (strcmp(name, "[post] timeout") != 0)
        return g_strdup_printf("unknown key %s", name);
    double seconds = 0;
    char *cause = quantity_parse(value, "s", &seconds);
    to->timeout_s = (int32_t)MIN(seconds, 3600);
    return cause || (seconds >= 1 && seconds <= 3600)
               ? cause
               : g_strdup("timeout must be from 1 s to 3600 s");
}

char *destinations_set_url(Destinations *to, const char *url)
{
    return destinations_take_entry(to, "[post] url", url, NULL);
}

char *destinations_check(const Destinations *to)
{
    if (!to->mail_server != !to->mail_from || !to->mail_server != !to->mail_to)
        return g_strdup("[mail] needs server, from and to");
    return to->mail_user && to->mail_in_clear ? g_strdup("[mail] sends no password without TLS")
                                              : NULL;
}
