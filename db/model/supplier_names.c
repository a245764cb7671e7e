#include "db/model/supplier_names.h"

#include <glib.h>
#include <string.h>

/* A shorter word with one other letter is as likely to be another word. */
#define LEAST_LETTERS_FOR_A_SLIP 5
#define LEAST_LETTERS_OF_A_SHORT_FORM 3

static const char *const legal_words[] = {
    "co",      "company", "corp", "corporation", "inc", "incorporated", "ltd",
    "limited", "llc",     "plc",  "gmbh",        "ag",  "kg",           "sa",
    "bv",      "pte",     "pty",  "kk",          "the", "and",          NULL};
/* These are written without spaces. The longer ones come first. */
static const char *const legal_phrases[] = {
    "股份有限公司", "有限责任公司", "有限責任公司", "有限公司",
    "株式会社",     "주식회사",     "公司",         NULL};

/* Returns the letters and digits in one case, with a space for everything else. */
static char *fold(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1), *lower = g_utf8_casefold(valid, -1),
                    *apart = g_utf8_normalize(lower, -1, G_NORMALIZE_NFKD);
    g_autoptr(GString) plain = g_string_new("");
    for (const char *at = apart; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const bool accent = c >= 0x300 && c <= 0x36F;
        if (!accent)
            g_string_append_unichar(plain, g_unichar_isalnum(c) || g_unichar_ismark(c) ? c : ' ');
    }
    return g_utf8_normalize(plain->str, -1, G_NORMALIZE_NFC);
}

char *supplier_key(const char *name)
{
    g_autofree char *folded = fold(name);
    GString *key = g_string_new(folded);
    g_string_replace(key, " ", "", 0);
    if (key->len == 0)
        g_string_assign(key, name);
    return g_string_free(key, FALSE);
}

char **supplier_words(const char *name)
{
    g_autofree char *folded = fold(name);
    g_autoptr(GString) text = g_string_new("");
    for (const char *at = folded; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (at > folded &&
            g_unichar_iswide(c) != g_unichar_iswide(g_utf8_get_char(g_utf8_prev_char(at))))
            g_string_append_c(text, ' ');
        g_string_append_unichar(text, c);
    }
    for (const char *const *phrase = legal_phrases; *phrase; phrase++)
        g_string_replace(text, *phrase, " ", 0);
    g_auto(GStrv) words = g_strsplit(text->str, " ", -1);
    g_autoptr(GStrvBuilder) kept = g_strv_builder_new();
    for (char **word = words; *word; word++) {
        if (**word && !g_strv_contains(legal_words, *word))
            g_strv_builder_add(kept, *word);
    }
    return g_strv_builder_end(kept);
}

/* Chinese and Japanese have no spaces, so there a word may lie inside a longer one. */
static bool is_among(const char *word, char **words)
{
    const bool unspaced = g_unichar_iswide(g_utf8_get_char(word)) && g_utf8_strlen(word, -1) > 1;
    for (; *words; words++) {
        if (unspaced ? strstr(*words, word) != NULL : strcmp(*words, word) == 0)
            return true;
    }
    return false;
}

static bool are_all_among(char **some, char **all)
{
    bool among = *some != NULL;
    for (; among && *some; some++)
        among = is_among(*some, all);
    return among;
}

/* Whether one letter was added, left out or changed, or two neighbours have changed places. */
static bool differ_by_a_slip(const char *a, const char *b)
{
    glong a_length = 0, b_length = 0, start = 0;
    g_autofree gunichar *x = g_utf8_to_ucs4_fast(a, -1, &a_length),
                        *y = g_utf8_to_ucs4_fast(b, -1, &b_length);
    if (MAX(a_length, b_length) < LEAST_LETTERS_FOR_A_SLIP)
        return false;
    while (start < MIN(a_length, b_length) && x[start] == y[start])
        start++;
    for (; MIN(a_length, b_length) > start && x[a_length - 1] == y[b_length - 1]; b_length--)
        a_length--;
    if (g_unichar_isdigit(x[start]) || g_unichar_isdigit(y[start]))
        return false;
    if (a_length - start == 2 && b_length - start == 2)
        return x[start] == y[start + 1] && x[start + 1] == y[start];
    return a_length - start <= 1 && b_length - start <= 1;
}

/* "Supplier A" and "Supplier B" differ by one letter too, but that letter is their whole name. */
static bool have_one_slip(char **a, char **b)
{
    g_autofree char *joined_a = g_strjoinv("", a), *joined_b = g_strjoinv("", b);
    if (*joined_a && strcmp(joined_a, joined_b) == 0)
        return true;
    if (g_strv_length(a) != g_strv_length(b))
        return differ_by_a_slip(joined_a, joined_b);
    for (; *a; a++, b++) {
        if (strcmp(*a, *b) != 0 && strlen(*a) + strlen(*b) <= 4)
            return false;
    }
    return differ_by_a_slip(joined_a, joined_b);
}

/* Whether `brief` is the start of `word`, or has its first letter and some of its consonants. */
static bool is_short_for(const char *brief, const char *word)
{
    if (strlen(brief) < LEAST_LETTERS_OF_A_SHORT_FORM || *brief != *word ||
        strpbrk(brief, "0123456789") || strpbrk(word, "0123456789"))
        return false;
    if (g_str_has_prefix(word, brief))
        return true;
    if (!g_str_is_ascii(brief) || strpbrk(brief + 1, "aeiou"))
        return false;
    for (; *brief && *word; word++)
        brief += *brief == *word;
    return !*brief;
}

/* Whether the names have the same words, but for some that are shortened, as in "East Trdg". */
static bool differ_by_short_forms(char **a, char **b)
{
    bool alike = g_strv_length(a) == g_strv_length(b) && *a;
    for (; alike && *a; a++, b++)
        alike = strcmp(*a, *b) == 0 || is_short_for(*a, *b) || is_short_for(*b, *a);
    return alike;
}

bool supplier_words_are_near(char **a, char **b)
{
    return are_all_among(a, b) || are_all_among(b, a) || have_one_slip(a, b) ||
           differ_by_short_forms(a, b);
}

bool supplier_names_are_near(const char *a, const char *b)
{
    g_auto(GStrv) a_words = supplier_words(a), b_words = supplier_words(b);
    return supplier_words_are_near(a_words, b_words);
}
