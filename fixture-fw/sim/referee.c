#include "fixture-fw/sim/referee.h"

static const char *first = "";

void referee_reset(void)
{
    first = "";
}

void referee_require(bool holds, const char *breach)
{
    if (!holds && !*first)
        first = breach;
}

const char *referee_complaint(void)
{
    return first;
}
