#include "config/src/cosmetic.h"

#include "config/src/figures.h"

#include <glib.h>
#include <string.h>

/* Sizes that differ by less than this count as equal, so that (0.2 + 0.1) / 2 equals 0.15. */
#define ROUNDING 1e-12

static const char *const size_names[] = {[SIZE_LENGTH] = "length",
                                         [SIZE_WIDTH] = "width",
                                         [SIZE_DEPTH] = "depth",
                                         [SIZE_DIAMETER] = "diameter",
                                         [SIZES] = NULL};

static char *parse_term(const char *text, bool starts_group, Condition *condition)
{
    g_auto(GStrv) words = g_regex_split_simple(" *(<=?) *", text, 0, 0);
    if (g_strv_length(words) != 3 || condition->count == CONDITION_MAX_TERMS)
        return g_strdup_printf("expected up to %d terms like 'width <= 0.1 mm', not '%s'",
                               CONDITION_MAX_TERMS, text);
    int32_t size;
    char *cause = name_parse(words[0], size_names, &size);
    if (cause)
        return cause;
    ConditionTerm *term = &condition->terms[condition->count++];
    term->size = size;
    term->starts_group = starts_group;
    term->or_equal = strcmp(words[1], "<=") == 0;
    return quantity_parse(words[2], size == SIZE_DEPTH ? "%" : "m", &term->bound);
}

static char *parse_condition(const char *text, Condition *condition)
{
    g_auto(GStrv) groups = g_regex_split_simple(" +or +", text, 0, 0);
    char *cause = NULL;
    for (size_t group = 0; groups[group] && !cause; group++) {
        g_auto(GStrv) terms = g_regex_split_simple(" +and +", groups[group], 0, 0);
        for (size_t term = 0; terms[term] && !cause; term++)
            cause = parse_term(terms[term], term == 0, condition);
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
    const bool allow = g_str_has_prefix(words[1], "allow");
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

static bool needs_size(const Condition *condition, Size size)
{
    const bool makes_diameter = size == SIZE_LENGTH || size == SIZE_WIDTH;
    for (uint8_t i = 0; i < condition->count; i++) {
        const Size used = condition->terms[i].size;
        if (used == size || (used == SIZE_DIAMETER && makes_diameter))
            return true;
    }
    return false;
}

bool cosmetic_rule_needs(const CosmeticRule *rule, Size size)
{
    return needs_size(&rule->ignored, size) || needs_size(&rule->allowed, size);
}

static bool term_is_true(const ConditionTerm *term, const double sizes[SIZES])
{
    const double margin = term->bound - sizes[term->size];
    return margin > (term->or_equal ? -ROUNDING : ROUNDING);
}

static bool condition_is_true(const Condition *condition, const double sizes[SIZES])
{
    bool group_is_true = false;
    for (uint8_t i = 0; i < condition->count; i++) {
        const ConditionTerm *term = &condition->terms[i];
        if (term->starts_group) {
            if (group_is_true)
                return true;
            group_is_true = true;
        }
        if (!term_is_true(term, sizes))
            group_is_true = false;
    }
    return group_is_true;
}

DefectClass cosmetic_judge(const CosmeticRule *rule, const double sizes[SIZES], bool in_zone_c,
                           uint32_t *allowed_so_far)
{
    if (in_zone_c && rule->ignored_in_zone_c)
        return CLASS_ACCEPTABLE;
    if (condition_is_true(&rule->ignored, sizes))
        return CLASS_ACCEPTABLE;
    if (!condition_is_true(&rule->allowed, sizes))
        return rule->severity;
    ++*allowed_so_far;
    return *allowed_so_far <= rule->allowed_count ? CLASS_ACCEPTABLE : rule->severity;
}
