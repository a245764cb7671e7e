#include "station/unit/surface_proposals.h"

#include "db/model/record_text.h"
#include "patterns/surface/picture.h"
#include "station/unit/visual_check.h"

#include <math.h>

/* The names of the part's cosmetic rules for the two shapes. */
#define SCRATCH_RULE "scratch"
#define SPOT_RULE "dirt"

char *surface_proposal_as_typed(const Finding *mark)
{
    return g_strdup_printf("%s %.2f %.2f", mark->rule, mark->length_mm, mark->width_mm);
}

/* Sizes are shown to a hundredth of a millimetre, and the rule must judge what is shown. */
static double shown_mm(double metres)
{
    return fmax(1, round(1e5 * metres)) / 100;
}

static Finding proposal_of(const Mark *mark)
{
    Finding finding = {.kind = DEFECT_COSMETIC,
                       .severity = CLASS_ACCEPTABLE,
                       .row = mark->row,
                       .col = mark->col,
                       .source = FOUND_BY_OPERATOR,
                       .proposal = PROPOSAL_OPEN,
                       .length_mm = shown_mm(mark->length_m),
                       .width_mm = shown_mm(mark->width_m)};
    g_strlcpy(finding.rule, mark->is_scratch ? SCRATCH_RULE : SPOT_RULE, sizeof finding.rule);
    record_encode_proposal(&finding);
    return finding;
}

/* Returns false if the part has no rule that takes the mark, or if the rule ignores it. */
static bool could_count(const Part *part, const Mark *mark)
{
    const Finding proposal = proposal_of(mark);
    g_autofree char *typed = surface_proposal_as_typed(&proposal);
    Findings judged = {0};
    return visual_check_parse(part, typed, &judged, NULL) &&
           (judged.at[0].uses_allowance || findings_fail(&judged));
}

/* The state of the questions about one module. */
typedef struct {
    const Part *part;
    const MarkOperator *person;
    Findings blemishes; /* Those that were seen by eye, and then the confirmed ones. */
    Findings *findings;
} Questions;

/* Judges a confirmed mark, and sets `severity` to the class that it gets. Returns false, and adds
 * nothing, if the text names no blemish. */
static bool add_confirmed(Questions *questions, const Finding *proposal, const char *typed,
                          DefectClass *severity)
{
    Findings judged = {0};
    if (!visual_check_parse_after(questions->part, typed, &questions->blemishes, &judged, NULL) ||
        judged.count == 0)
        return false;
    for (Finding *blemish = judged.at; blemish < judged.at + judged.count; blemish++) {
        blemish->row = proposal->row;
        blemish->col = proposal->col;
        if (blemish->length_mm > 0 && blemish->width_mm > 0) {
            blemish->proposal = PROPOSAL_CONFIRMED;
            record_encode_proposal(blemish);
        }
        findings_add(&questions->blemishes, *blemish);
        findings_add(questions->findings, *blemish);
    }
    *severity = judged.at[0].severity;
    return true;
}

/* Asks about one mark unless the questions have ended, and adds its finding. */
static MarkAnswer ask_about(Questions *questions, const MarkQuestion *question, MarkAnswer last,
                            DefectClass *severity)
{
    const MarkOperator *person = questions->person;
    const bool ended = last == MARK_UNANSWERED || last == MARK_CANCELLED;
    g_autofree char *typed = NULL;
    MarkAnswer answer = MARK_UNANSWERED;
    if (ended)
        answer = last;
    else if (person->judge)
        answer = person->judge(person->user, question, &typed);
    if (answer == MARK_CONFIRMED) {
        if (!typed)
            typed = surface_proposal_as_typed(question->mark);
        if (add_confirmed(questions, question->mark, typed, severity))
            return answer;
        answer = MARK_UNANSWERED;
    }
    Finding observation = *question->mark;
    observation.proposal = answer == MARK_DISMISSED ? PROPOSAL_DISMISSED : PROPOSAL_OPEN;
    record_encode_proposal(&observation);
    findings_add(questions->findings, observation);
    return answer;
}

MarkAnswer surface_proposals_ask(const Part *part, const Surface *surface,
                                 const MarkOperator *person, const Photo *picture,
                                 Findings *findings)
{
    const Mark *marks[SURFACE_MAX_PROPOSALS];
    uint32_t count = 0;
    for (guint i = 0; i < surface->marks->len && count < SURFACE_MAX_PROPOSALS; i++) {
        const Mark *mark = &g_array_index(surface->marks, Mark, i);
        if (!mark->is_point && could_count(part, mark))
            marks[count++] = mark;
    }
    Questions questions = {.part = part, .person = person, .findings = findings};
    if (person->seen)
        questions.blemishes = *person->seen;
    MarkAnswer answer = MARK_DISMISSED;
    for (uint32_t i = 0; i < count; i++) {
        const Finding proposal = proposal_of(marks[i]);
        g_auto(Photo) shown = surface_picture(surface);
        surface_picture_frame(&shown, marks[i], CLASS_MINOR);
        const MarkQuestion question = {&proposal, i + 1, count, &questions.blemishes, &shown};
        DefectClass severity = CLASS_ACCEPTABLE;
        answer = ask_about(&questions, &question, answer, &severity);
        surface_picture_frame(picture, marks[i], severity);
    }
    return answer;
}
