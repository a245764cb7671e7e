#include "config/src/response.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#define MAX_CODE 65535
/* Black and white must be this many codes apart, or a picture has too few levels to be judged. */
#define MIN_CODE_RANGE 64
/* No camera has a gamma outside this range, so such a figure is a typing error. */
#define MIN_GAMMA 0.5
#define MAX_GAMMA 4.0
#define MAX_TABLE_LIGHT 1e9
/* Each point of a table must rise by this much, so that it still rises after response_format() has
 * rounded it. */
#define MIN_CODE_RISE 0.01
#define MIN_LIGHT_RATIO 1.001
#define MIN_LIGHT_RISE 1e-9

/* The first name of each curve is the one that is written. */
static const struct {
    const char *name;
    ResponseCurve curve;
} curve_names[] = {{"srgb", RESPONSE_SRGB},     {"bt709", RESPONSE_BT709},
                   {"linear", RESPONSE_LINEAR}, {"gamma", RESPONSE_GAMMA},
                   {"table", RESPONSE_TABLE},   {"bt.709", RESPONSE_BT709},
                   {"rec709", RESPONSE_BT709}};

static bool parse_number(const char *word, double min, double max, double *value)
{
    char *end = NULL;
    *value = word && *word ? g_ascii_strtod(word, &end) : NAN;
    return end && !*end && *value >= min && *value <= max;
}

static char *parse_table(char **words, Response *response)
{
    int32_t count = 0;
    for (; *words; words++, count++) {
        g_auto(GStrv) pair = g_strsplit(*words, ":", 2);
        if (count == RESPONSE_MAX_POINTS)
            return g_strdup_printf("a response table has at most %d points", RESPONSE_MAX_POINTS);
        if (!parse_number(pair[0], 0, MAX_CODE, &response->codes[count]) ||
            !parse_number(pair[1], 0, MAX_TABLE_LIGHT, &response->lights[count]))
            return g_strdup("write each point of a response table as CODE:LIGHT, such as 128:0.22");
        if (count > 0 && (response->codes[count] < response->codes[count - 1] + MIN_CODE_RISE ||
                          response->lights[count] <
                              response->lights[count - 1] * MIN_LIGHT_RATIO + MIN_LIGHT_RISE))
            return g_strdup("the codes and the light in a response table must both rise");
    }
    if (count < 2 || response->lights[0] != 0)
        return g_strdup("a response table starts at black, with light 0, and ends at white");
    for (int32_t i = 0; i < count; i++)
        response->lights[i] /= response->lights[count - 1];
    response->point_count = count;
    response->black = response->codes[0];
    response->white = response->codes[count - 1];
    return NULL;
}

static char *parse_levels(char **words, Response *response)
{
    bool has_black = false, has_white = false;
    for (; *words; words += 2) {
        double *level = NULL;
        int min_code = 0;
        if (strcmp(*words, "black") == 0 && !has_black) {
            has_black = true;
            level = &response->black;
        } else if (strcmp(*words, "white") == 0 && !has_white) {
            has_white = true;
            level = &response->white;
            min_code = 1;
        } else {
            return g_strdup("after the curve, a response may give 'black CODE' and 'white CODE', "
                            "once each");
        }
        if (!parse_number(words[1], min_code, MAX_CODE, level))
            return g_strdup_printf("%s needs a code from %d to %d", *words, min_code, MAX_CODE);
    }
    return NULL;
}

static char *parse_words(char **words, Response *response)
{
    for (size_t i = 0; i < G_N_ELEMENTS(curve_names) && *words; i++) {
        if (strcmp(*words, curve_names[i].name) == 0)
            response->curve = curve_names[i].curve;
    }
    if (response->curve == RESPONSE_UNKNOWN)
        return g_strdup("a response is srgb, bt709, linear, 'gamma G', or a table as 'oledqc "
                        "camera check' prints it");
    if (response->curve == RESPONSE_TABLE)
        return parse_table(words + 1, response);
    if (response->curve != RESPONSE_GAMMA)
        return parse_levels(words + 1, response);
    if (!parse_number(words[1], MIN_GAMMA, MAX_GAMMA, &response->gamma))
        return g_strdup_printf("gamma needs a number from %g to %g, such as 2.2", MIN_GAMMA,
                               MAX_GAMMA);
    return parse_levels(words + 2, response);
}

char *response_parse(const char *text, Response *response)
{
    *response = (Response){0};
    if (strlen(text) > RESPONSE_MAX_TEXT || !g_str_is_ascii(text))
        return g_strdup_printf("a response is at most %d ASCII characters", RESPONSE_MAX_TEXT);
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_strstrip(g_strdelimit(lower, ",=\t\r\n\v\f", ' '));
    g_auto(GStrv) words = g_regex_split_simple(" +", lower, 0, 0);
    char *cause = parse_words(words, response);
    if (!cause && response->white > 0 && response->white - response->black < MIN_CODE_RANGE)
        cause = g_strdup_printf("white must be %d codes or more above black", MIN_CODE_RANGE);
    if (cause)
        *response = (Response){0};
    return cause;
}

static void append_number(GString *text, const char *before, const char *format, double value)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(text, before);
    g_string_append(text, g_ascii_formatd(number, sizeof number, format, value));
}

static const char *name_of_curve(ResponseCurve curve)
{
    for (size_t i = 0; i < G_N_ELEMENTS(curve_names); i++) {
        if (curve_names[i].curve == curve)
            return curve_names[i].name;
    }
    return "srgb";
}

char *response_format(const Response *response)
{
    GString *text = g_string_new(name_of_curve(response->curve));
    for (int32_t i = 0; i < response->point_count; i++) {
        append_number(text, " ", "%.8g", response->codes[i]);
        append_number(text, ":", "%.5g", response->lights[i]);
    }
    if (response->curve == RESPONSE_GAMMA)
        append_number(text, " ", "%.5g", response->gamma);
    if (response->curve != RESPONSE_TABLE && response->black > 0)
        append_number(text, ", black ", "%.8g", response->black);
    if (response->curve != RESPONSE_TABLE && response->white > 0)
        append_number(text, ", white ", "%.8g", response->white);
    return g_string_free(text, FALSE);
}

/* The first segment is a straight line from black. Each of the others is a power law. */
static double table_light(const Response *response, double code)
{
    const double *codes = response->codes, *lights = response->lights, black = response->black;
    int32_t above = 1;
    while (above + 1 < response->point_count && codes[above] < code)
        above++;
    if (above == 1)
        return lights[1] * (code - black) / (codes[1] - black);
    const double from = codes[above - 1] - black;
    const double along = log((code - black) / from) / log((codes[above] - black) / from);
    return lights[above - 1] * pow(lights[above] / lights[above - 1], along);
}

double response_light(const Response *response, double code, double top_code)
{
    const double white = response->white > 0 ? response->white : top_code;
    if (code <= response->black)
        return 0;
    if (code >= white)
        return 1;
    const double share = (code - response->black) / (white - response->black);
    /* The constants are those of ITU-R BT.709, and for sRGB those of IEC 61966-2-1. */
    switch (response->curve) {
    case RESPONSE_LINEAR:
        return share;
    case RESPONSE_GAMMA:
        return pow(share, response->gamma);
    case RESPONSE_BT709:
        return share < 0.081 ? share / 4.5 : pow((share + 0.099) / 1.099, 1 / 0.45);
    case RESPONSE_TABLE:
        return table_light(response, code);
    case RESPONSE_UNKNOWN:
    case RESPONSE_SRGB:
        break;
    }
    return share <= 0.04045 ? share / 12.92 : pow((share + 0.055) / 1.055, 2.4);
}
