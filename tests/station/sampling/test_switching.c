/* The switching rules against a second implementation, which keeps no counters: it reads the list
 * of lots since the last switch afresh each time, as the standards word their rules. */
#include "station/sampling/choice.h"
#include "station/sampling/plan.h"
#include "station/sampling/switching.h"
#include "tests/support/run.h"

#define LOTS 5000

typedef struct {
    char state; /* It is the first letter of normal, tightened, reduced or discontinued. */
    int length;
    struct {
        uint32_t count, ac, re, tighter_ac;
    } lots_since_switch[LOTS];
} Reference;

static int rejected_in_last(const Reference *reference, int lots)
{
    int rejected = 0;
    for (int i = MAX(0, reference->length - lots); i < reference->length; i++)
        rejected += reference->lots_since_switch[i].count >= reference->lots_since_switch[i].re;
    return rejected;
}

static void move_to(Reference *reference, char state)
{
    reference->state = state;
    reference->length = 0;
}

static void reference_take_lot(Reference *reference, Standard standard, const ClassPlan *plan)
{
    const int at = reference->length++;
    reference->lots_since_switch[at].count = plan->found[0];
    reference->lots_since_switch[at].ac = plan->ac;
    reference->lots_since_switch[at].re = plan->re;
    if (plan->ac >= 2)
        reference->lots_since_switch[at].tighter_ac =
            plan_for(standard, SEVERITY_NORMAL, plan->letter, aql_index(plan->aql) - 1).ac;
    if (reference->state == 'n' && rejected_in_last(reference, 5) == 2)
        move_to(reference, 't');
    else if (reference->state == 't' && rejected_in_last(reference, LOTS) == 5)
        move_to(reference, 'd');
    else if ((reference->state == 't' && reference->length >= 5 &&
              rejected_in_last(reference, 5) == 0) ||
             (reference->state == 'r' && plan->found[0] > plan->ac))
        move_to(reference, 'n');
}

static bool reference_may_reduce(const Reference *reference, Standard standard, uint32_t limit)
{
    uint32_t score = 0, sum = 0;
    for (int i = reference->length - 1; i >= 0; i--) {
        const bool strict = reference->lots_since_switch[i].ac >= 2;
        if (reference->lots_since_switch[i].count >
            (strict ? reference->lots_since_switch[i].tighter_ac
                    : reference->lots_since_switch[i].ac))
            break;
        score += strict ? 3 : 2;
    }
    for (int i = MAX(0, reference->length - 10); i < reference->length; i++)
        sum += reference->lots_since_switch[i].count;
    if (reference->state != 'n')
        return false;
    if (standard == STANDARD_ISO)
        return score >= 30;
    return reference->length >= 10 && rejected_in_last(reference, 10) == 0 && sum <= limit;
}

static void give_orders(Switching *ours, Reference *reference, Standard standard, GRand *random)
{
    static const Action orders[] = {ACTION_APPROVE, ACTION_NORMAL, ACTION_RESTART};
    static const char state_after[] = {
        [ACTION_APPROVE] = 'r', [ACTION_NORMAL] = 'n', [ACTION_RESTART] = 't'};
    const uint32_t limit = g_rand_int_range(random, 0, 12);
    AuditEntry order = {.action = orders[g_rand_int_range(random, 0, G_N_ELEMENTS(orders))]};
    g_snprintf(order.value, sizeof order.value, "%u", limit);
    const bool due = order.action == ACTION_APPROVE
                         ? reference_may_reduce(reference, standard, limit)
                         : reference->state == (order.action == ACTION_NORMAL ? 'r' : 'd');
    g_assert_cmpint(switching_apply_order(ours, &order), ==, due);
    if (due)
        move_to(reference, state_after[order.action]);
}

static void test_random_histories_agree_with_the_reference(void)
{
    static const uint32_t quantities[] = {40, 342, 810, 3240, 20000};
    static Reference reference;
    int moves[4][4] = {0};
    for (guint seed = 0; seed < 40; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        const double aql = seed / 2 % 2 ? 0.65 : 2.5;
        const SamplingMethod method = {.standard = seed % 2,
                                       .level = name_index(level_names, "II"),
                                       .scheme = SCHEME_SINGLE,
                                       .aql = {aql, aql}};
        Switching ours = switching_start();
        move_to(&reference, 'n');
        double quality = 0;
        for (int i = 0; i < LOTS; i++) {
            const int32_t before = ours.state;
            quality = i % 50 ? quality
                             : aql / 100 * g_rand_double_range(random, 0, 1.7) *
                                   g_rand_double_range(random, 0, 1.7);
            if (g_rand_int_range(random, 0, 4) == 0) {
                give_orders(&ours, &reference, method.standard, random);
            } else if (reference.state != 'd') {
                Lot lot = {.quantity =
                               quantities[g_rand_int_range(random, 0, G_N_ELEMENTS(quantities))],
                           .submission = g_rand_int_range(random, 0, 10) ? 1 : 2,
                           .origin = ORIGIN_PAST};
                lot_set_plans(&lot, &method, (Severity[]){ours.state, ours.state}, NULL);
                for (uint32_t unit = 0; unit < lot.plans[0].n; unit++)
                    lot.plans[0].found[0] += g_rand_double(random) < quality;
                switching_apply_lot(&ours, &lot, CLASS_MAJOR);
                if (lot.submission == 1)
                    reference_take_lot(&reference, method.standard, &lot.plans[0]);
            }
            g_assert_cmpint(state_names[ours.state][0], ==, reference.state);
            moves[before][ours.state]++;
        }
    }
    /* Each of the six moves was met often. */
    static const int expected[][2] = {{0, 1}, {1, 0}, {1, 3}, {3, 1}, {0, 2}, {2, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpint(moves[expected[i][0]][expected[i][1]], >, 200);
}

/* These lots were planned on normal inspection, and were still open when the state changed. */
static void test_milder_plan_earns_no_credit(void)
{
    Switching switching = {.state = SEVERITY_TIGHTENED};
    Lot lot = {.submission = 1, .tested = 80, .plans = {{.n = 80, .ac = 1, .re = 2}}};
    for (int i = 0; i < 9; i++)
        g_assert_false(switching_apply_lot(&switching, &lot, CLASS_MAJOR));
    lot.plans[0].found[0] = 2;
    for (int i = 1; i <= 5; i++)
        g_assert_cmpint(switching_apply_lot(&switching, &lot, CLASS_MAJOR), ==, i == 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/switching/random-histories-agree-with-the-reference",
                    test_random_histories_agree_with_the_reference);
    g_test_add_func("/switching/milder-plan-earns-no-credit", test_milder_plan_earns_no_credit);
    return g_test_run();
}
