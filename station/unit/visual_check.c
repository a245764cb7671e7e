#include "station/unit/visual_check.h"

#include "config/src/language.h"

#include <math.h>
#include <string.h>

/* A size is at most this long, so that a finding's note can hold all that was typed. */
#define MAX_SIZE_BYTES 12

/* The sizes in the order in which they are typed, and the factor that gives each its stored
 * unit. */
static const struct {
    Size size;
    double scale;
} typed_sizes[] = {{SIZE_LENGTH, 1e-3}, {SIZE_WIDTH, 1e-3}, {SIZE_DEPTH, 1e-2}};

guint visual_check_sizes(const CosmeticRule *rule)
{
    if (cosmetic_rule_needs(rule, SIZE_DEPTH))
        return 3;
    return cosmetic_rule_needs(rule, SIZE_LENGTH) || cosmetic_rule_needs(rule, SIZE_WIDTH) ? 2 : 0;
}

const char *visual_check_size_name(const CosmeticRule *rule, Size size)
{
    if (size == SIZE_DEPTH)
        return N_("Depth, in per cent of the glass");
    if (rule->along_edge)
        return size == SIZE_LENGTH ? N_("Length along the edge, in mm")
                                   : N_("Width into the glass, in mm");
    return size == SIZE_LENGTH ? N_("Length, in mm") : N_("Width, in mm");
}

static const char *usage_of_rule(const CosmeticRule *rule)
{
    static const char *const forms[] = {"", "", " LENGTH WIDTH", " LENGTH WIDTH DEPTH"};
    static const char *const directed[] = {"", "", " LENGTH-ALONG-EDGE WIDTH-INTO-GLASS",
                                           " LENGTH-ALONG-EDGE WIDTH-INTO-GLASS DEPTH"};
    return (rule->along_edge ? directed : forms)[visual_check_sizes(rule)];
}

static char *list_choices(const Part *part)
{
    GString *text = g_string_new("");
    for (uint32_t i = 0; i < part->cosmetic_count; i++)
        g_string_append_printf(text, "%s%s%s", i ? ", " : "", part->cosmetic[i].name,
                               usage_of_rule(&part->cosmetic[i]));
    return g_string_free(text, FALSE);
}

/* Operators type a decimal comma as readily as a point. */
static bool read_size(char *word, double scale, double *size)
{
    char *rest = NULL;
    *size = scale * g_ascii_strtod(g_strdelimit(word, ",", '.'), &rest);
    return rest != word && !*rest && strlen(word) <= MAX_SIZE_BYTES && isfinite(*size) && *size > 0;
}

/* Length is the larger figure, unless the rule gives the two a direction. A part file that states
 * no direction at all may still mean one, so there the blemish must also pass as it was typed. */
static DefectClass classify_blemish(const Part *part, const CosmeticRule *rule,
                                    const double typed[SIZES], bool in_zone_c, uint32_t *allowed)
{
    const double sorted[SIZES] = {[SIZE_LENGTH] = fmax(typed[SIZE_LENGTH], typed[SIZE_WIDTH]),
                                  [SIZE_WIDTH] = fmin(typed[SIZE_LENGTH], typed[SIZE_WIDTH]),
                                  [SIZE_DEPTH] = typed[SIZE_DEPTH],
                                  [SIZE_DIAMETER] = typed[SIZE_DIAMETER]};
    if (part_states_directions(part))
        return cosmetic_judge(rule, rule->along_edge ? typed : sorted, in_zone_c, allowed);
    uint32_t allowed_as_typed = *allowed;
    const DefectClass as_typed = cosmetic_judge(rule, typed, in_zone_c, &allowed_as_typed),
                      as_sorted = cosmetic_judge(rule, sorted, in_zone_c, allowed);
    *allowed = MAX(*allowed, allowed_as_typed);
    return as_typed == CLASS_ACCEPTABLE ? as_sorted : as_typed;
}

