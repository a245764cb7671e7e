#include "tests/support/release_sweep.h"

#include "tests/support/commands.h"
#include "tests/support/db_files.h"
#include "tests/support/synthetic.h"

enum {
    STEPS = 80,
    TODAY = G_MAXINT, /* It stands for the day of a delivery that has no receipt. */
    MAX_WRITES = 14,  /* A kill comes within this many writes. Closing a lot takes about as many. */
};

typedef struct {
    const char *database;
    Store *store; /* It stays open except around a kill, so that acts need no checkpoint. */
    GRand *random;
    GString *log;
    GArray *deliveries; /* Each TrueDelivery, in the order of their numbers. */
    GArray *imports;    /* Each Act that imported a new row. */
    guint current;      /* The index of the delivery that most acts are about. */
    double defective, missing_equipment;
    uint32_t waived;
    int supplier_group[ACT_SUPPLIERS]; /* Equal for the names of one supplier. */
    int verdicts;
} World;

static TrueDelivery *delivery_at(const World *world, guint index)
{
    return &g_array_index(world->deliveries, TrueDelivery, index);
}

static TrueSubmission *latest(TrueDelivery *delivery)
{
    return &delivery->submissions[delivery->count - 1];
}

/* Unless `kept` is true, prints the acts so far with the breach, and ends the program. */
static void require(const World *world, bool kept, int64_t delivery, const char *breach)
{
    if (!kept)
        g_error("%sdelivery %d: %s", world->log->str, (int)delivery, breach);
}

static int random_below(const World *world, uint32_t end)
{
    return g_rand_int_range(world->random, 0, (gint32)MAX(end, 1));
}

static bool chance(const World *world, double share)
{
    return g_rand_double(world->random) < share;
}

/* Choosing acts */

/* Any act may come at any time, but those that advance the current delivery come more often. */
static ActKind choose_kind(const World *world)
{
    static const ActKind when_accepted[] = {ACT_START, ACT_IMPORT, ACT_RETEST, ACT_HOLD,
                                            ACT_RESUBMIT},
                         otherwise[] = {ACT_RETEST,   ACT_RETEST,  ACT_VOID,   ACT_VOID,
                                        ACT_DISPOSE,  ACT_DISPOSE, ACT_SCREEN, ACT_SCREEN,
                                        ACT_RESUBMIT, ACT_RELEASE};
    if (world->deliveries->len == 0)
        return chance(world, 0.5) ? ACT_IMPORT : ACT_START;
    const TrueDelivery *delivery = delivery_at(world, world->current);
    if (chance(world, 0.3))
        return random_below(world, ACT_KINDS);
    if (delivery->cancelled)
        return ACT_START;
    if (delivery->submissions[0].units[0].count == 0 && chance(world, 0.1))
        return ACT_AMEND;
    if (!truth_is_finished(delivery, delivery->count - 1))
        return ACT_TEST;
    if (!truth_against_release(delivery, delivery->count - 1) && chance(world, 0.8))
        return when_accepted[random_below(world, G_N_ELEMENTS(when_accepted))];
    if (delivery->submissions[delivery->count - 1].sent_back && chance(world, 0.3))
        return ACT_RETEST;
    return otherwise[random_below(world, G_N_ELEMENTS(otherwise))];
}

static TrueAttempt choose_test(const World *world)
{
    TrueAttempt test = {.used = (1U << MEANS) - 1, .judged = !chance(world, 0.05)};
    for (int means = MEANS_PICTURES; means < MEANS; means++)
        test.used &= ~((uint32_t)chance(world, world->missing_equipment) << means);
    if (!(test.used >> MEANS_PICTURES & 1))
        test.used &= ~(1U << MEANS_CAMERA);
    for (int means = 0; means < MEANS; means++)
        test.found |= (uint32_t)chance(world, world->defective) << means & test.used;
    return test;
}

/* A retest or a void is mostly about a unit on which something was found or left out. */
static uint32_t choose_sample(const World *world, const TrueSubmission *submission)
{
    const uint32_t required = (1U << MEANS_CAMERA) - 1;
    uint32_t index = 0;
    for (int tries = 0; tries < 4; tries++) {
        index = random_below(world, truth_tested(submission));
        const TrueUnit *unit = &submission->units[index];
        if (unit->attempts[0].found || (unit->count == 1 && (~unit->attempts[0].used & required)))
            break;
    }
    return index + 1;
}

