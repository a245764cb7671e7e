#include "reports/records/json.h"
#include "reports/text/format.h"
#include "station/cli/lookup.h"
#include "station/cli/print.h"
#include "station/lot/risks.h"

#include <math.h>
#include <stdio.h>

/* The curve's cost grows with Re, and for a double plan with its square. */
#define MOST_RE 10000
#define MOST_RE2 200

enum {
    N,
    AC,
    RE,
    N2,
    AC2,
    RE2,
    FIGURES
};

static const char *const figure_names[FIGURES] = {"n", "ac", "re", "n2", "ac2", "re2"};

static bool typed_plan(char *const *texts, const Lookup *lookup, Oc *oc)
{
    ClassPlan *p = &oc->plan;
    uint32_t *const figures[FIGURES] = {&p->n, &p->ac, &p->re, &p->n2, &p->ac2, &p->re2};
    *p = (ClassPlan){.letter = NO_LETTER};
    for (int i = 0; i < FIGURES; i++) {
        g_autofree char *option = g_strconcat("--", figure_names[i], NULL);
        if (!cli_count(option, texts[i], i != AC && i != AC2, figures[i]))
            return false;
    }
    if (!cli_count("--lot-size", lookup->lot_size, 1, &oc->lot_size) ||
        (lookup->aql && !lookup_aql(lookup->aql, &p->aql)))
        return false;
    p->re = texts[RE] ? p->re : p->ac + 1;
    p->re2 = texts[RE2] || !p->n2 ? p->re2 : p->ac2 + 1;
    const char *cause =
        !texts[N] || !texts[AC] ? "a plan needs --n and --ac"
        : (texts[N2] || texts[AC2] || texts[RE2]) && !(texts[N2] && texts[AC2] && texts[RE])
            ? "a double plan needs --re, --n2 and --ac2"
        : p->re <= p->ac || (p->n2 && (p->re2 <= p->ac2 || p->ac2 < p->ac))
            ? "each Re must be above its Ac, and --ac2 counts both samples"
        : oc->lot_size && p->n + p->n2 > oc->lot_size ? "the sample is larger than the lot"
        : p->re > MOST_RE || p->re2 > MOST_RE2 || (p->n2 && p->re > MOST_RE2)
            ? "Re can be " G_STRINGIFY(MOST_RE) " at most, and " G_STRINGIFY(
                  MOST_RE2) " in a double plan"
            : NULL;
    return !cause || !cli_error(CLI_BAD_INPUT, "%s", cause);
}

static bool stored_plan(const char *code, const Lookup *lookup, const Options *options, Oc *oc)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Store) store = options_store(options, &error);
    const int counted =
        cli_choose("--class", lookup->counted ? lookup->counted : "major", counted_names);
    Lot lot;
    if (!store ||
        !store_need_lot(store, &(Filter){.lot = code, .delivery = options->delivery}, &lot, &error))
        return !cli_fail(error);
    if (lot.status == LOT_PENDING || lot_is_screening(&lot))
        return !cli_error(CLI_BAD_INPUT, "lot %s has no sampling plan", lot.code);
    oc->plan = lot.plans[MAX(counted, 0)];
    oc->lot_size = lot.quantity;
    return counted >= 0;
}

/* "0.01" or "1%". */
static bool read_quality(const char *option, const char *text, const Oc *oc, double *quality)
{
    char *rest = NULL;
    *quality = g_ascii_strtod(text, &rest);
    const bool percent = *rest == '%';
    *quality /= percent ? 100 : 1;
    return (rest != text && !rest[percent] && *quality >= 0 &&
            *quality <= (oc->model == OC_POISSON ? 1000 : 1)) ||
           !cli_error(CLI_BAD_INPUT, "%s takes a share from 0 to 1, such as 0.02 or 2%%; not '%s'",
                      option, text);
}

static void print_figure(const char *form, double a, double b)
{
    g_autofree char *first = format_share(a), *second = format_share(b);
    if (!isnan(a))
        printf(form, first, second);
}

