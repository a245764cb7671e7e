#include "station/devices/camera/frame.h"

#include "patterns/image/demosaic.h"

#include <gst/video/video.h>
#include <string.h>

/* How the samples of one plane lie in memory. */
typedef struct {
    const uint8_t *data;
    size_t stride;
    uint32_t top_code; /* If it is above 255, each sample has two bytes. */
    bool big_endian;
} Layout;

static bool fail_unreadable(const char *cause, GError **error)
{
    g_set_error_literal(error, PHOTO_ERROR, 0, cause);
    return false;
}

static uint16_t read_deep_sample(const uint8_t *bytes, bool big_endian)
{
    return big_endian ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static void copy_deep_rows(Layout layout, Photo *photo)
{
    const size_t row_length = (size_t)photo->width * photo->channels;
    photo_add_deep(photo, layout.top_code);
    for (int32_t y = 0; y < photo->height; y++) {
        const uint8_t *row = layout.data + y * layout.stride;
        for (size_t i = 0; i < row_length; i++)
            photo->deep[y * row_length + i] = read_deep_sample(row + 2 * i, layout.big_endian);
    }
    photo_scale_deep(photo);
}

static void copy_rows(Layout layout, Photo *photo)
{
    if (layout.top_code > UINT8_MAX) {
        copy_deep_rows(layout, photo);
        return;
    }
    for (int32_t y = 0; y < photo->height; y++)
        memcpy(photo_at(photo, 0, y), layout.data + y * layout.stride,
               (size_t)photo->width * photo->channels);
}

static bool is_deep_grey(const GstVideoInfo *info)
{
    return GST_VIDEO_INFO_IS_GRAY(info) && GST_VIDEO_INFO_COMP_DEPTH(info, 0) > 8;
}

static bool convert(const GstVideoFrame *frame, GstVideoFormat format, uint32_t top_code,
                    Photo *photo)
{
    GstVideoInfo info;
    GstVideoFrame converted;
    if (!gst_video_info_set_interlaced_format(&info, format, frame->info.interlace_mode,
                                              photo->width, photo->height))
        return false;
    info.fps_n = frame->info.fps_n;
    info.fps_d = frame->info.fps_d;
    g_autoptr(GstBuffer) buffer = gst_buffer_new_allocate(NULL, info.size, NULL);
    GstVideoConverter *converter = gst_video_converter_new(
        (GstVideoInfo *)&frame->info, &info,
        gst_structure_new("options", GST_VIDEO_CONVERTER_OPT_DITHER_METHOD,
                          GST_TYPE_VIDEO_DITHER_METHOD, GST_VIDEO_DITHER_NONE, NULL));
    const bool mapped = converter && gst_video_frame_map(&converted, &info, buffer, GST_MAP_WRITE);
    if (mapped) {
        gst_video_converter_frame(converter, frame, &converted);
        copy_rows((Layout){.data = converted.data[0],
                           .stride = converted.info.stride[0],
                           .top_code = top_code},
                  photo);
        gst_video_frame_unmap(&converted);
    }
    if (converter)
        gst_video_converter_free(converter);
    return mapped;
}

static bool read_video(GstSample *sample, uint32_t top_code, Photo *photo, GError **error)
{
    GstVideoInfo info;
    GstVideoFrame frame;
    GstBuffer *buffer = gst_sample_get_buffer(sample);
    if (!gst_video_info_from_caps(&info, gst_sample_get_caps(sample)) ||
        !gst_video_frame_map(&frame, &info, buffer, GST_MAP_READ))
        return fail_unreadable(
            "its frames are shorter than their format needs; packed pixel formats "
            "cannot be read",
            error);
    const GstVideoFormat format = GST_VIDEO_INFO_FORMAT(&info);
    const bool big_endian = format == GST_VIDEO_FORMAT_GRAY16_BE;
    Layout layout = {.data = frame.data[0],
                     .stride = frame.info.stride[0],
                     .top_code = UINT8_MAX,
                     .big_endian = big_endian};
    bool read = true;
    *photo = photo_new(info.width, info.height, GST_VIDEO_INFO_IS_GRAY(&info) ? 1 : 3);
    if (format == GST_VIDEO_FORMAT_GRAY16_LE || big_endian)
        layout.top_code = top_code ? top_code : UINT16_MAX;
    if (layout.top_code > UINT8_MAX || format == GST_VIDEO_FORMAT_GRAY8 ||
        format == GST_VIDEO_FORMAT_RGB)
        copy_rows(layout, photo);
    else if (is_deep_grey(&info))
        read = convert(&frame, GST_VIDEO_FORMAT_GRAY16_LE, UINT16_MAX, photo);
    else
        read = convert(&frame, GST_VIDEO_FORMAT_RGB, UINT8_MAX, photo);
    gst_video_frame_unmap(&frame);
    if (read)
        return true;
    photo_clear(photo);
    return fail_unreadable("its frames cannot be converted to RGB", error);
}

/* `format` is the order of the colours, and for more than 8 bits the depth and the byte order, as
 * in rggb or rggb12le. */
static bool read_bayer(GstBuffer *buffer, const GstMapInfo *map, const char *format, int32_t width,
                       int32_t height, Photo *photo, GError **error)
{
    if (!format || width < 2 || height < 2 ||
        !g_regex_match_simple("^(rggb|bggr|grbg|gbrg)(1[0246][lb]e)?$", format, 0, 0))
        return fail_unreadable("its Bayer format is not one of 8 to 16 bits", error);
    const guint64 bits = format[4] ? g_ascii_strtoull(format + 4, NULL, 10) : 8;
    const size_t row_size = (size_t)width * (bits > 8 ? 2 : 1);
    const GstVideoMeta *meta = gst_buffer_get_video_meta(buffer);
    const size_t stride =
        meta && meta->stride[0] > 0 ? (size_t)meta->stride[0] : map->size / height;
    if (stride < row_size || stride * (height - 1) + row_size > map->size)
        return fail_unreadable("its frames are shorter than their format needs", error);
    g_auto(Photo) mosaic = photo_new(width, height, 1);
    const Layout layout = {.data = map->data,
                           .stride = stride,
                           .top_code = (1U << bits) - 1,
                           .big_endian = g_str_has_suffix(format, "be")};
    copy_rows(layout, &mosaic);
    *photo = demosaic(&mosaic, format);
    return true;
}

static bool read_jpeg(const GstMapInfo *map, Photo *photo, GError **error)
{
    if (photo_decode(map->data, map->size, photo, NULL))
        return true;
    return fail_unreadable(
        "its JPEG frames are damaged; end the source with '! jpegdec', which forgives more", error);
}

bool camera_frame_read(GstSample *sample, uint32_t top_code, Photo *photo, GError **error)
{
    const GstStructure *caps = gst_caps_get_structure(gst_sample_get_caps(sample), 0);
    GstBuffer *buffer = gst_sample_get_buffer(sample);
    GstMapInfo map;
    int width = 0, height = 0;
    gst_structure_get_int(caps, "width", &width);
    gst_structure_get_int(caps, "height", &height);
    if ((int64_t)width * height > PHOTO_MAX_PIXELS)
        return fail_unreadable("its frames are above 50 megapixels", error);
    if (gst_structure_has_name(caps, "video/x-raw"))
        return read_video(sample, top_code, photo, error);
    if (!gst_buffer_map(buffer, &map, GST_MAP_READ))
        return fail_unreadable("its frames are unreadable", error);
    const char *format = gst_structure_get_string(caps, "format");
    const bool read = gst_structure_has_name(caps, "image/jpeg")
                          ? read_jpeg(&map, photo, error)
                          : read_bayer(buffer, &map, format, width, height, photo, error);
    gst_buffer_unmap(buffer, &map);
    return read;
}

bool camera_frame_is_raw(const GstCaps *caps)
{
    const GstStructure *structure = gst_caps_get_structure(caps, 0);
    GstVideoInfo info;
    if (!gst_structure_has_name(structure, "video/x-raw"))
        return gst_structure_has_name(structure, "video/x-bayer");
    return gst_video_info_from_caps(&info, caps) && is_deep_grey(&info);
}
