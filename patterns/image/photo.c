#include "patterns/image/photo.h"

#include <math.h>
#include <png.h>
#include <string.h>
#include <turbojpeg.h>

GQuark photo_error_quark(void)
{
    return g_quark_from_static_string("oledqc-photo-error");
}

Photo photo_new(int32_t width, int32_t height, int32_t channels)
{
    return (Photo){.width = width,
                   .height = height,
                   .channels = channels,
                   .pixels = g_malloc0((size_t)width * height * channels)};
}

void photo_add_deep(Photo *photo, uint32_t top_code)
{
    photo->deep = g_new0(uint16_t, (size_t)photo->width * photo->height * photo->channels);
    photo->deep_top = top_code;
}

void photo_scale_deep(Photo *photo)
{
    const uint32_t top = photo->deep_top;
    for (size_t i = 0; i < (size_t)photo->width * photo->height * photo->channels; i++) {
        photo->deep[i] = MIN(photo->deep[i], top);
        photo->pixels[i] = (photo->deep[i] * 255U + top / 2) / top;
    }
}

void photo_clear(Photo *photo)
{
    g_free(photo->pixels);
    g_free(photo->deep);
    *photo = (Photo){0};
}

static bool refuse_damaged(const char *detail, GError **error)
{
    g_set_error(error, PHOTO_ERROR, 0, "the image is damaged or cut short (%s); take it again",
                detail);
    return false;
}

static bool allocate(Photo *photo, uint32_t width, uint32_t height, bool colour, GError **error)
{
    if (width == 0 || height == 0)
        return refuse_damaged("it has no pixels", error);
    if ((uint64_t)width * height > PHOTO_MAX_PIXELS) {
        g_set_error(error, PHOTO_ERROR, 0,
                    "the image is %u x %u, above 50 megapixels; crop it or lower the resolution",
                    width, height);
        return false;
    }
    *photo = photo_new((int32_t)width, (int32_t)height, colour ? 3 : 1);
    return true;
}

typedef struct {
    const uint8_t *bytes;
    size_t left;
} PngSource;

static void read_png_bytes(png_structp png, png_bytep out, size_t count)
{
    PngSource *source = png_get_io_ptr(png);
    if (count > source->left)
        png_error(png, "cut short");
    memcpy(out, source->bytes, count);
    source->bytes += count;
    source->left -= count;
}

static void ignore_png_warning(png_structp png G_GNUC_UNUSED, png_const_charp text G_GNUC_UNUSED)
{
}

static void stop_at_png_error(png_structp png, png_const_charp text G_GNUC_UNUSED)
{
    png_longjmp(png, 1);
}

static void read_png_rows(png_structp png, png_infop info, const Photo *photo)
{
    const size_t row_length = (size_t)photo->width * photo->channels;
    png_read_info(png, info);
    png_set_strip_alpha(png);
    if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
        png_set_swap(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    if (png_get_rowbytes(png, info) != 2 * row_length)
        png_error(png, "not 16 bits");
    for (int32_t i = 0; i < passes * photo->height; i++)
        png_read_row(png, (png_bytep)(photo->deep + i % photo->height * row_length), NULL);
}

/* Reads a 16-bit PNG's samples as they are stored. libpng's simple interface cannot: it applies the
 * file's gamma, which the programs that save such files seldom get right. */
static bool decode_deep_png(const uint8_t *bytes, size_t size, Photo *photo, GError **error)
{
    PngSource source = {bytes, size};
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, stop_at_png_error, ignore_png_warning);
    png_infop info = png_create_info_struct(png);
    photo_add_deep(photo, UINT16_MAX);
    if (setjmp(png_jmpbuf(png))) {
        png_destroy_read_struct(&png, &info, NULL);
        return refuse_damaged("its 16-bit samples are unreadable", error);
    }
    png_set_read_fn(png, &source, read_png_bytes);
    read_png_rows(png, info, photo);
    png_destroy_read_struct(&png, &info, NULL);
    return true;
}

static bool decode_png(const uint8_t *bytes, size_t size, Photo *photo, GError **error)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, bytes, size))
        return refuse_damaged(image.message, error);
    const bool deep = image.format & PNG_FORMAT_FLAG_LINEAR;
    image.format &= PNG_FORMAT_FLAG_COLOR;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    bool ok = allocate(photo, image.width, image.height, image.format != 0, error);
    if (ok && !png_image_finish_read(&image, NULL, photo->pixels, 0, NULL))
        ok = refuse_damaged(image.message, error);
    png_image_free(&image);
    if (ok && deep)
        return decode_deep_png(bytes, size, photo, error);
    return ok;
}

static bool read_jpeg(tjhandle decoder, const uint8_t *bytes, size_t size, Photo *photo,
                      GError **error)
{
    int width = 0, height = 0, sampling = 0, space = 0;
    if (tjDecompressHeader3(decoder, bytes, size, &width, &height, &sampling, &space) != 0)
        return refuse_damaged(tjGetErrorStr2(decoder), error);
    if (!allocate(photo, width, height, space != TJCS_GRAY, error))
        return false;
    if (tjDecompress2(decoder, bytes, size, photo->pixels, width, 0, height,
                      space == TJCS_GRAY ? TJPF_GRAY : TJPF_RGB,
                      TJFLAG_STOPONWARNING | TJFLAG_LIMITSCANS) != 0)
        return refuse_damaged(tjGetErrorStr2(decoder), error);
    return true;
}

static bool decode_jpeg(const uint8_t *bytes, size_t size, Photo *photo, GError **error)
{
    tjhandle decoder = tjInitDecompress();
    const bool ok = read_jpeg(decoder, bytes, size, photo, error);
    tjDestroy(decoder);
    return ok;
}