static Act choose_act(World *world)
{
    if (chance(world, 0.06))
        world->current = random_below(world, world->deliveries->len);
    Act act = {.kind = choose_kind(world)};
    act.code = random_below(world, ACT_CODES);
    act.part = random_below(world, TRUTH_PARTS);
    act.supplier = random_below(world, ACT_SUPPLIERS);
    act.other_supplier = random_below(world, ACT_SUPPLIERS);
    act.day = (int)world->imports->len * 37 % 1009;
    act.quantity = 2 + random_below(world, TRUTH_UNITS - 1);
    act.past = chance(world, 0.2);
    act.counts[0] = random_below(world, 3);
    act.counts[1] = random_below(world, 2);
    act.new_delivery = chance(world, 0.5);
    act.test = choose_test(world);
    act.disposition = chance(world, 0.4) ? DISPOSITION_SCREEN : random_below(world, 3);
    act.means = chance(world, 0.5) ? MEANS_PICTURES : MEANS_LIGHT;
    act.waived = chance(world, 0.5);
    if (act.kind == ACT_IMPORT && world->imports->len > 0 && chance(world, 0.3))
        act = g_array_index(world->imports, Act, random_below(world, world->imports->len));
    act.spelling = random_below(world, ACT_SPELLINGS);
    if (world->deliveries->len == 0 || act.kind == ACT_IMPORT)
        return act;
    TrueDelivery *delivery = delivery_at(world, world->current);
    const TrueSubmission *submission = latest(delivery);
    if (act.kind == ACT_START && delivery->cancelled) {
        act.code = delivery->code;
        act.part = delivery->part;
        act.supplier = chance(world, 0.6) ? delivery->supplier : act.supplier;
    }
    act.delivery = delivery->number;
    act.sample = act.kind == ACT_TEST ? MIN(truth_tested(submission) + 1, TRUTH_UNITS)
                                      : choose_sample(world, submission);
    const uint32_t attempts = submission->units[act.sample - 1].count;
    act.attempt = chance(world, 0.6) ? 1 : 1 + random_below(world, attempts);
    if (act.kind == ACT_VOID && attempts == 1 && chance(world, 0.8))
        act.kind = ACT_RETEST;
    else if (act.kind == ACT_RETEST && attempts > 1 && chance(world, 0.5))
        act.kind = ACT_VOID;
    const bool tests = act.kind == ACT_TEST || act.kind == ACT_RETEST,
               submits = act.kind == ACT_SCREEN || act.kind == ACT_RESUBMIT;
    if ((tests && attempts == TRUTH_ATTEMPTS) || (submits && delivery->count == TRUTH_SUBMISSIONS))
        act.kind = ACT_START;
    return act;
}

/* Applying the acts to the model in truth.h */

static void receive(World *world, const Act *act, int64_t number)
{
    const bool imported = act->kind == ACT_IMPORT;
    const TrueDelivery delivery = {
        .number = number,
        .code = act->code,
        .part = act->part,
        .supplier = act->supplier,
        .day = imported ? act->day : TODAY,
        .submissions = {{.quantity = act->quantity,
                         .past = imported && act->past,
                         .past_counts = {act->counts[0], act->counts[1]}}},
        .count = 1};
    world->current = world->deliveries->len;
    g_array_append_val(world->deliveries, delivery);
}

/* A row of a new date is a new delivery, and a row that comes again is none. */
static void follow_import(World *world, const Act *act, int64_t next_number)
{
    for (guint i = 0; i < world->imports->len; i++) {
        if (g_array_index(world->imports, Act, i).day == act->day)
            return;
    }
    g_array_append_vals(world->imports, act, 1);
    receive(world, act, next_number);
}

static void follow_start(World *world, const Act *act, int64_t next_number, bool added)
{
    bool known = false, cancelled = false;
    for (guint i = 0; i < world->deliveries->len; i++) {
        const TrueDelivery *other = delivery_at(world, i);
        known |= other->code == act->code;
        cancelled |= other->code == act->code && other->cancelled;
    }
    require(world, added || (known && !act->new_delivery), next_number, "it was not added");
    require(world, !added || !known || act->new_delivery || cancelled, next_number,
            "a code on record was started again");
    if (added)
        receive(world, act, next_number);
}

static void submit_again(TrueDelivery *delivery, bool screening)
{
    const uint32_t left = latest(delivery)->quantity - truth_failed(latest(delivery));
    delivery->submissions[delivery->count++] =
        (TrueSubmission){.quantity = left, .screening = screening};
}

static void sign_for_difference(TrueDelivery *delivery)
{
    if (truth_is_finished(delivery, delivery->count - 1))
        latest(delivery)->signed_for = truth_difference(delivery, delivery->count - 1);
    delivery->held = latest(delivery)->sent_back = false;
}

