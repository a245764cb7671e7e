/* What a lot's label reads, with a row for each rule. */
#include "db/model/lot.h"

typedef struct {
    const char *name;
    LotStatus status;
    bool held, cancelled, rejected_by_qa;
    const char *label;
} Case;

static const Case cases[] = {
    {"pending", LOT_PENDING, .label = "PENDING"},
    {"open", LOT_OPEN, .label = "OPEN"},
    {"accepted", LOT_ACCEPTED, .label = "ACCEPTED"},
    {"rejected", LOT_REJECTED, .label = "REJECTED"},
    {"pending-held", LOT_PENDING, .held = true, .label = "ON HOLD"},
    {"open-held", LOT_OPEN, .held = true, .label = "ON HOLD"},
    {"accepted-held", LOT_ACCEPTED, .held = true, .label = "ON HOLD"},
    {"rejected-held", LOT_REJECTED, .held = true, .label = "REJECTED"},
    {"pending-cancelled", LOT_PENDING, .cancelled = true, .label = "CANCELLED"},
    {"open-cancelled", LOT_OPEN, .cancelled = true, .label = "CANCELLED"},
    {"accepted-cancelled", LOT_ACCEPTED, .cancelled = true, .label = "CANCELLED"},
    {"accepted-held-cancelled", LOT_ACCEPTED, .held = true, .cancelled = true,
     .label = "CANCELLED"},
    {"rejected-cancelled", LOT_REJECTED, .cancelled = true, .label = "REJECTED"},
    {"accepted-rejected-by-qa", LOT_ACCEPTED, .rejected_by_qa = true, .label = "REJECTED"},
    {"accepted-held-rejected-by-qa", LOT_ACCEPTED, .held = true, .rejected_by_qa = true,
     .label = "REJECTED"},
    {"accepted-cancelled-rejected-by-qa", LOT_ACCEPTED, .cancelled = true, .rejected_by_qa = true,
     .label = "REJECTED"},
};

static void check_standing(const void *data)
{
    const Case *given = data;
    const Lot lot = {.status = given->status,
                     .holds = given->held ? 1U << HOLD_QA : 0,
                     .cancelled = given->cancelled,
                     .rejected_by_qa = given->rejected_by_qa};
    g_assert_cmpstr(standing_names[lot_standing(&lot)], ==, given->label);
}

static void test_every_kind_of_hold_blocks_an_accepted_lot(void)
{
    for (Hold hold = 0; hold < HOLDS; hold++) {
        const Lot lot = {.status = LOT_ACCEPTED, .holds = 1U << hold};
        g_assert_cmpstr(standing_names[lot_standing(&lot)], ==, "ON HOLD");
    }
}

static void test_use_as_is_still_reads_rejected(void)
{
    const Lot lot = {.status = LOT_REJECTED, .disposition = DISPOSITION_USE_AS_IS};
    g_assert_cmpstr(standing_names[lot_standing(&lot)], ==, "REJECTED");
}

static Severity severity_of(Severity major, Severity minor)
{
    return lot_severity(&(Lot){.plans = {{.severity = major}, {.severity = minor}}});
}

static void test_severity_is_that_of_the_stricter_class(void)
{
    g_assert_cmpint(severity_of(SEVERITY_NORMAL, SEVERITY_TIGHTENED), ==, SEVERITY_TIGHTENED);
    g_assert_cmpint(severity_of(SEVERITY_TIGHTENED, SEVERITY_REDUCED), ==, SEVERITY_TIGHTENED);
    g_assert_cmpint(severity_of(SEVERITY_REDUCED, SEVERITY_NORMAL), ==, SEVERITY_NORMAL);
    g_assert_cmpint(severity_of(SEVERITY_NORMAL, SEVERITY_REDUCED), ==, SEVERITY_NORMAL);
    g_assert_cmpint(severity_of(SEVERITY_REDUCED, SEVERITY_REDUCED), ==, SEVERITY_REDUCED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/lot/standing/", cases[i].name, NULL);
        g_test_add_data_func(path, &cases[i], check_standing);
    }
    g_test_add_func("/lot/every-kind-of-hold-blocks-an-accepted-lot",
                    test_every_kind_of_hold_blocks_an_accepted_lot);
    g_test_add_func("/lot/use-as-is-still-reads-rejected", test_use_as_is_still_reads_rejected);
    g_test_add_func("/lot/severity-is-that-of-the-stricter-class",
                    test_severity_is_that_of_the_stricter_class);
    return g_test_run();
}
