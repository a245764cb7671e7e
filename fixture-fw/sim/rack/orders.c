#include "fixture-fw/sim/rack/orders.h"

#include "fixture-fw/sim/rack/fixtures.h"
#include "fixture-fw/sim/rack/world.h"

#include <math.h>
#include <string.h>

#define LONGEST_WAIT_S 1e8

static double number(const char *word)
{
    return g_ascii_strtod(word, NULL);
}

static int index_of(const char *word, int count)
{
    return (int)(g_ascii_strtoull(word, NULL, 10) % count);
}

static void unseat(Piece *piece)
{
    for (int i = 0; i < WORLD_FIXTURES * RACK_SOCKETS; i++) {
        if (world_seated(i / RACK_SOCKETS, i % RACK_SOCKETS) != piece)
            continue;
        piece_require(piece, !piece->powered, "a module taken from a live socket");
        piece_require(piece, world_climate(i / RACK_SOCKETS)->water_s == 0,
                      "a module taken out with dew on it");
        piece_require(piece, piece->rested_s >= piece->rest_s, "a module tested before its rest");
        world->seated[i / RACK_SOCKETS][i % RACK_SOCKETS] = 0;
    }
}

static void take(Piece *piece, GString *answer)
{
    g_auto(GStrv) faults = piece_faults(piece);
    g_autofree char *text = g_strjoinv("\n", faults);
    unseat(piece);
    g_string_append_printf(answer, "%u\n%s", piece->seed, text);
}

static void tell_truth(const Piece *piece, double low, double high, GString *answer)
{
    double seconds[2] = {0};
    for (int i = 0; i < 2 * DEGREES; i++) {
        const int celsius = i / 2 + COLDEST_CELSIUS;
        seconds[i % 2] += celsius >= low && celsius < high ? piece->seconds[i % 2][i / 2] : 0;
    }
    g_string_append_printf(answer, "%.6f\n%.6f\n%d\n%.1f", seconds[0] / 3600, seconds[1] / 3600,
                           piece->powered, piece->half_life_h);
}

static bool answer_of_piece(char **words, guint count, GString *answer)
{
    Piece *piece = count > 1 ? piece_find(words[1]) : NULL;
    if (!piece)
        return false;
    if (strcmp(words[0], "take") == 0)
        take(piece, answer);
    else if (strcmp(words[0], "seat") == 0 && count == 4)
        world->seated[index_of(words[2], WORLD_FIXTURES)][index_of(words[3], RACK_SOCKETS)] =
            piece - world->pieces + 1;
    else if (strcmp(words[0], "handle") == 0)
        piece_stress(piece, 1e-6);
    else if (strcmp(words[0], "referee") == 0)
        g_string_append(answer, piece->complaint);
    else if (strcmp(words[0], "truth") == 0 && count == 4)
        tell_truth(piece, number(words[2]), number(words[3]), answer);
    else
        return false;
    return true;
}

static bool answer_of_chamber(char **words, guint count, GString *answer)
{
    static const char *const troubles[] = {"door", "runaway", "slow", "lost", NULL};
    Climate *c = &world->chamber;
    bool *const flags[] = {&c->door_open, &c->runaway, &c->slow, &c->lost};
    const int trouble = name_index(troubles, words[0]);
    if (trouble >= 0 && count == 2) {
        *flags[trouble] = number(words[1]) != 0;
    } else if (strcmp(words[0], "chamber") == 0 && !c->lost) {
        g_string_append_printf(answer, "%.2f\n%.4f", c->air_celsius,
                               climate_humidity(c, c->air_celsius));
    } else if (strcmp(words[0], "set") == 0 && count == 3 && !c->lost) {
        c->set_celsius = number(words[1]);
        c->set_humidity = number(words[2]);
    } else {
        return false;
    }
    return true;
}

static bool answer_words(char **words, GString *answer)
{
    const guint count = g_strv_length(words);
    g_autoptr(GError) error = NULL;
    if (count == 2 && strcmp(words[0], "wait") == 0)
        fixtures_wait(fmin(fmax(number(words[1]), 0), LONGEST_WAIT_S));
    else if (count == 3 && strcmp(words[0], "unplug") == 0)
        world->unplugged[index_of(words[1], WORLD_FIXTURES)] = number(words[2]) != 0;
    else if (count == 1 && strcmp(words[0], "power-cut") == 0)
        fixtures_cut_power();
    else if (count >= 3 && strcmp(words[0], "make") == 0)
        piece_make(words[1], words[2], (const char *const *)words + 3, &error);
    else
        return count > 0 &&
               (answer_of_chamber(words, count, answer) || answer_of_piece(words, count, answer));
    if (error)
        g_string_append(answer, error->message);
    return !error;
}

void orders_answer(const char *request, size_t size, GString *answer)
{
    const gsize start = answer->len;
    bool done = false;
    g_string_append_c(answer, '-');
    if (size > strlen("line\n") && g_str_has_prefix(request, "line\n")) {
        const uint8_t *bytes = (const uint8_t *)request + strlen("line\n");
        done = !world->unplugged[*bytes % WORLD_FIXTURES];
        if (done)
            fixtures_talk(*bytes % WORLD_FIXTURES, bytes + 1, size - strlen("line\n") - 1, answer);
    } else {
        g_auto(GStrv) words = g_strsplit(request, "\n", -1);
        done = answer_words(words, answer);
    }
    answer->str[start] = done ? '+' : '-';
}
