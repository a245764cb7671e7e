/* Measures the camera's response on the module in the socket. */
#ifndef STATION_UNIT_RESPONSE_TEST_H
#define STATION_UNIT_RESPONSE_TEST_H

#include "patterns/image/bracket.h"
#include "station/unit/steps.h"

/* The longest exposure of the test, over the usual one. It makes a module at the lowest allowed
 * level clip, which shows the camera's white. */
#define RESPONSE_TEST_REACH 4

typedef struct {
    BracketOutcome outcome;
    Response response; /* It is valid only with BRACKET_MEASURED. */
    bool white_seen;   /* The camera clipped, so its white is known. */
} ResponseTest;

/* Photographs the picture that the module shows at up to seven exposures, `repeats` times each
 * (1 to 3), and sets the usual exposure again. The camera must have set_exposure(). Equipment
 * trouble goes into the steps' failure. */
ResponseTest response_test_run(Steps *steps, int32_t repeats);

/* Returns why an outcome gave no response, with the remedy. The text is a constant. Returns NULL
 * for BRACKET_MEASURED. */
const char *response_test_cause(BracketOutcome outcome);

#endif
