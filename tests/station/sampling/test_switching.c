/* The switching rules against a second implementation, which keeps no counters: it reads the list
 * of lots since the last switch afresh each time, as the standards word their rules. */
#include "station/sampling/choice.h"
#include "station/sampling/plan.h"
#include "station/sampling/switching.h"
#include "tests/support/run.h"

#define LOTS 5000

typedef struct {
    char state; /* n, t, r or d */
    int length;
    struct {
        uint32_t count, ac, re, tighter_ac;
    } spell[LOTS];
} Plain;

static int rejected_in_last(const Plain *plain, int lots)
{
    int rejected = 0;
    for (int i = MAX(0, plain->length - lots); i < plain->length; i++)
        rejected += plain->spell[i].count >= plain->spell[i].re;
    return rejected;
}

static void move_to(Plain *plain, char state)
{
    plain->state = state;
    plain->length = 0;
}

static void plain_take(Plain *plain, Standard standard, const ClassPlan *plan)
{
    const int at = plain->length++;
    plain->spell[at].count = plan->found[0];
    plain->spell[at].ac = plan->ac;
    plain->spell[at].re = plan->re;
    if (plan->ac >= 2)
        plain->spell[at].tighter_ac =
            plan_for(standard, SEVERITY_NORMAL, plan->letter, aql_index(plan->aql) - 1).ac;
    if (plain->state == 'n' && rejected_in_last(plain, 5) == 2)
        move_to(plain, 't');
    else if (plain->state == 't' && rejected_in_last(plain, LOTS) == 5)
        move_to(plain, 'd');
    else if ((plain->state == 't' && plain->length >= 5 && rejected_in_last(plain, 5) == 0) ||
             (plain->state == 'r' && plan->found[0] > plan->ac))
        move_to(plain, 'n');
}

static bool plain_may_reduce(const Plain *plain, Standard standard, uint32_t limit)
{
    uint32_t score = 0, sum = 0;
    for (int i = plain->length - 1; i >= 0; i--) {
        const bool strict = plain->spell[i].ac >= 2;
        if (plain->spell[i].count > (strict ? plain->spell[i].tighter_ac : plain->spell[i].ac))
            break;
        score += strict ? 3 : 2;
    }
    for (int i = MAX(0, plain->length - 10); i < plain->length; i++)
        sum += plain->spell[i].count;
    return plain->state == 'n' &&
           (standard == STANDARD_ISO
                ? score >= 30
                : plain->length >= 10 && rejected_in_last(plain, 10) == 0 && sum <= limit);
}

static void give_orders(Switching *ours, Plain *plain, Standard standard, GRand *random)
{
    const uint32_t limit = g_rand_int_range(random, 0, 12);
    Entry order = {.action = g_rand_int_range(random, ACTION_APPROVE, ACTION_RESTART + 1)};
    g_snprintf(order.value, sizeof order.value, "%u", limit);
    const bool due = order.action == ACTION_APPROVE
                         ? plain_may_reduce(plain, standard, limit)
                         : plain->state == (order.action == ACTION_NORMAL ? 'r' : 'd');
    g_assert_cmpint(switching_take_order(ours, &order), ==, due);
    if (due)
        move_to(plain, "rnt"[order.action - ACTION_APPROVE]);
}

static void test_random_histories(void)
{
    static const uint32_t quantities[] = {40, 342, 810, 3240, 20000};
    static Plain plain;
    int moves[4][4] = {0};
    for (guint seed = 0; seed < 40; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        const double aql = seed / 2 % 2 ? 0.65 : 2.5;
        const Method method = {
            seed % 2, name_index(level_names, "II"), SCHEME_SINGLE, false, {aql, aql}, NULL};
        Switching ours = switching_start();
        move_to(&plain, 'n');
        double quality = 0;
        for (int i = 0; i < LOTS; i++) {
            const int32_t before = ours.state;
            quality = i % 50 ? quality
                             : aql / 100 * g_rand_double_range(random, 0, 1.7) *
                                   g_rand_double_range(random, 0, 1.7);
            if (g_rand_int_range(random, 0, 4) == 0) {
                give_orders(&ours, &plain, method.standard, random);
            } else if (plain.state != 'd') {
                Lot lot = {.quantity =
                               quantities[g_rand_int_range(random, 0, G_N_ELEMENTS(quantities))],
                           .submission = g_rand_int_range(random, 0, 10) ? 1 : 2,
                           .origin = ORIGIN_PAST};
                choice_make(&lot, &method, (Severity[]){ours.state, ours.state}, NULL);
                for (uint32_t unit = 0; unit < lot.plans[0].n; unit++)
                    lot.plans[0].found[0] += g_rand_double(random) < quality;
                switching_take_lot(&ours, &lot, CLASS_MAJOR);
                if (lot.submission == 1)
                    plain_take(&plain, method.standard, &lot.plans[0]);
            }
            g_assert_cmpint(state_names[ours.state][0], ==, plain.state);
            moves[before][ours.state]++;
        }
    }
    /* Each of the six moves was met often. */
    static const int expected[][2] = {{0, 1}, {1, 0}, {1, 3}, {3, 1}, {0, 2}, {2, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(expected); i++)
        g_assert_cmpint(moves[expected[i][0]][expected[i][1]], >, 200);
}

/* Lots that were open when the state changed. */
static void test_milder_plan_earns_nothing(void)
{
    Switching switching = {.state = SEVERITY_TIGHTENED};
    Lot lot = {.submission = 1, .tested = 80, .plans = {{.n = 80, .ac = 1, .re = 2}}};
    for (int i = 0; i < 9; i++)
        g_assert_false(switching_take_lot(&switching, &lot, CLASS_MAJOR));
    lot.plans[0].found[0] = 2;
    for (int i = 1; i <= 5; i++)
        g_assert_cmpint(switching_take_lot(&switching, &lot, CLASS_MAJOR), ==, i == 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/switching/random-histories", test_random_histories);
    g_test_add_func("/switching/milder-plan-earns-nothing", test_milder_plan_earns_nothing);
    return g_test_run();
}
