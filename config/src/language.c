#include "config/src/language.h"

#include "config/src/places.h"

#include <locale.h>
#include <string.h>

void language_choose(const char *language)
{
    g_autofree char *catalogues = places_built("share", "locale");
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

/* Databases hold this cause from an earlier release, so it stays in the translations. */
#define RETIRED_CAUSE                                                                              \
    N_("the module does not answer; seat it again. If a good one answers in this socket, enter "   \
       "no-display for this one")

char *language_stored(const char *text)
{
    for (size_t length = strlen(text); length > 0; length--) {
        g_autofree char *opening = g_strndup(text, length);
        const bool at_word = !text[length] || text[length] == ' ' || text[length - 1] == ' ';
        const char *translated = at_word ? _(opening) : opening;
        if (translated != opening)
            return g_strconcat(translated, text + length, NULL);
    }
    return g_strdup(text);
}

char *language_sentence(const char *text)
{
    char *translated = language_stored(text);
    const size_t length = strlen(translated);
    translated[0] = g_ascii_toupper(translated[0]);
    if (length == 0 || translated[length - 1] == '.' || g_str_has_suffix(translated, "。"))
        return translated;
    char *sentence = g_strdup_printf(_("%s."), translated);
    g_free(translated);
    return sentence;
}

void language_suspend(bool suspended)
{
    static _Thread_local locale_t english;
    if (suspended && !english)
        english = newlocale(LC_ALL_MASK, "C", NULL);
    uselocale(suspended ? english : LC_GLOBAL_LOCALE);
}

/* These texts come from part files, profiles and demo.csv. They are listed here so that xgettext
 * puts them in the catalogue. */
G_GNUC_UNUSED static const char *const texts_from_files[] = {
    N_("crack"), N_("exposed-copper"), N_("trace-damage"), N_("glue-on-pin"), N_("fingerprint"),
    N_("edge-chip"), N_("scratch"), N_("dirt"), N_("dent"), N_("probe-mark"), N_("ink-on-back"),
    N_("film-mark"), N_("dimension"), N_("tail-damage"), N_("stain"), N_("bubble"),
    N_("corner-chip"), N_("cap-corner-chip"), N_("face-chip"), N_("pin-chip"), N_("pad-chip"),
    N_("cap-chip"), N_("dirt-in-cap"), N_("A good lot"), N_("A lot with bad modules"),
    N_("Trouble with the room and the cable"), N_("A lot with no receipt"),
    N_("A tray of the wrong part"), N_("A code that comes again"), N_("A lot to be held"),
    N_("Production burn-in"), N_("Hot, running"), N_("Cold, running"), N_("Hot, stored"),
    N_("Cold, stored"), N_("Damp heat, running"), N_("Thermal shock, unpowered"), N_("Vibration"),
    N_("Air discharge, unpowered"), N_("Lifetime in the room"), N_("Lifetime, accelerated by heat"),
    /* These are the openings of stored messages, for language_stored(). */
    N_("cannot open the fixture on "), N_("cannot open the scanner on "),
    N_("the fixture did not answer within "), N_("seen by the operator"), N_("higher"), N_("lower"),
    N_("more spread"), N_("spread"), N_("power"), N_("set to "), N_("set the chamber to "),
    N_("the chamber is lost: "), N_("over-temperature: "), N_("marginal:"), N_("major"),
    N_("minor")};
