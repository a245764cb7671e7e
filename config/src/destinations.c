#include "config/src/destinations.h"

#include "config/src/figures.h"
#include "config/src/names.h"

#include <glib.h>
#include <stddef.h>
#include <string.h>

#define ADDRESS "[^\\s<>,@\"]+@[^\\s<>,@\"]+"
#define AT(member) offsetof(Destinations, member)
#define MAX_TIMEOUT_S 3600

/* The keys whose values are text. No URL may hold a password. */
static const struct TextKey {
    const char *name;
    size_t offset;
    const char *pattern;  /* what the value must match, or NULL if it is a path */
    const char *expected; /* that pattern in words */
} text_keys[] = {
    {.name = "[post] url",
     .offset = AT(url),
     .pattern = "^https?://[^/@\\s]+([/?][^\\s]*)?\\z",
     .expected = "an http:// or https:// URL, with no password in it"},
    {.name = "[post] token_file", .offset = AT(token_file)},
    {.name = "[post] secret_file", .offset = AT(secret_file)},
    {.name = "[post] ca_file", .offset = AT(ca_file)},
    {.name = "[post] folder", .offset = AT(folder)},
    {.name = "[mail] server",
     .offset = AT(mail_server),
     .pattern = "^smtps?://[^/@\\s]+/?$",
     .expected = "smtp://host:port or smtps://host:port"},
    {.name = "[mail] from",
     .offset = AT(mail_from),
     .pattern = "^" ADDRESS "$",
     .expected = "one address"},
    {.name = "[mail] to",
     .offset = AT(mail_to),
     .pattern = "^" ADDRESS "( *, *" ADDRESS ")*$",
     .expected = "addresses with commas between them"},
    {.name = "[mail] user", .offset = AT(mail_user), .pattern = ".", .expected = "a name"},
    {.name = "[mail] password_file", .offset = AT(mail_password_file)},
    {.name = "[plant] url",
     .offset = AT(plant_url),
     .pattern = "^postgres(ql)?://(?![^/]*:[^/]*@)(?!.*password=)",
     .expected = "postgresql://user@host/name, with the password in ~/.pgpass"},
    {.name = "[plant] station", .offset = AT(station_name), .pattern = ".", .expected = "a name"},
};

static char *take_text(Destinations *to, const struct TextKey *key, const char *value,
                       const char *path)
{
    if (key->pattern && !g_regex_match_simple(key->pattern, value, 0, 0))
        return g_strconcat("expected ", key->expected, NULL);
    *(const char **)((char *)to + key->offset) = g_intern_string(key->pattern ? value : path);
    return NULL;
}

/* Reads no or yes, and sets *flag to whether it is the word `set_by`. */
static char *take_flag(const char *value, const char *set_by, bool *flag)
{
    static const char *const words[] = {"no", "yes", NULL};
    int32_t index = 0;
    *flag = g_ascii_strcasecmp(value, set_by) == 0;
    return name_parse(value, words, &index);
}

static char *take_timeout(Destinations *to, const char *value)
{
    double seconds = 0;
    char *cause = quantity_parse(value, "s", &seconds);
    if (cause)
        return cause;
    if (!(seconds >= 1 && seconds <= MAX_TIMEOUT_S))
        return g_strdup_printf("timeout must be from 1 s to %d s", MAX_TIMEOUT_S);
    to->timeout_s = (int32_t)seconds;
    return NULL;
}

char *destinations_take_entry(Destinations *to, const char *name, const char *value,
                              const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(text_keys); i++) {
        if (strcmp(text_keys[i].name, name) == 0)
            return take_text(to, &text_keys[i], value, path);
    }
    if (strcmp(name, "[post] pdf") == 0)
        return take_flag(value, "yes", &to->with_pdf);
    if (strcmp(name, "[mail] tls") == 0)
        return take_flag(value, "no", &to->mail_in_clear);
    if (strcmp(name, "[post] timeout") == 0)
        return take_timeout(to, value);
    return g_strdup_printf("unknown key %s", name);
}

char *destinations_set_url(Destinations *to, const char *url)
{
    return destinations_take_entry(to, "[post] url", url, NULL);
}

char *destinations_check(const Destinations *to)
{
    const bool any_mail = to->mail_server || to->mail_from || to->mail_to;
    const bool all_mail = to->mail_server && to->mail_from && to->mail_to;
    if (any_mail && !all_mail)
        return g_strdup("[mail] needs server, from and to");
    if (to->mail_user && to->mail_in_clear)
        return g_strdup("[mail] sends no password without TLS");
    return NULL;
}