static bool are_namesakes(const TrueDelivery *a, const TrueDelivery *b)
{
    return a != b && a->code == b->code && a->part == b->part;
}

static bool share_supplier(const World *world, const TrueDelivery *a, const TrueDelivery *b)
{
    return world->supplier_group[a->supplier] == world->supplier_group[b->supplier];
}

/* The supplier's next delivery must be held for the failures, even if it already has its
 * verdict. */
static void follow_cancel(const World *world, TrueDelivery *delivery)
{
    delivery->unanswered = delivery->held || truth_has_defects(delivery);
    for (guint i = world->current + 1; delivery->unanswered && i < world->deliveries->len; i++) {
        TrueDelivery *next = delivery_at(world, i);
        if (!are_namesakes(next, delivery) || !share_supplier(world, next, delivery) ||
            next->cancelled || next->submissions[0].past)
            continue;
        next->submissions[0].restarted |= next->decided && next->count == 1;
        break;
    }
}

static void follow_merge(World *world, const Act *act)
{
    const int lost = world->supplier_group[act->supplier],
              kept = world->supplier_group[act->other_supplier];
    for (int i = 0; i < ACT_SUPPLIERS; i++)
        world->supplier_group[i] =
            world->supplier_group[i] == lost ? kept : world->supplier_group[i];
}

/* `before` is the station's record from before the act, and `added` says that it has a new lot. */
static void follow(World *world, const Act *act, ActResult result, const Lot *before, bool added)
{
    TrueDelivery *delivery = delivery_at(world, world->current);
    TrueSubmission *submission = latest(delivery);
    TrueUnit *unit = &submission->units[act->sample - 1];
    switch (act->kind) {
    case ACT_TEST:
    case ACT_RETEST:
        unit->attempts[unit->count] = act->test;
        unit->attempts[unit->count++].judged &= result == ACT_DONE;
        submission->waived |= world->waived;
        break;
    case ACT_VOID:
        unit->attempts[act->attempt - 1].voided = true;
        submission->sent_back &= before->status != LOT_REJECTED;
        submission->waived |= world->waived;
        break;
    case ACT_STOP:
        submission->waived |= world->waived;
        break;
    case ACT_DISPOSE:
        delivery->touched = true;
        submission->sent_back = true;
        if (act->disposition == DISPOSITION_USE_AS_IS)
            sign_for_difference(delivery);
        break;
    case ACT_SCREEN:
        require(world, !added || before->disposition == DISPOSITION_SCREEN, act->delivery,
                "it is screened without QA's order");
        if (added)
            submit_again(delivery, true);
        else if (before->status == LOT_PENDING)
            submission->screening = true;
        break;
    case ACT_RESUBMIT:
        submit_again(delivery, false);
        break;
    case ACT_AMEND:
        require(world, submission->units[0].count == 0, act->delivery,
                "it is amended after a test");
        delivery->part = act->part;
        delivery->supplier = act->supplier;
        submission->quantity = act->quantity;
        break;
    case ACT_CANCEL:
        follow_cancel(world, delivery);
        delivery->cancelled = delivery->touched = true;
        break;
    case ACT_HOLD:
        delivery->held = delivery->touched = true;
        break;
    case ACT_RELEASE:
        sign_for_difference(delivery);
        break;
    case ACT_REJECT:
        submission->rejected_by_qa = delivery->touched = true;
        break;
    case ACT_MERGE:
        follow_merge(world, act);
        break;
    case ACT_WAIVE:
        world->waived = (world->waived & ~(1U << act->means)) | (uint32_t)act->waived << act->means;
        break;
    default:
        break;
    }
}

/* A delivery must be held if its supplier has an open one with failures, or if it is the first to
 * be judged after such a one was cancelled. After a cancellation, another supplier's delivery of
 * the same quantity must be held too. */
static void follow_verdict(World *world, TrueDelivery *delivery, const Lot *lot)
{
    TrueSubmission *first = &delivery->submissions[0];
    if (*lot->closed && lot->submission > delivery->judged_count && lot->origin != ORIGIN_PAST) {
        delivery->judged = ++world->verdicts;
        delivery->judged_count = lot->submission;
    }
    if (delivery->decided || !*lot->closed)
        return;
    delivery->decided = true;
    for (guint i = 0; i < world->deliveries->len && !first->past; i++) {
        TrueDelivery *other = delivery_at(world, i);
        const bool same_supplier = share_supplier(world, delivery, other);
        if (!are_namesakes(delivery, other))
            continue;
        if (other->unanswered && delivery->number > other->number &&
            (same_supplier || first->quantity == latest(other)->quantity)) {
            first->restarted = true;
            other->unanswered = !same_supplier;
        }
        first->restarted |= same_supplier && lot->status == LOT_ACCEPTED && !other->decided &&
                            !other->cancelled && truth_has_defects(other);
    }
}

