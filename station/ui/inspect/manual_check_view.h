/* The questions that the lot page asks during a test. Without a camera, it shows each picture as it
 * should look, and the operator says whether the module shows the same. With a side light, it shows
 * each proposed mark, and the operator says whether that is a blemish. */
#ifndef STATION_UI_INSPECT_MANUAL_CHECK_VIEW_H
#define STATION_UI_INSPECT_MANUAL_CHECK_VIEW_H

#include "station/unit/sequence.h"

/* Forgets all questions and answers, and closes the defect card if a question opened it. Call it
 * before and after each test. With `skip_pictures`, the next test leaves its pictures unchecked. */
void manual_check_view_reset(bool skip_pictures);

/* Is the `judge_picture` of the window's Operator, and runs on QUEUE_FIXTURE. If `first` is true,
 * it asks about the picture. It then waits up to 50 ms, and adds any defect that the operator has
 * reported to `findings`. */
enum Answer manual_check_view_judge(void *unused, Picture picture, bool first, Findings *findings);

/* Is the `judge_mark` of the window's Operator, and runs on QUEUE_FIXTURE. It waits until the
 * operator answers or the test is cancelled. */
MarkAnswer manual_check_view_judge_mark(void *unused, const MarkQuestion *asked, char **corrected);

/* Returns the open question if it is about a mark, or NULL. It lasts until it is answered. */
const MarkQuestion *manual_check_view_mark(void);

/* Returns whether a question waits for the operator's answer. */
bool manual_check_view_is_asking(void);

/* Returns the heading of the open question, such as "Picture 1 of 3", or NULL if there is none. The
 * text lasts until the question is answered. */
const char *manual_check_view_question(void);

/* Answers the open question. `defect` is a text for visual_check_parse(), or NULL if the picture is
 * correct or the mark is no blemish. */
void manual_check_view_answer(const char *defect);

/* Makes the test that is running end without a verdict, as soon as it needs an answer. */
void manual_check_view_cancel(void);

#endif
