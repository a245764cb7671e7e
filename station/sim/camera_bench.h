/* The camera driver for the virtual bench, which renders photographs of the simulated module. */
#ifndef STATION_SIM_CAMERA_BENCH_H
#define STATION_SIM_CAMERA_BENCH_H

#include "station/devices/camera/camera.h"
#include "station/sim/bench_process.h"

/* Returns the bench's camera, with its aperture set for `exposure_s`. This cannot fail. The caller
 * calls the camera's close(), and must not use the camera after `bench` has stopped. */
Camera camera_open_bench(BenchProcess *bench, double exposure_s);

#endif