/* Returns the header's next number, or 0 if there is none. It stops before the number can
 * overflow. */
static uint32_t pnm_number(const uint8_t *bytes, size_t size, size_t *at)
{
    for (bool comment = false; *at < size; ++*at) {
        comment = bytes[*at] == '#' || (comment && bytes[*at] != '\n');
        if (!comment && !g_ascii_isspace(bytes[*at]))
            break;
    }
    uint32_t number = 0;
    for (; *at < size && g_ascii_isdigit(bytes[*at]) && number < 100000000; ++*at)
        number = number * 10 + (bytes[*at] - '0');
    return number;
}

static bool decode_pnm(const uint8_t *bytes, size_t size, Photo *photo, GError **error)
{
    size_t at = 2;
    const uint32_t width = pnm_number(bytes, size, &at);
    const uint32_t height = pnm_number(bytes, size, &at);
    const uint32_t top = pnm_number(bytes, size, &at);
    if (top == 0 || top > 65535 || at == size || !g_ascii_isspace(bytes[at++]))
        return refuse_damaged("a bad header", error);
    if (!allocate(photo, width, height, bytes[1] == '6', error))
        return false;
    const size_t count = (size_t)width * height * photo->channels;
    if (size - at < count * (top > 255 ? 2 : 1))
        return refuse_damaged("too few pixels", error);
    const uint8_t *data = bytes + at;
    if (top == 255) {
        memcpy(photo->pixels, data, count);
        return true;
    }
    photo_add_deep(photo, top);
    for (size_t i = 0; i < count; i++)
        photo->deep[i] = top > 255 ? data[2 * i] * 256U + data[2 * i + 1] : data[i];
    photo_scale_deep(photo);
    return true;
}

bool photo_decode(const uint8_t *bytes, size_t size, Photo *photo, GError **error)
{
    static const struct {
        char magic[2];
        bool (*decode)(const uint8_t *, size_t, Photo *, GError **);
    } formats[] = {
        {"\x89P", decode_png}, {"\xFF\xD8", decode_jpeg}, {"P5", decode_pnm}, {"P6", decode_pnm}};
    *photo = (Photo){0};
    if (size > (size_t)PHOTO_MAX_MEGABYTES << 20) {
        g_set_error(error, PHOTO_ERROR, 0, "larger than %d MB; crop it or lower the resolution",
                    PHOTO_MAX_MEGABYTES);
        return false;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(formats) && size >= 2; i++) {
        if (memcmp(bytes, formats[i].magic, 2) != 0)
            continue;
        if (formats[i].decode(bytes, size, photo, error))
            return true;
        photo_clear(photo);
        return false;
    }
    g_set_error(error, PHOTO_ERROR, 0, "not an image; save it as PNG, JPEG or binary PGM");
    return false;
}

bool photo_load(const char *path, Photo *photo, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        g_set_error(error, PHOTO_ERROR, 0, "%s: no such file", path);
        return false;
    }
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, error);
    if (!file)
        return false;
    if (photo_decode((const uint8_t *)g_mapped_file_get_contents(file),
                     g_mapped_file_get_length(file), photo, error))
        return true;
    g_prefix_error(error, "%s: ", path);
    return false;
}

/* Returns the paths of the images in `folder` that are called `stem`, as a new array, or NULL with
 * `error` set. */
static GPtrArray *list_named(const char *folder, const char *stem, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, error);
    if (!listing)
        return NULL;
    g_autofree char *pattern = g_strconcat("^", stem, "\\.(png|jpe?g|p[gp]m)$", NULL);
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(listing));) {
        if (g_str_is_ascii(name) && g_regex_match_simple(pattern, name, G_REGEX_CASELESS, 0))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    return paths;
}

bool photo_exists(const char *folder, const char *stem)
{
    g_autoptr(GPtrArray) paths = list_named(folder, stem, NULL);
    return paths && paths->len > 0;
}

bool photo_load_named(const char *folder, const char *stem, Photo *photo, GError **error)
{
    g_autoptr(GPtrArray) paths = list_named(folder, stem, error);
    if (!paths)
        return false;
    if (paths->len == 1)
        return photo_load(paths->pdata[0], photo, error);
    g_set_error(error, PHOTO_ERROR, 0,
                paths->len ? "%s has more than one photograph called %s; keep one"
                           : "%s has no photograph %s.png, .jpg or .pgm; take that picture too",
                folder, stem);
    return false;
}

GBytes *photo_to_png(const Photo *photo)
{
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = photo->width,
                       .height = photo->height,
                       .format = photo->channels == 3 ? PNG_FORMAT_RGB : PNG_FORMAT_GRAY,
                       .flags = PNG_IMAGE_FLAG_FAST};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    void *bytes = g_malloc(size);
    if (!png_image_write_to_memory(&image, bytes, &size, 0, photo->pixels, 0, NULL))
        g_error("cannot encode a PNG: %s", image.message);
    return g_bytes_new_take(g_realloc(bytes, size), size);
}

/* The constants of sRGB here and in photo_code() are those of IEC 61966-2-1. */
const float *photo_linear(void)
{
    static float table[256];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (int code = 0; code < 256; code++) {
            const double v = code / 255.0;
            table[code] = (float)(v <= 0.04045 ? v / 12.92 : pow((v + 0.055) / 1.055, 2.4));
        }
        g_once_init_leave(&ready, 1);
    }
    return table;
}

uint8_t photo_code(float light)
{
    const double v = CLAMP(light, 0, 1);
    return (uint8_t)lround(255 * (v <= 0.0031308 ? v * 12.92 : 1.055 * pow(v, 1 / 2.4) - 0.055));
}
