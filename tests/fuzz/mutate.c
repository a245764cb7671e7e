/* Changes an input as slips of the hand, of a cable or of another program would. */
#include "tests/fuzz/target.h"

#include <string.h>

static const char figures[] = "0|1|-1|2|7|8|9|127|128|255|256|65535|65536|2147483648|4294967296|"
                              "99999999999999999999|1e308|1e-320|0.5|1,5|1.000|nan|inf|0x10|";
static const char signs[] = " |,|;|=|\"|#|[|]|(|)|.|-|\t|\n|\r|\u00A0|\u00E9|\u6279|\u0301|\xFF";

static size_t below(GRand *chance, size_t count)
{
    return (size_t)g_rand_int_range(chance, 0, (int32_t)MAX(count, 1));
}

static void put_one_of(GString *input, size_t at, size_t replaced, const char *list, GRand *chance)
{
    g_auto(GStrv) words = g_strsplit(list, "|", -1);
    g_string_erase(input, (gssize)at, (gssize)replaced);
    g_string_insert(input, (gssize)at, words[below(chance, g_strv_length(words))]);
}

static void change_bytes(GString *input, size_t at, const GPtrArray *seeds, GRand *chance)
{
    gsize size = 0;
    const char *other = g_bytes_get_data(seeds->pdata[below(chance, seeds->len)], &size);
    const size_t span = below(chance, MIN(input->len - at, 12) + 1), from = below(chance, size);
    g_autoptr(GString) piece = g_string_new_len(input->str + at, (gssize)span);
    switch (below(chance, 8)) {
    case 0:
        g_string_erase(input, (gssize)at, (gssize)span);
        break;
    case 1:
        g_string_truncate(input, at);
        break;
    case 2:
        for (size_t times = 1U << below(chance, 9); times > 0; times--)
            g_string_insert_len(input, (gssize)at, piece->str, (gssize)span);
        break;
    case 3:
        g_string_insert_len(input, (gssize)at, other + from, (gssize)below(chance, size - from));
        break;
    case 4:
        g_string_overwrite_len(input, at, &"\0\1\x7D\x7E\x7F\x80\xFF"[below(chance, 7)], 1);
        break;
    default:
        g_string_overwrite_len(input, at, &(char){(char)(input->str[at] ^ 1 << below(chance, 8))},
                               1);
    }
}

static void change_text(GString *input, size_t at, const char *words, GRand *chance)
{
    const char *text = input->str;
    const size_t digit = at + strcspn(text + at, G_CSET_DIGITS),
                 word = at + strspn(text + at, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS),
                 line = at + strcspn(text + at, "\n");
    switch (below(chance, 6)) {
    case 0:
        put_one_of(input, at, 0, signs, chance);
        break;
    case 1:
        put_one_of(input, word, 0, words, chance);
        break;
    case 2:
        put_one_of(input, MIN(line + 1, input->len), 0, words, chance);
        break;
    case 3:
        g_string_erase(input, (gssize)line,
                       text[line] ? (gssize)strcspn(text + line + 1, "\n") + 1 : 0);
        break;
    default:
        put_one_of(input, digit, strspn(text + digit, G_CSET_DIGITS "."), figures, chance);
    }
}

void mutate(GString *input, const Target *target, const GPtrArray *seeds, GRand *chance)
{
    for (size_t changes = 1 + below(chance, 3); changes > 0; changes--) {
        const size_t at = below(chance, input->len + 1);
        if (target->words && below(chance, 4) > 0)
            change_text(input, at, target->words, chance);
        else
            change_bytes(input, at, seeds, chance);
    }
}
