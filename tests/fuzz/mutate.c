/* Changes an input as a typing error, a bad cable or another program might. */
#include "tests/fuzz/target.h"

#include <string.h>

static const char numbers[] = "0|1|-1|2|7|8|9|127|128|255|256|65535|65536|2147483648|4294967296|"
                              "99999999999999999999|1e308|1e-320|0.5|1,5|1.000|nan|inf|0x10|";
static const char characters[] =
    " |,|;|=|\"|#|[|]|(|)|.|-|\t|\n|\r|\u00A0|\u00E9|\u6279|\u0301|\xFF";

static size_t random_below(GRand *generator, size_t count)
{
    return (size_t)g_rand_int_range(generator, 0, (int32_t)MAX(count, 1));
}

static void insert_one_of(GString *input, size_t at, size_t replaced, const char *list,
                          GRand *generator)
{
    g_auto(GStrv) words = g_strsplit(list, "|", -1);
    g_string_erase(input, (gssize)at, (gssize)replaced);
    g_string_insert(input, (gssize)at, words[random_below(generator, g_strv_length(words))]);
}

static void change_bytes(GString *input, size_t at, const GPtrArray *seeds, GRand *generator)
{
    gsize size = 0;
    const char *other = g_bytes_get_data(seeds->pdata[random_below(generator, seeds->len)], &size);
    const size_t span = random_below(generator, MIN(input->len - at, 12) + 1),
                 from = random_below(generator, size);
    g_autoptr(GString) piece = g_string_new_len(input->str + at, (gssize)span);
    switch (random_below(generator, 8)) {
    case 0:
        g_string_erase(input, (gssize)at, (gssize)span);
        break;
    case 1:
        g_string_truncate(input, at);
        break;
    case 2:
        for (size_t times = 1U << random_below(generator, 9); times > 0; times--)
            g_string_insert_len(input, (gssize)at, piece->str, (gssize)span);
        break;
    case 3:
        g_string_insert_len(input, (gssize)at, other + from,
                            (gssize)random_below(generator, size - from));
        break;
    case 4:
        g_string_overwrite_len(input, at, &"\0\1\x7D\x7E\x7F\x80\xFF"[random_below(generator, 7)],
                               1);
        break;
    default:
        g_string_overwrite_len(
            input, at, &(char){(char)(input->str[at] ^ 1 << random_below(generator, 8))}, 1);
    }
}

static void change_text(GString *input, size_t at, const char *words, GRand *generator)
{
    const char *text = input->str;
    const size_t digit = at + strcspn(text + at, G_CSET_DIGITS),
                 word = at + strspn(text + at, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS),
                 line = at + strcspn(text + at, "\n");
    switch (random_below(generator, 6)) {
    case 0:
        insert_one_of(input, at, 0, characters, generator);
        break;
    case 1:
        insert_one_of(input, word, 0, words, generator);
        break;
    case 2:
        insert_one_of(input, MIN(line + 1, input->len), 0, words, generator);
        break;
    case 3:
        g_string_erase(input, (gssize)line,
                       text[line] ? (gssize)strcspn(text + line + 1, "\n") + 1 : 0);
        break;
    default:
        insert_one_of(input, digit, strspn(text + digit, G_CSET_DIGITS "."), numbers, generator);
    }
}

void mutate(GString *input, const Target *target, const GPtrArray *seeds, GRand *generator)
{
    for (size_t changes = 1 + random_below(generator, 3); changes > 0; changes--) {
        const size_t at = random_below(generator, input->len + 1);
        if (target->words && random_below(generator, 4) > 0)
            change_text(input, at, target->words, generator);
        else
            change_bytes(input, at, seeds, generator);
    }
}
