#include "config/src/cosmetic.h"

#include "config/src/figures.h"

#include <glib.h>
#include <string.h>

static const char *const size_names[] = {"length", "width", "depth", "diameter", NULL};

static char *parse_term(const char *text, bool starts_group, Condition *condition)
{
    g_auto(GStrv) words = g_regex_split_simple(" *(<=?) *", text, 0, 0);
    if (g_strv_length(words) != 3 || condition->count == G_N_ELEMENTS(condition->terms))
        return g_strdup_printf("expected up to 8 terms like 'width <= 0.1 mm', not '%s'", text);
    int32_t size;
    char *cause = name_parse(words[0], size_names, &size);
    if (cause)
        return cause;
    const uint8_t at = condition->count++;
    condition->terms[at].size = size;
    condition->terms[at].starts_group = starts_group;
    condition->terms[at].or_equal = words[1][1] == '=';
    return quantity_parse(words[2], size == SIZE_DEPTH ? "%" : "m", &condition->terms[at].bound);
}

static char *parse_condition(const char *text, Condition *condition)
{
    g_auto(GStrv) groups = g_regex_split_simple(" +or +", text, 0, 0);
    char *cause = NULL;
    for (size_t g = 0; groups[g] && !cause; g++) {
        g_auto(GStrv) terms = g_regex_split_simple(" +and +", groups[g], 0, 0);
        for (size_t t = 0; terms[t] && !cause; t++)
            cause = parse_term(terms[t], t == 0, condition);
    }
    return cause;
}

static char *parse_clause(const char *text, CosmeticRule *rule)
{
    if (g_ascii_strcasecmp(text, "ignore in zone C") == 0) {
        rule->ignored_in_zone_c = true;
        return NULL;
    }
    if (g_ascii_strcasecmp(text, COSMETIC_ALONG_EDGE) == 0) {
        rule->along_edge = true;
        return NULL;
    }
    g_auto(GStrv) words = g_regex_split_simple("^(ignore|allow +[0-9]{1,3}) +if +", text, 0, 0);
    if (g_strv_length(words) != 3)
        return g_strdup_printf(
            "'%s' is not 'ignore if ...', 'allow N if ...', 'ignore in zone C' or '%s'", text,
            COSMETIC_ALONG_EDGE);
    const bool allow = words[1][0] == 'a';
    Condition *condition = allow ? &rule->allowed : &rule->ignored;
    if (condition->count > 0)
        return g_strdup("a clause is given twice; join its conditions with 'or'");
    if (allow)
        rule->allowed_count = g_ascii_strtoull(words[1] + strlen("allow"), NULL, 10);
    return parse_condition(words[2], condition);
}

char *cosmetic_rule_parse(const char *name, const char *text, CosmeticRule *rule)
{
    *rule = (CosmeticRule){0};
    if (!g_regex_match_simple("^[a-z][a-z0-9-]{0,30}$", name, 0, 0) ||
        name_index(defect_names(), name) >= 0)
        return g_strdup_printf("'%s' must be up to 31 letters, digits and hyphens, and no kind of "
                               "defect that the station finds itself",
                               name);
    g_strlcpy(rule->name, name, sizeof rule->name);
    g_auto(GStrv) clauses = g_strsplit(text, ",", -1);
    char *cause = name_parse(g_strstrip(clauses[0]), class_names, &rule->severity);
    for (size_t i = 1; clauses[i] && !cause; i++)
        cause = parse_clause(g_strstrip(clauses[i]), rule);
    return cause;
}

static bool mentions(const Condition *condition, Size size)
{
    for (uint8_t i = 0; i < condition->count; i++) {
        if (condition->terms[i].size == size ||
            (condition->terms[i].size == SIZE_DIAMETER && size <= SIZE_WIDTH))
            return true;
    }
    return false;
}

bool cosmetic_rule_needs(const CosmeticRule *rule, Size size)
{
    return mentions(&rule->ignored, size) || mentions(&rule->allowed, size);
}

static bool holds(const Condition *condition, const double sizes[SIZES])
{
    const double rounding = 1e-12; /* so that (0.2 + 0.1) / 2 is 0.15 */
    bool group = false;
    for (uint8_t i = 0; i < condition->count; i++) {
        if (condition->terms[i].starts_group && group)
            return true;
        const double room = condition->terms[i].bound - sizes[condition->terms[i].size];
        group = (group || condition->terms[i].starts_group) &&
                room > (condition->terms[i].or_equal ? -rounding : rounding);
    }
    return group;
}

DefectClass cosmetic_judge(const CosmeticRule *rule, const double sizes[SIZES], bool in_zone_c,
                           uint32_t *allowed_so_far)
{
    if ((in_zone_c && rule->ignored_in_zone_c) || holds(&rule->ignored, sizes) ||
        (holds(&rule->allowed, sizes) && ++*allowed_so_far <= rule->allowed_count))
        return CLASS_ACCEPTABLE;
    return rule->severity;
}
