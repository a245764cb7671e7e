#include "fixture-fw/core/side_light.h"

#include "fixture-fw/core/rack/rack.h"
#include "fixture-fw/core/rails.h"

static bool switched_on;

Outcome side_light_run(const Frame *request, Frame *reply __attribute__((unused)))
{
    if (request->length != 1 || request->payload[0] > 1)
        return OUTCOME_MALFORMED;
    if (rack_is_fitted())
        return OUTCOME_NOT_FITTED;
    switched_on = request->payload[0] == 1;
    rails_aux(AUX_SIDE_LIGHT, switched_on);
    return OUTCOME_OK;
}

void side_light_off(void)
{
    if (switched_on)
        rails_aux(AUX_SIDE_LIGHT, false);
    switched_on = false;
}
