#include "patterns/checks/photo_quality.h"

#include "config/src/language.h"

const char *const trouble_cut_off =
    N_("the module is cut off by the edge of the frame; move the camera");
const char *const trouble_too_small = N_("the module is too small in the frame; move the camera "
                                         "closer, to 3.5 camera pixels a pitch or more");
const char *const trouble_blurred = N_("the photographs are out of focus; focus the camera");
const char *const trouble_clipped =
    N_("the photographs are overexposed; close the aperture or lower the gain");
const char *const trouble_noisy =
    N_("the photographs are too dark or noisy; open the aperture or lengthen the exposure");
const char *const trouble_banded =
    N_("the photographs have strong scan bands, or the module moved; "
       "lengthen the exposure to 10 scans or more");
const char *const trouble_glow = N_("the unlit picture is not dark; close the lid, and if a "
                                    "good module is dark then, look at this one");
const char *const trouble_moved =
    N_("the module or the camera moved between the photographs; take them again");
const char *const trouble_exposure =
    N_("the camera's exposure changed between the photographs; turn its automatic exposure and "
       "gain off");
const char *const trouble_response =
    N_("the verdict depends on the camera's response, which is not known; measure it with 'oledqc "
       "camera check', or state it");
const char *const trouble_wrong_response =
    N_("the photographs do not fit the camera's stated response; measure it with 'oledqc camera "
       "check', and state the table that it prints");
const char *const trouble_unlike =
    N_("the photographs differ in size or colour; take them all with one camera");
