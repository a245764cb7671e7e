/* The stand-in webcam's sensor and image processing, which fill the driver's buffers. */
#ifndef TESTS_SUPPORT_PRELOAD_UVC_SENSOR_H
#define TESTS_SUPPORT_PRELOAD_UVC_SENSOR_H

#include <glib.h>
#include <linux/videodev2.h>
#include <stdint.h>
#include <sys/types.h>

#define MAX_BUFFERS 32

typedef struct {
    int signal_fd, memory_fd; /* signal_fd carries one byte for each finished frame. */
    ino_t inode;
    struct v4l2_pix_format format;
    int32_t rate;
    uint8_t *memory;
    uint32_t buffer_count, buffer_size;
    struct v4l2_buffer buffers[MAX_BUFFERS];
    GQueue empty, done;
    GThread *sensor;
    int streaming;
} Stream;

#pragma GCC visibility push(hidden)
/* The lock guards `camera`. */
extern GMutex lock;
extern Stream camera;

/* Exposes frames for as long as the camera is streaming. It is the function of a thread, and
 * returns NULL. */
void *run_sensor(void *unused);
#pragma GCC visibility pop

#endif
