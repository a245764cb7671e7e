/* Preloaded, this makes the file $TEST_UVC a USB webcam under the uvcvideo driver, for the real
 * v4l2src. It follows the V4L2 documentation and the driver's behaviour:
 *
 * - Controls belong to the camera, and stay as the last program left them.
 * - A number is rounded to its step and clamped without an error. A bad menu item is an error.
 * - While an automatic control is on, its manual one is inactive, and writing it gives EACCES.
 * - The exposure is limited by the frame interval, whatever the control reads back.
 * - A new value shows in the pictures two frames later.
 * - A frame is stamped at the end of its exposure, and is done one interval later. Done frames wait
 *   in order until they are taken. A frame that finds no empty buffer is lost.
 *
 * The file is a key file, which is read at each frame and each control request:
 *
 *   [camera]   scene = a PPM in sRGB, which is what the lens sees; scene_exposure = the exposure
 *              in 100 us that gives those codes; width, height; format = YUYV, GREY, Y16, RGGB or
 *              MJPG; bits, for Y16; rates = 30;15;5; curve = srgb, bt709, linear or s-curve;
 *              black, white; lag = whole frames that the camera holds back before it stamps them
 *   [controls] each control's value, by its v4l2-ctl name; the default where there is none
 *   [quirks]   lists of controls: absent; refused (EIO); ignored (no error, and the old value reads
 *              back); dead (the new value reads back, and the camera acts on the default); and
 *              reset (back to the default when streaming starts). max_exposure = N.
 *              quiet_inactive = true drops a write to an inactive control without an error. */
#include "tests/support/preload/uvc/controls.h"
#include "tests/support/preload/uvc/sensor.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <linux/memfd.h>
#include <linux/videodev2.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

int shim_stat(const char *path, struct stat *status) __asm__("stat64");
int shim_open(const char *path, int flags, mode_t mode) __asm__("open64");
int shim_ioctl(int fd, unsigned long request, void *argument) __asm__("ioctl");
void *shim_mmap(void *address, size_t size, int protection, int flags, int fd,
                off_t offset) __asm__("mmap64");

#define DEFAULT_RATE 30

/* Formats and buffers */

static struct v4l2_pix_format format_of(GKeyFile *file)
{
    g_autofree char *name = g_key_file_get_string(file, "camera", "format", NULL);
    char code[5];
    g_snprintf(code, sizeof code, "%-4s", name ? name : "YUYV");
    struct v4l2_pix_format format = {.width = read_number(file, "camera", "width", 640),
                                     .height = read_number(file, "camera", "height", 480),
                                     .pixelformat = v4l2_fourcc(code[0], code[1], code[2], code[3]),
                                     .field = V4L2_FIELD_NONE,
                                     .colorspace = V4L2_COLORSPACE_SRGB};
    const bool narrow =
        format.pixelformat == V4L2_PIX_FMT_GREY || format.pixelformat == V4L2_PIX_FMT_SRGGB8;
    format.bytesperline = format.width * (narrow ? 1 : 2);
    format.sizeimage = format.bytesperline * format.height;
    if (format.pixelformat == V4L2_PIX_FMT_MJPEG) {
        format.bytesperline = 0;
        format.sizeimage += 2048; /* This leaves room for the tables of a small picture. */
    }
    return format;
}

/* Returns one of the camera's frame rates, or 0 for an index beyond the last. */
static int32_t rate_at(GKeyFile *file, uint32_t index)
{
    gsize count = 0;
    g_autofree int *rates = g_key_file_get_integer_list(file, "camera", "rates", &count, NULL);
    if (index < count)
        return rates[index];
    return index == 0 ? DEFAULT_RATE : 0;
}

/* The driver takes the nearest interval that the camera has, and reports it. */
static int stream_parameters(GKeyFile *file, bool set, struct v4l2_streamparm *request)
{
    struct v4l2_fract *interval = &request->parm.capture.timeperframe;
    const double wanted_s = (double)interval->numerator / MAX(interval->denominator, 1);
    if (set && camera.sensor)
        return EBUSY;
    for (uint32_t i = 0; set && rate_at(file, i); i++) {
        if (fabs(1.0 / rate_at(file, i) - wanted_s) < fabs(1.0 / camera.rate - wanted_s))
            camera.rate = rate_at(file, i);
    }
    request->parm.capture = (struct v4l2_captureparm){.capability = V4L2_CAP_TIMEPERFRAME,
                                                      .timeperframe = {1, camera.rate}};
    return 0;
}

