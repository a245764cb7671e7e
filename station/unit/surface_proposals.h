/* Proposes the marks that the side light shows as blemishes, and has the operator confirm them. The
 * camera cannot tell a mark on the protective film, which is allowed, from one on the module. */
#ifndef STATION_UNIT_SURFACE_PROPOSALS_H
#define STATION_UNIT_SURFACE_PROPOSALS_H

#include "db/model/record.h"
#include "patterns/surface/marks.h"

/* At most this many marks of one attempt are proposed, the longest first. */
#define SURFACE_MAX_PROPOSALS 8

/* One question to the operator. All that it points to lasts only until the answer is given. */
typedef struct {
    const Finding *mark; /* It has the rule's name, the sizes and the place. */
    uint32_t number, count;
    const Findings *earlier; /* The module's blemishes so far. */
    const Photo *picture;    /* The panel under the side light, with this mark framed. */
} MarkQuestion;

typedef enum {
    MARK_DISMISSED,  /* It is dust, is on the film only, or has been reported already. */
    MARK_CONFIRMED,  /* It is a blemish of the module. */
    MARK_UNANSWERED, /* This mark and all later ones stay as proposals. */
    MARK_CANCELLED,  /* The operator has left, and the attempt gets no verdict. */
} MarkAnswer;

/* Asks the operator about one mark, and waits for the answer. The module is not powered meanwhile.
 * With MARK_CONFIRMED it may set *corrected to a new text for visual_check_parse(), which then
 * takes the place of the proposed rule and sizes. */
typedef MarkAnswer (*MarkJudge)(void *user, const MarkQuestion *question, char **corrected);

/* Who is asked. */
typedef struct {
    MarkJudge judge; /* It is NULL if nobody is there. */
    void *user;
    const Findings *seen; /* What that person has reported by eye, or NULL. */
} MarkOperator;

/* Proposes each mark that the part's rule `scratch` or `dirt` would not ignore, unless it is too
 * small to be measured, and adds a finding for it to `findings`. Only a confirmed mark is judged by
 * a rule, together with the blemishes that were seen by eye. Each of the marks gets a frame in
 * `picture`, which is from surface_picture(). Returns MARK_UNANSWERED or MARK_CANCELLED if that
 * ended the questions. */
MarkAnswer surface_proposals_ask(const Part *part, const Surface *surface,
                                 const MarkOperator *person, const Photo *picture,
                                 Findings *findings);

/* Returns a proposed mark as an operator would type it, such as "scratch 1.52 0.12". The caller
 * frees the text. */
char *surface_proposal_as_typed(const Finding *mark);

#endif
