#include "station/unit/pin_check.h"

#include "station/unit/pin_findings.h"

static void note_old_firmware(Steps *steps)
{
    g_autofree char *note = g_strdup_printf("pins and RAM not checked: firmware %s is too old",
                                            steps->rig->fixture.firmware);
    Finding finding = finding_new(&steps->rig->part, DEFECT_PIN, FOUND_BY_FIXTURE, note);
    finding.severity = CLASS_ACCEPTABLE;
    findings_add(&steps->unit->findings, finding);
}

void pin_check_arm(Steps *steps)
{
    Fixture *fixture = &steps->rig->fixture;
    const int buses = (int)steps->rig->part.buses;
    if (steps->failure || fixture_call_simple(fixture, MSG_ARM_TAIL_CHECK, buses, &steps->failure))
        return;
    if (fixture->outcome != OUTCOME_UNKNOWN_MESSAGE)
        return;
    g_clear_error(&steps->failure);
    note_old_firmware(steps);
}

/* Any other failure may have spoilt the reports, and explains the test better than they do. */
static bool reports_matter(const Steps *steps)
{
    if (!steps->rig->open || unit_lacks_pin_check(steps->unit))
        return false;
    return !steps->failure || steps->outcome == OUTCOME_NO_ACK;
}

static bool fetch_reports(Steps *steps, PinReport *pins, MemoryReport *memory)
{
    Fixture *fixture = &steps->rig->fixture;
    const uint32_t before_ms = fixture->clock_ms;
    g_autoptr(GError) error = NULL;
    if (!fixture_call_simple(fixture, MSG_TAIL_REPORT, -1, &error)) {
        steps_halt(steps, error->message);
        rig_close(steps->rig);
        return false;
    }
    steps->unit->fixture_ms += fixture->clock_ms - before_ms;
    const bool complete = tail_reports_decode(&fixture->reply, pins, memory) && pins->checked &&
                          (memory->state != MEMORY_NOT_TESTED || pin_report_has_fault(pins));
    if (!complete)
        steps_halt(steps, N_("the fixture did not finish its test of the pins and the RAM; test "
                             "the module again"));
    return complete;
}

static void fail_with_pins(Steps *steps, const char *cause, const Findings *findings)
{
    g_autofree char *faults = pin_findings_describe(findings);
    g_clear_error(&steps->failure);
    g_set_error(&steps->failure, DEVICE_ERROR, DEVICE_ERROR_IO, "%s (%s)", cause, faults);
    steps->outcome = OUTCOME_NO_ACK;
}

void pin_check_collect(Steps *steps)
{
    const Part *part = &steps->rig->part;
    Findings *findings = &steps->unit->findings;
    PinReport pins;
    MemoryReport memory;
    if (!reports_matter(steps) || !fetch_reports(steps, &pins, &memory))
        return;
    if (!pin_report_has_fault(&pins)) {
        pin_findings_add_memory(findings, part, &memory);
    } else if (pin_findings_mean_silence(&pins)) {
        Findings hints = {0};
        pin_findings_add(&hints, part, &pins);
        fail_with_pins(steps, FIXTURE_NO_ANSWER, &hints);
    } else {
        pin_findings_add(findings, part, &pins);
        fail_with_pins(steps, N_("the test stopped at a faulty signal pin"), findings);
    }
}
