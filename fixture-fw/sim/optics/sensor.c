#include "fixture-fw/sim/optics/sensor.h"

#include "fixture-fw/sim/module/module.h"

#define DISTANCE_M 0.025
#define ROOM_LUX 1.5 /* This much leaks through the lid. */

/* The panel is taken as a Lambertian disc of the same area, with the sensor on its axis. */
static double lux_per_candela(const Part *part)
{
    const double area = part->width * part->pitch_x_m * part->height * part->pitch_y_m;
    return area / (DISTANCE_M * DISTANCE_M + area / G_PI);
}

void sensor_step(Opt4048 *chip, uint32_t ns, bool room_light)
{
    if (!chip->converting)
        return;
    double xyz[3];
    module_light(xyz);
    for (int c = 0; c < 3; c++)
        xyz[c] = xyz[c] * lux_per_candela(module_specimen()->part) + (room_light ? ROOM_LUX : 0);
    opt4048_model_step(chip, ns, xyz);
}

void sensor_calibrate(const Part *part, double per_count[3])
{
    double xy[2], counts[3];
    specimen_nominal_colour(part, xy);
    const double xyz[] = {xy[0], xy[1], 1 - xy[0] - xy[1]};
    opt4048_model_response(xyz, counts);
    for (int c = 0; c < 3; c++)
        per_count[c] = xyz[c] / counts[c] / lux_per_candela(part);
}