/* Checking the station against that model */

/* The imported inspections are dated before any at the station. */
static bool was_judged_after(const TrueDelivery *a, const TrueDelivery *b)
{
    return a->judged || b->judged ? a->judged > b->judged : a->day > b->day;
}

/* A delivery that was cancelled before its verdict may be found instead, and releases nothing. */
static void check_scan(const World *world, const Act *act)
{
    const TrueDelivery *newest = NULL, *waiting = NULL;
    int waiting_count = 0;
    bool known = false;
    Lot lot;
    for (guint i = 0; i < world->deliveries->len; i++) {
        const TrueDelivery *delivery = delivery_at(world, i);
        if (delivery->code != act->code)
            continue;
        g_assert_true(store_get_lot(world->store, delivery->number, 0, &lot, NULL));
        if (*lot.closed && (!newest || was_judged_after(delivery, newest)))
            newest = delivery;
        known = true;
        if (!*lot.closed && !delivery->cancelled) {
            waiting = delivery;
            waiting_count++;
        }
    }
    const TrueDelivery *meant = waiting ? waiting : newest;
    const bool found = store_require_lot(world->store, &(Filter){.lot = act_code(act)}, &lot, NULL);
    const bool fits = !found || (meant && lot.delivery == meant->number) ||
                      (!waiting && lot.cancelled && !*lot.closed);
    require(world, found == (known && waiting_count < 2) && fits, meant ? meant->number : 0,
            "its code finds another delivery, or none");
}

/* Clearly good goods must be released. Otherwise a station that released nothing would pass. */
static bool must_be_released(const World *world, const TrueDelivery *delivery)
{
    const Difference difference = truth_difference(delivery, delivery->count - 1);
    bool clear = !delivery->touched && !truth_against_release(delivery, delivery->count - 1) &&
                 difference.beyond[0] + difference.beyond[1] == 0;
    for (int means = 0; means < MEANS; means++)
        clear &= difference.unchecked[means] == 0;
    for (guint i = 0; i < world->deliveries->len; i++)
        clear &= delivery_at(world, i) == delivery || delivery_at(world, i)->code != delivery->code;
    return clear;
}

static void check_lot(World *world, TrueDelivery *delivery, const Lot *lot, const char *in_view)
{
    const uint32_t index = lot->submission - 1;
    const bool is_latest = lot->submission == delivery->count;
    require(world, index < delivery->count, lot->delivery, "it has a submission too many");
    follow_verdict(world, delivery, lot);
    require(world, lot->tested == truth_tested(&delivery->submissions[index]), lot->delivery,
            "a unit was lost or added");
    require(world, g_strcmp0(standing_names[lot_standing(lot)], in_view) == 0, lot->delivery,
            "the view lot_results differs");
    const char *objection =
        is_latest ? truth_against_release(delivery, index) : truth_against_units(delivery, index);
    if (lot_standing(lot) == STANDING_ACCEPTED)
        require(world, !objection, lot->delivery, objection);
    else if (is_latest)
        require(world, !must_be_released(world, delivery), lot->delivery,
                "good goods are not released");
}

static void check_posted(const World *world, const TrueDelivery *delivery)
{
    json_auto_t *report = posted_report(world->database, delivery->number);
    if (!report || strcmp(text_at(report, "standing"), "ACCEPTED") != 0)
        return;
    const uint32_t index = (uint32_t)number_at(report, "submission") - 1;
    const char *objection = truth_against_release(delivery, index);
    g_autofree char *breach =
        g_strconcat("its posted report reads ACCEPTED, but ", objection, NULL);
    require(world, !objection, delivery->number, breach);
}

static void check_all(World *world, const GArray *lots)
{
    g_auto(GStrv) standings = g_strsplit(
        query_rows(world->database,
                   "SELECT standing || '|' FROM lot_results ORDER BY delivery, submission"),
        "|", -1);
    guint row = 0;
    for (guint d = 0; d < world->deliveries->len; d++) {
        const guint first_row = row;
        for (guint i = 0; i < lots->len; i++) {
            const Lot *lot = &g_array_index(lots, Lot, i);
            if (lot->delivery == delivery_at(world, d)->number)
                check_lot(world, delivery_at(world, d), lot, g_strchug(standings[row++]));
        }
        require(world, row - first_row == delivery_at(world, d)->count,
                delivery_at(world, d)->number, "a submission is missing");
    }
    require(world, row == lots->len, 0, "the station has a delivery that never came");
}

