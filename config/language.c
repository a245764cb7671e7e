#include "config/language.h"

#include <locale.h>
#include <string.h>

void language_choose(const char *language)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self ? self : ".");
    g_autofree char *catalogues = g_build_filename(folder, "locale", NULL);
    const char *wanted = language ? language : g_get_language_names()[0];
    /* gettext translates nothing in the C locale, which is also what a missing locale gives. */
    if (!setlocale(LC_ALL, "") || strcmp(setlocale(LC_MESSAGES, NULL), "C") == 0)
        setlocale(LC_ALL, "C.UTF-8");
    g_setenv("LANGUAGE", wanted, language != NULL);
    /* Stored notes have a decimal point, in whatever country they were made. */
    setlocale(LC_NUMERIC, "C");
    bindtextdomain(GETTEXT_PACKAGE, catalogues);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}

char *language_stored(const char *text)
{
    for (size_t length = strlen(text); length > 0; length--) {
        g_autofree char *opening = g_strndup(text, length);
        const char *translated = text[length] && text[length - 1] != ' ' ? opening : _(opening);
        if (translated != opening)
            return g_strconcat(translated, text + length, NULL);
    }
    return g_strdup(text);
}
