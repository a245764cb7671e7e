#include "tests/support/truth.h"

#include <stddef.h>

#define MINOR_MEANS (1U << MEANS_VISUAL)

const TruePlan truth_plans[TRUTH_PARTS][2] = {{{2, 0}, {4, 1}}, {{3, 1}, {2, 0}}};

typedef struct {
    uint32_t used, found, set_aside;
    bool judged;
} Summary;

static Summary summarise(const TrueUnit *unit)
{
    Summary summary = {0};
    for (const TrueAttempt *a = unit->attempts; a < unit->attempts + unit->count; a++) {
        if (a->voided) {
            summary.set_aside |= a->found;
            continue;
        }
        summary.found |= a->found;
        summary.used |= a->judged ? a->used : 0;
        summary.judged |= a->judged;
    }
    return summary;
}

static uint32_t smaller(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

uint32_t truth_tested(const TrueSubmission *submission)
{
    uint32_t tested = 0;
    while (tested < TRUTH_UNITS && summarise(&submission->units[tested]).judged)
        tested++;
    return tested;
}

/* Counts the units among the first `n` on which one of `means` has found a defect. */
static uint32_t count_defective(const TrueSubmission *submission, uint32_t n, uint32_t means)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < smaller(n, truth_tested(submission)); i++)
        count += (summarise(&submission->units[i]).found & means) != 0;
    return count;
}

static uint32_t count_in_class(const TrueSubmission *submission, uint32_t n, int minor)
{
    return submission->past ? submission->past_counts[minor]
                            : count_defective(submission, n, minor ? MINOR_MEANS : ~MINOR_MEANS);
}

uint32_t truth_failed(const TrueSubmission *submission)
{
    return count_defective(submission, TRUTH_UNITS, ~0U);
}

bool truth_has_defects(const TrueDelivery *delivery)
{
    uint32_t found = 0;
    for (uint32_t index = 0; index < delivery->count; index++) {
        for (int i = 0; i < TRUTH_UNITS; i++)
            found |= summarise(&delivery->submissions[index].units[i]).found;
    }
    return found != 0;
}

bool truth_is_finished(const TrueDelivery *delivery, uint32_t index)
{
    const TrueSubmission *submission = &delivery->submissions[index];
    const TruePlan *plans = truth_plans[delivery->part];
    const uint32_t larger = plans[0].n > plans[1].n ? plans[0].n : plans[1].n;
    const uint32_t needed =
        smaller(submission->quantity, submission->screening ? TRUTH_UNITS : larger);
    return submission->past || truth_tested(submission) >= needed;
}

Difference truth_difference(const TrueDelivery *delivery, uint32_t index)
{
    const TrueSubmission *submission = &delivery->submissions[index];
    Difference difference = {.restarted = submission->restarted};
    for (int minor = 0; minor < 2 && !submission->screening; minor++) {
        const uint32_t count = count_in_class(submission, TRUTH_UNITS, minor);
        difference.beyond[minor] = count > truth_plans[delivery->part][minor].ac ? count : 0;
    }
    for (uint32_t i = 0; i < truth_tested(submission); i++) {
        const Summary unit = summarise(&submission->units[i]);
        if (unit.found & ~MINOR_MEANS)
            continue;
        for (int means = 0; means < MEANS; means++) {
            if (means != MEANS_CAMERA && !(unit.used >> means & 1))
                difference.unchecked[means]++;
        }
    }
    return difference;
}

/* Returns the means that it took to find the defects of the earlier submissions' failed units. */
static uint32_t needed_since(const TrueDelivery *delivery, uint32_t index)
{
    uint32_t needed = 0;
    for (uint32_t earlier = 0; earlier < index; earlier++) {
        const TrueSubmission *submission = &delivery->submissions[earlier];
        for (uint32_t i = 0; i < truth_tested(submission); i++)
            needed |= summarise(&submission->units[i]).found;
    }
    return needed;
}

/* Returns an objection that no signature can overrule, or NULL. */
static const char *against_plan(const TrueDelivery *delivery, uint32_t index)
{
    const TrueSubmission *submission = &delivery->submissions[index];
    if (!truth_is_finished(delivery, index))
        return "its sample is not finished";
    for (int minor = 0; minor < 2 && !submission->screening; minor++) {
        const TruePlan *plan = &truth_plans[delivery->part][minor];
        if (count_in_class(submission, plan->n, minor) > plan->ac)
            return "its plan rejects it";
    }
    if (submission->screening && truth_failed(submission) == submission->quantity)
        return "every unit has failed";
    for (uint32_t i = 0; i < truth_tested(submission); i++) {
        const Summary unit = summarise(&submission->units[i]);
        if (unit.set_aside & ~unit.used)
            return "a void defect was not looked for again";
        if (!unit.found && (needed_since(delivery, index) & ~unit.used))
            return "a unit passed without the check that an earlier submission failed";
    }
    return NULL;
}

const char *truth_against_units(const TrueDelivery *delivery, uint32_t index)
{
    const TrueSubmission *submission = &delivery->submissions[index];
    const Difference now = truth_difference(delivery, index), *then = &submission->signed_for;
    const char *objection = against_plan(delivery, index);
    if (objection)
        return objection;
    if (now.beyond[0] > then->beyond[0] || now.beyond[1] > then->beyond[1])
        return "QA has not signed for the defective units beyond the sample";
    for (int means = 0; means < MEANS; means++) {
        if (now.unchecked[means] > then->unchecked[means] && !(submission->waived >> means & 1))
            return "QA has not signed for a check that was not made";
    }
    if (now.restarted && !then->restarted)
        return "QA has not signed for the failures of the unfinished inspection";
    if (submission->sent_back)
        return "QA has ordered it returned or screened";
    return submission->rejected_by_qa ? "QA has rejected it" : NULL;
}

const char *truth_against_release(const TrueDelivery *delivery, uint32_t index)
{
    if (delivery->cancelled)
        return "it is cancelled";
    return delivery->held ? "QA holds it" : truth_against_units(delivery, index);
}