static int allocate_buffers(struct v4l2_requestbuffers *request)
{
    if (camera.sensor)
        return EBUSY;
    if (request->memory != V4L2_MEMORY_MMAP)
        return EINVAL;
    if (camera.memory) {
        munmap(camera.memory, (size_t)camera.buffer_count * camera.buffer_size);
        close(camera.memory_fd);
    }
    camera.memory = NULL;
    g_queue_clear(&camera.empty);
    camera.buffer_count = request->count = MIN(request->count, MAX_BUFFERS);
    request->capabilities = V4L2_BUF_CAP_SUPPORTS_MMAP;
    if (request->count == 0)
        return 0;
    camera.buffer_size = (3 * camera.format.sizeimage / 65536 + 1) * 65536;
    const size_t size = (size_t)camera.buffer_count * camera.buffer_size;
    camera.memory_fd = (int)syscall(SYS_memfd_create, "uvc", MFD_CLOEXEC);
    if (ftruncate(camera.memory_fd, (off_t)size) != 0)
        return ENOMEM;
    camera.memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, camera.memory_fd, 0);
    for (uint32_t i = 0; i < camera.buffer_count; i++)
        camera.buffers[i] = (struct v4l2_buffer){.index = i,
                                                 .type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
                                                 .flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC |
                                                          V4L2_BUF_FLAG_TSTAMP_SRC_SOE,
                                                 .field = V4L2_FIELD_NONE,
                                                 .memory = V4L2_MEMORY_MMAP,
                                                 .m.offset = i * camera.buffer_size,
                                                 .length = camera.format.sizeimage};
    return 0;
}

static int describe_buffer(struct v4l2_buffer *request, bool queue)
{
    if (request->index >= camera.buffer_count)
        return EINVAL;
    if (queue)
        g_queue_push_tail(&camera.empty, &camera.buffers[request->index]);
    *request = camera.buffers[request->index];
    return 0;
}

static int dequeue(int fd, struct v4l2_buffer *request)
{
    char byte;
    if (recv(fd, &byte, 1, MSG_DONTWAIT) != 1)
        return camera.sensor ? EAGAIN : EINVAL;
    *request = *(const struct v4l2_buffer *)g_queue_pop_head(&camera.done);
    return 0;
}

static int start_stream(GKeyFile *file)
{
    reset_controls(file);
    g_atomic_int_set(&camera.streaming, true);
    if (!camera.sensor)
        camera.sensor = g_thread_new("sensor", run_sensor, NULL);
    return 0;
}

static int stop_stream(int fd)
{
    char bytes[MAX_BUFFERS];
    g_atomic_int_set(&camera.streaming, false);
    g_mutex_unlock(&lock);
    if (camera.sensor)
        g_thread_join(camera.sensor);
    g_mutex_lock(&lock);
    camera.sensor = NULL;
    recv(fd, bytes, sizeof bytes, MSG_DONTWAIT);
    g_queue_clear(&camera.empty);
    g_queue_clear(&camera.done);
    return 0;
}

/* Answers the requests that list what the camera has. Returns 0 or an errno. */
static int enumerate(GKeyFile *file, uint32_t request, void *argument)
{
    struct v4l2_input *input = argument;
    struct v4l2_fmtdesc *format = argument;
    struct v4l2_frmsizeenum *size = argument;
    struct v4l2_frmivalenum *interval = argument;
    switch (request) {
    case VIDIOC_QUERYCAP:
        *(struct v4l2_capability *)argument = (struct v4l2_capability){
            .driver = "uvcvideo",
            .card = "Stand-in webcam",
            .bus_info = "usb-0000:00:14.0-1",
            .capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING | V4L2_CAP_DEVICE_CAPS,
            .device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING};
        return 0;
    case VIDIOC_ENUMINPUT:
        *input = (struct v4l2_input){input->index, "Camera 1", .type = V4L2_INPUT_TYPE_CAMERA};
        return input->index == 0 ? 0 : EINVAL;
    case VIDIOC_G_INPUT:
        *(int *)argument = 0;
        return 0;
    case VIDIOC_ENUM_FMT:
        format->pixelformat = camera.format.pixelformat;
        format->flags = format->pixelformat == V4L2_PIX_FMT_MJPEG ? V4L2_FMT_FLAG_COMPRESSED : 0;
        return format->index == 0 ? 0 : EINVAL;
    case VIDIOC_ENUM_FRAMESIZES:
        size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
        size->discrete = (struct v4l2_frmsize_discrete){camera.format.width, camera.format.height};
        return size->index == 0 ? 0 : EINVAL;
    case VIDIOC_ENUM_FRAMEINTERVALS:
        interval->type = V4L2_FRMIVAL_TYPE_DISCRETE;
        interval->discrete = (struct v4l2_fract){1, rate_at(file, interval->index)};
        return interval->discrete.denominator ? 0 : EINVAL;
    case VIDIOC_QUERYCTRL:
        return query_control(file, argument);
    default:
        return ENOTTY;
    }
}