static bool read_blemish(const Part *part, const CosmeticRule *rule, char **words,
                         uint32_t *allowed, Findings *findings, GError **error)
{
    enum {
        ZONE_A,
        ZONE_B,
        ZONE_C
    };
    static const char *const zones[] = {[ZONE_A] = "A", [ZONE_B] = "B", [ZONE_C] = "C", NULL};
    guint count = g_strv_length(words) - 1;
    const int zone = count > 0 ? name_index(zones, words[count]) : -1;
    if (zone >= 0)
        count--;
    double sizes[SIZES] = {0};
    bool valid = count >= visual_check_sizes(rule) && count <= G_N_ELEMENTS(typed_sizes);
    for (guint i = 0; i < count && valid; i++)
        valid = read_size(words[i + 1], typed_sizes[i].scale, &sizes[typed_sizes[i].size]);
    if (!valid) {
        g_set_error(error, INPUT_ERROR, 0,
                    "write it as '%s%s', with sizes above 0 in mm, depth in per cent of the glass, "
                    "and a zone A, B or C if you like",
                    rule->name, usage_of_rule(rule));
        return false;
    }
    sizes[SIZE_DIAMETER] = (sizes[SIZE_LENGTH] + sizes[SIZE_WIDTH]) / 2;
    const uint32_t allowed_before = *allowed;
    Finding finding = {.kind = DEFECT_COSMETIC,
                       .severity = classify_blemish(part, rule, sizes, zone == ZONE_C, allowed),
                       .row = NOWHERE,
                       .col = NOWHERE,
                       .source = FOUND_BY_OPERATOR,
                       .length_mm = 1e3 * sizes[SIZE_LENGTH],
                       .width_mm = 1e3 * sizes[SIZE_WIDTH]};
    finding.uses_allowance = *allowed > allowed_before;
    g_strlcpy(finding.rule, words[0], sizeof finding.rule);
    g_autofree char *note = g_strjoinv(" ", words);
    g_strlcpy(finding.note, note, sizeof finding.note);
    findings_add(findings, finding);
    return true;
}

static bool read_item(const Part *part, char **words, uint32_t *allowed, Findings *findings,
                      GError **error)
{
    for (uint32_t i = 0; i < part->cosmetic_count; i++) {
        if (g_ascii_strcasecmp(part->cosmetic[i].name, words[0]) == 0)
            return read_blemish(part, &part->cosmetic[i], words, &allowed[i], findings, error);
    }
    const int kind = name_index(defect_names(), words[0]);
    if (kind < 0 || !defect_table[kind].visible || words[1]) {
        g_autofree char *choices = list_choices(part);
        g_autofree char *kinds = names_join(defect_names(), defect_visible_kinds());
        g_set_error(error, INPUT_ERROR, 0, "'%s' is none of %s; nor one of %s alone", words[0],
                    choices, kinds);
        return false;
    }
    Finding finding = finding_new(part, kind, FOUND_BY_OPERATOR, FINDING_SEEN);
    if (kind == DEFECT_SPOT && *part->criteria.spot.name)
        finding.severity = part->criteria.spot.severity;
    findings_add(findings, finding);
    return true;
}

static uint32_t count_allowed(const CosmeticRule *rule, const Findings *blemishes)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < blemishes->count; i++) {
        const Finding *blemish = &blemishes->at[i];
        count += blemish->uses_allowance && g_ascii_strcasecmp(blemish->rule, rule->name) == 0;
    }
    return count;
}

bool visual_check_parse(const Part *part, const char *text, Findings *findings, GError **error)
{
    static const Findings none = {.count = 0};
    return visual_check_parse_after(part, text, &none, findings, error);
}

bool visual_check_parse_after(const Part *part, const char *text, const Findings *earlier,
                              Findings *findings, GError **error)
{
    uint32_t allowed[PART_MAX_COSMETIC] = {0};
    for (uint32_t i = 0; i < part->cosmetic_count; i++)
        allowed[i] = count_allowed(&part->cosmetic[i], earlier);
    if (strlen(text) > VISUAL_CHECK_MAX_BYTES)
        return input_error(error, "what you see must be said in %d bytes; name the worst only",
                           VISUAL_CHECK_MAX_BYTES);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_auto(GStrv) items = g_strsplit(valid, ";", -1);
    for (size_t i = 0; items[i]; i++) {
        if (!*g_strstrip(items[i]))
            continue;
        g_auto(GStrv) words = g_regex_split_simple("[ \\t]+", items[i], 0, 0);
        if (!read_item(part, words, allowed, findings, error))
            return false;
    }
    return true;
}