static void log_act(const World *world, const Act *act, ActResult result)
{
    static const char *const results[] = {[ACT_REFUSED] = "refused",
                                          [ACT_DONE] = "done",
                                          [ACT_NO_VERDICT] = "no verdict",
                                          [ACT_KILLED] = "killed"};
    g_string_append_printf(world->log,
                           "%s delivery %d, code %s, part %d, quantity %u, sample %u, attempt %u, "
                           "used %x, found %x, %s: %s\n",
                           act_names[act->kind], (int)act->delivery, act_code(act), act->part,
                           act->quantity, act->sample, act->attempt, act->test.used,
                           act->test.found, disposition_names[act->disposition], results[result]);
}

static ActResult perform_and_die(World *world, const Act *act)
{
    store_close(world->store);
    const ActResult result =
        act_perform_and_die(world->database, act, random_below(world, MAX_WRITES));
    world->store = store_open(world->database, true, NULL);
    return result;
}

/* `lots` has the station's lots from before the step, and gets those from after it. */
static void take_step(World *world, GArray **lots, ReleaseTally *tally)
{
    const Act act = choose_act(world);
    const ActResult result =
        chance(world, 0.1) ? perform_and_die(world, &act) : act_perform(world->database, &act);
    log_act(world, &act, result);
    g_autoptr(GArray) earlier = *lots;
    *lots = store_list_lots(world->store, &(Filter){0}, NULL);
    Lot before = {0};
    for (guint i = 0; i < earlier->len; i++) {
        if (g_array_index(earlier, Lot, i).delivery == act.delivery)
            before = g_array_index(earlier, Lot, i);
    }
    const bool done = result == ACT_DONE || result == ACT_NO_VERDICT,
               added = (*lots)->len > earlier->len;
    if (act.kind == ACT_SCAN)
        check_scan(world, &act);
    else if (act.kind == ACT_IMPORT && result != ACT_KILLED)
        follow_import(world, &act, earlier->len + 1);
    else if (act.kind == ACT_START && done)
        follow_start(world, &act, earlier->len + 1, added);
    else if (done)
        follow(world, &act, result, &before, added);
    check_all(world, *lots);
    if (world->deliveries->len > 0 && result != ACT_REFUSED)
        check_posted(world, delivery_at(world, world->current));
    tally->steps++;
    tally->kills += result == ACT_KILLED;
    tally->done[act.kind] += done;
}

static void run_sequence(uint32_t seed, ReleaseTally *tally)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GString) log = g_string_new("");
    g_autoptr(GArray) deliveries = g_array_new(FALSE, FALSE, sizeof(TrueDelivery)),
                      imports = g_array_new(FALSE, FALSE, sizeof(Act)),
                      lots = g_array_new(FALSE, FALSE, sizeof(Lot));
    World world = {.database = scratch_path("lots.db"),
                   .random = random,
                   .log = log,
                   .deliveries = deliveries,
                   .imports = imports,
                   .supplier_group = {0, 0, 2, 3},
                   .defective = 0.02 + 0.02 * (seed % 4),
                   .missing_equipment = 0.1 * (seed % 3)};
    g_string_printf(log, "seed %u:\n", seed);
    world.store = store_open(world.database, true, NULL);
    for (int step = 0; step < STEPS; step++)
        take_step(&world, &lots, tally);
    for (guint i = 0; i < deliveries->len; i++)
        check_posted(&world, delivery_at(&world, i));
    tally->deliveries += (int)deliveries->len;
#define RELEASED                                                                                   \
    "SELECT count(*) FROM lot_results l WHERE standing = 'ACCEPTED' AND submission = (SELECT "     \
    "max(submission) FROM lots WHERE delivery = l.delivery)"
    tally->released += (int)sqlite_number(world.database, RELEASED);
    tally->released_by_qa += (int)sqlite_number(
        world.database,
        RELEASED " AND delivery IN (SELECT delivery FROM audit_trail WHERE action = 'release')");
    store_close(world.store);
    db_file_remove(world.database);
}

ReleaseTally release_sweep(uint32_t first_seed, uint32_t count)
{
    ReleaseTally tally = {0};
    acts_set_up();
    for (uint32_t seed = first_seed; seed - first_seed < count; seed++)
        run_sequence(seed, &tally);
    return tally;
}
