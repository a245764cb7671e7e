#include "db/model/supplier_names.h"

#include <glib.h>
#include <string.h>

/* These limits come from judgement. tests/db/model/test_supplier_names.c has examples of each. */
enum {
    /* In a shorter name, one other letter is as likely to make another name: "Acme" and "Acne". */
    MIN_LETTERS_FOR_TYPO = 5,
    /* Fewer letters would be the start of too many words. */
    MIN_ABBREVIATION_LENGTH = 3,
    /* Two words that are this short together are labels, as in "Supplier AB" and "Supplier AC". */
    MAX_LABEL_PAIR_LENGTH = 4
};

static const char *const legal_words[] = {
    "co",      "company", "corp", "corporation", "inc", "incorporated", "ltd",
    "limited", "llc",     "plc",  "gmbh",        "ag",  "kg",           "sa",
    "bv",      "pte",     "pty",  "kk",          "the", "and",          NULL};
/* These legal forms are written without spaces. The longer ones come first. */
static const char *const legal_phrases[] = {
    "股份有限公司", "有限责任公司", "有限責任公司", "有限公司",
    "株式会社",     "주식회사",     "公司",         NULL};

/* This is Unicode's block "Combining Diacritical Marks". Other marks are parts of letters. */
static bool is_accent(gunichar c)
{
    return c >= 0x300 && c <= 0x36F;
}

/* Returns the letters and digits in one case and without accents, and a space for all else. */
static char *fold_name(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *lower = g_utf8_casefold(valid, -1);
    g_autofree char *decomposed = g_utf8_normalize(lower, -1, G_NORMALIZE_NFKD);
    g_autoptr(GString) plain = g_string_new("");
    for (const char *at = decomposed; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        if (is_accent(c))
            continue;
        g_string_append_unichar(plain, g_unichar_isalnum(c) || g_unichar_ismark(c) ? c : ' ');
    }
    return g_utf8_normalize(plain->str, -1, G_NORMALIZE_NFC);
}

char *supplier_key(const char *name)
{
    g_autofree char *folded = fold_name(name);
    GString *key = g_string_new(folded);
    g_string_replace(key, " ", "", 0);
    /* A name that is all punctuation is its own key. */
    if (key->len == 0)
        g_string_assign(key, name);
    return g_string_free(key, FALSE);
}

/* Returns the text with a space wherever it changes between East Asian and other characters. */
static GString *separate_scripts(const char *text)
{
    GString *separated = g_string_new("");
    bool was_wide = false;
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const bool is_wide = g_unichar_iswide(c);
        if (is_wide != was_wide)
            g_string_append_c(separated, ' ');
        g_string_append_unichar(separated, c);
        was_wide = is_wide;
    }
    return separated;
}

char **supplier_words(const char *name)
{
    g_autofree char *folded = fold_name(name);
    g_autoptr(GString) text = separate_scripts(folded);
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

static bool contains_word(char **words, const char *word)
{
    /* Chinese and Japanese have no spaces, so there a word may lie inside a longer one. */
    const bool unspaced = g_unichar_iswide(g_utf8_get_char(word)) && g_utf8_strlen(word, -1) > 1;
    for (char **other = words; *other; other++) {
        if (strcmp(*other, word) == 0)
            return true;
        if (unspaced && strstr(*other, word))
            return true;
    }
    return false;
}

/* Returns false if `wanted` is empty. */
static bool contains_all_words(char **words, char **wanted)
{
    for (char **word = wanted; *word; word++) {
        if (!contains_word(words, *word))
            return false;
    }
    return wanted[0] != NULL;
}

/* Returns true if one letter was added, left out or changed, or if two neighbours were swapped. */
static bool texts_differ_by_typo(const char *a_text, const char *b_text)
{
    glong a_end = 0, b_end = 0;
    g_autofree gunichar *a = g_utf8_to_ucs4_fast(a_text, -1, &a_end);
    g_autofree gunichar *b = g_utf8_to_ucs4_fast(b_text, -1, &b_end);
    if (MAX(a_end, b_end) < MIN_LETTERS_FOR_TYPO)
        return false;
    /* The common start and the common end are dropped, which leaves only the difference. */
    glong start = 0;
    while (start < MIN(a_end, b_end) && a[start] == b[start])
        start++;
    while (start < MIN(a_end, b_end) && a[a_end - 1] == b[b_end - 1]) {
        a_end--;
        b_end--;
    }
    /* Another number means another supplier. */
    if (g_unichar_isdigit(a[start]) || g_unichar_isdigit(b[start]))
        return false;
    if (a_end - start == 2 && b_end - start == 2)
        return a[start] == b[start + 1] && a[start + 1] == b[start];
    return a_end - start <= 1 && b_end - start <= 1;
}

/* "Supplier A" and "Supplier B" differ by one letter, but that letter is what tells them apart. */
static bool differ_by_label(char **a, char **b)
{
    if (g_strv_length(a) != g_strv_length(b))
        return false;
    for (size_t i = 0; a[i]; i++) {
        if (strcmp(a[i], b[i]) != 0 && strlen(a[i]) + strlen(b[i]) <= MAX_LABEL_PAIR_LENGTH)
            return true;
    }
    return false;
}

static bool differ_by_typo(char **a, char **b)
{
    g_autofree char *joined_a = g_strjoinv("", a);
    g_autofree char *joined_b = g_strjoinv("", b);
    if (*joined_a && strcmp(joined_a, joined_b) == 0)
        return true;
    return !differ_by_label(a, b) && texts_differ_by_typo(joined_a, joined_b);
}

static bool has_digit(const char *word)
{
    return strpbrk(word, "0123456789") != NULL;
}

/* Returns true if `brief` is the start of `word`, or its first letter and some consonants. */
static bool is_abbreviation(const char *brief, const char *word)
{
    if (strlen(brief) < MIN_ABBREVIATION_LENGTH || brief[0] != word[0])
        return false;
    if (has_digit(brief) || has_digit(word))
        return false;
    if (g_str_has_prefix(word, brief))
        return true;
    if (!g_str_is_ascii(brief) || strpbrk(brief + 1, "aeiou"))
        return false;
    const char *unmatched = brief;
    for (const char *letter = word; *letter && *unmatched; letter++) {
        if (*letter == *unmatched)
            unmatched++;
    }
    return *unmatched == '\0';
}

/* Returns true if the names have the same words, except that some are shortened: "East Trdg". */
static bool differ_by_abbreviations(char **a, char **b)
{
    if (!a[0] || g_strv_length(a) != g_strv_length(b))
        return false;
    for (size_t i = 0; a[i]; i++) {
        if (strcmp(a[i], b[i]) == 0)
            continue;
        if (!is_abbreviation(a[i], b[i]) && !is_abbreviation(b[i], a[i]))
            return false;
    }
    return true;
}

bool supplier_words_are_near(char **a, char **b)
{
    return contains_all_words(a, b) || contains_all_words(b, a) || differ_by_typo(a, b) ||
           differ_by_abbreviations(a, b);
}

bool supplier_names_are_near(const char *a, const char *b)
{
    g_auto(GStrv) a_words = supplier_words(a);
    g_auto(GStrv) b_words = supplier_words(b);
    return supplier_words_are_near(a_words, b_words);
}