static void give(const Oc *oc, const Risks *r, const Sheet *curve, const Options *options)
{
    if (options->json) {
        json_t *object = json_of_plan(&oc->plan);
        json_object_update_new(
            object,
            json_pack("{ss so so so so sf sf so}", "model", oc_model_names[oc->model], "aql",
                      json_of_number(oc->plan.aql > 0 ? oc->plan.aql : NAN), "producer_risk",
                      json_of_number(r->producer_risk), "lq", json_of_number(r->lq),
                      "consumer_risk", json_of_number(r->consumer_risk), "aoql", r->aoql, "aoql_at",
                      r->aoql_at, "curve", sheet_as_json(curve)));
        cli_print_json(object);
        return;
    }
    print_sheet(curve, options);
    if (options->csv)
        return;
    g_autofree char *numbers = format_numbers(&oc->plan);
    printf("Sample %u, %s; %s\n", oc->plan.n, numbers, oc_model_names[oc->model]);
    print_figure("Producer's risk: %s of lots at the AQL of %s are rejected\n", r->producer_risk,
                 oc->plan.aql / 100);
    print_figure("Consumer's risk: %s of lots at %s are accepted\n", r->consumer_risk, r->lq);
    print_figure("AOQL: %s, from lots at %s\n", r->aoql, r->aoql_at);
}

static CliStatus analyse(Oc *oc, const char *model, const char *lq_text, const char *list,
                         const Options *options)
{
    const int chosen =
        model ? cli_choose("--model", model, oc_model_names) : (int)risks_model(&oc->plan);
    if (chosen < 0)
        return CLI_BAD_INPUT;
    oc->model = chosen;
    if (oc->model == OC_HYPERGEOMETRIC && !oc->lot_size)
        return cli_error(CLI_BAD_INPUT, "the hypergeometric model needs --lot-size");
    if (oc->model != OC_POISSON && oc->plan.aql > AQL_MOST_OF_UNITS)
        return cli_error(CLI_BAD_INPUT,
                         "an AQL above 10 counts defects, which needs --model poisson");
    g_auto(GStrv) items = g_strsplit(list ? list : "", ",", -1);
    g_autoptr(GArray) chosen_points =
        g_array_sized_new(FALSE, FALSE, sizeof(double), g_strv_length(items) + 1);
    double *qualities = (double *)chosen_points->data;
    double lq = NAN;
    for (size_t i = 0; items[i]; i++) {
        if (!read_quality("--p", items[i], oc, &qualities[i]))
            return CLI_BAD_INPUT;
    }
    if (lq_text && !read_quality("--lq", lq_text, oc, &lq))
        return CLI_BAD_INPUT;
    const Risks risks = risks_of(oc, lq);
    g_autoptr(Sheet) curve = risks_curve(oc, qualities, g_strv_length(items), 25);
    give(oc, &risks, curve, options);
    return CLI_OK;
}

static CliStatus run(int argc, char **argv)
{
    static const char *const helps[FIGURES] = {"Any plan: its sample",      "Its Ac",
                                               "Its Re, by default Ac + 1", "A second sample",
                                               "Ac on both samples",        "Re on both"};
    g_auto(Options) options = {0};
    g_auto(Lookup) lookup = {0};
    g_autofree char *code = NULL, *model = NULL, *lq = NULL, *list = NULL;
    char *texts[FIGURES] = {0};
    GOptionEntry own[LOOKUP_ENTRIES + FIGURES + 5] = {
        [LOOKUP_ENTRIES + FIGURES] = {"lot", 0, 0, G_OPTION_ARG_STRING, &code, "This lot's plan",
                                      "LOT"},
        {"model", 0, 0, G_OPTION_ARG_STRING, &model, "binomial, hypergeometric or poisson", "M"},
        {"lq", 0, 0, G_OPTION_ARG_STRING, &lq, "The quality for the consumer's risk", "P"},
        {"p", 0, 0, G_OPTION_ARG_STRING, &list, "The qualities of the curve", "P,P,..."}};
    lookup_entries(&lookup, own);
    for (int i = 0; i < FIGURES; i++)
        own[LOOKUP_ENTRIES + i] =
            (GOptionEntry){figure_names[i], 0, 0, G_OPTION_ARG_STRING, &texts[i], helps[i], "N"};
    Oc oc = {0};
    Lot lot = {0};
    bool sound = options_parse(&options, WITH_DATABASE | WITH_DELIVERY | WITH_CSV, &argc, &argv,
                               own, NULL, 0),
         typed = false;
    for (int i = 0; i < FIGURES; i++)
        typed |= texts[i] != NULL;
    if (sound && (typed || code || options.delivery)) {
        sound = typed ? typed_plan(texts, &lookup, &oc) : stored_plan(code, &lookup, &options, &oc);
    } else if (sound) {
        sound = lookup_plan(&lookup, &lot);
        oc = (Oc){.plan = lot.plans[0], .lot_size = lot.quantity};
    }
    for (int i = 0; i < FIGURES; i++)
        g_free(texts[i]);
    return sound ? analyse(&oc, model, lq, list, &options) : CLI_BAD_INPUT;
}

const CliCommand cli_cmd_oc = {"A plan's OC curve, AOQL and risks", run};