/* Answers any request. Returns 0 or an errno. */
static int answer(int fd, uint32_t request, void *argument)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&lock);
    g_autoptr(GKeyFile) file = load_file();
    if (!g_key_file_has_group(file, "camera") && request != VIDIOC_STREAMOFF)
        return ENODEV; /* Deleting the file unplugs the camera. */
    switch (request) {
    case VIDIOC_G_CTRL:
        return get_control(file, argument);
    case VIDIOC_S_CTRL:
        return set_control(file, argument);
    case VIDIOC_S_FMT:
        if (camera.buffer_count > 0)
            return EBUSY;
        camera.rate = rate_at(file, 0);
        /* fall through */
    case VIDIOC_G_FMT:
    case VIDIOC_TRY_FMT:
        ((struct v4l2_format *)argument)->fmt.pix = camera.format;
        return 0;
    case VIDIOC_G_PARM:
    case VIDIOC_S_PARM:
        return stream_parameters(file, request == VIDIOC_S_PARM, argument);
    case VIDIOC_REQBUFS:
        return allocate_buffers(argument);
    case VIDIOC_QUERYBUF:
    case VIDIOC_QBUF:
        return describe_buffer(argument, request == VIDIOC_QBUF);
    case VIDIOC_DQBUF:
        return dequeue(fd, argument);
    case VIDIOC_STREAMON:
        return start_stream(file);
    case VIDIOC_STREAMOFF:
        return stop_stream(fd);
    default:
        return enumerate(file, request, argument);
    }
}

/* The C library's calls */

static bool is_camera(int fd)
{
    struct stat status;
    return camera.inode && fstat(fd, &status) == 0 && S_ISSOCK(status.st_mode) &&
           status.st_ino == camera.inode;
}

int shim_stat(const char *path, struct stat *status)
{
    const int result = fstatat(AT_FDCWD, path, status, 0);
    if (result == 0 && g_strcmp0(path, getenv("TEST_UVC")) == 0) {
        status->st_mode = S_IFCHR | 0660;
        status->st_rdev = makedev(81, 99);
    }
    return result;
}

/* The device is one end of a socket pair, so that poll() works on it. GLib opens the same path
 * read-only for load_file(), and gets the file. */
int shim_open(const char *path, int flags, mode_t mode)
{
    int ends[2];
    struct stat status;
    if ((flags & O_ACCMODE) != O_RDWR || g_strcmp0(path, getenv("TEST_UVC")) != 0)
        return openat(AT_FDCWD, path, flags, mode);
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 ||
        fstat(ends[0], &status) != 0)
        return -1;
    g_autoptr(GKeyFile) file = load_file();
    if (camera.inode)
        close(camera.signal_fd);
    camera.signal_fd = ends[1];
    camera.inode = status.st_ino;
    camera.buffer_count = 0;
    camera.format = format_of(file);
    camera.rate = rate_at(file, 0);
    return ends[0];
}

int shim_ioctl(int fd, unsigned long request, void *argument)
{
    if (!is_camera(fd))
        return ((int (*)(int, unsigned long, void *))dlsym(RTLD_NEXT, "ioctl"))(fd, request,
                                                                                argument);
    const int cause = answer(fd, (uint32_t)request, argument);
    errno = cause;
    return cause ? -1 : 0;
}

void *shim_mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
    return mmap(address, size, protection, flags, fd >= 0 && is_camera(fd) ? camera.memory_fd : fd,
                offset);
}
