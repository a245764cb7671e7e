/* Fuzzes the decoders of photographs. A photograph that they accept must read the same from a PGM
 * or PPM file, and that file must be refused if its last byte is missing. */
#include "patterns/image/develop.h"
#include "tests/fuzz/target.h"

#include <png.h>
#include <turbojpeg.h>

static void check(const Photo *photo)
{
    const size_t count = (size_t)photo->width * photo->height * photo->channels;
    g_assert_cmpint(photo->width, >, 0);
    g_assert_cmpint(photo->height, >, 0);
    g_assert_cmpint((int64_t)photo->width * photo->height, <=, PHOTO_MAX_PIXELS);
    g_assert_true((photo->channels == 1 || photo->channels == 3));
    g_autoptr(GString) file = g_string_new("");
    g_string_printf(file, "P%d\n%d %d\n255\n", photo->channels == 1 ? 5 : 6, photo->width,
                    photo->height);
    g_string_append_len(file, (const char *)photo->pixels, (gssize)count);
    g_auto(Photo) again = {0};
    g_assert_false(photo_decode((const uint8_t *)file->str, file->len - 1, &again, NULL));
    g_assert_true(photo_decode((const uint8_t *)file->str, file->len, &again, NULL));
    g_assert_cmpint(again.width, ==, photo->width);
    g_assert_cmpint(again.height, ==, photo->height);
    g_assert_cmpmem(again.pixels, (size_t)again.width * again.height * again.channels,
                    photo->pixels, count);
}

static bool run(const uint8_t *bytes, size_t size)
{
    g_auto(Photo) photo = {0};
    g_autoptr(GError) error = NULL;
    const bool accepted = accepted_or_explained(photo_decode(bytes, size, &photo, &error), &error);
    g_assert_cmpint(accepted, ==, (photo.pixels != NULL));
    if (!accepted)
        return false;
    check(&photo);
    g_assert_true(develop_photos(&photo, 1, &(Response){.curve = RESPONSE_LINEAR}, NULL));
    return true;
}

static void seed(GPtrArray *seeds)
{
    seeds_add_texts(seeds, (const char *const[]){"P5 2 2 255\nabcd", "P5\n# x\n2 1\n1023\n\1a\2b",
                                                 "P6\n1 2\n99\nABCDEF", NULL});
    g_auto(Photo) photo = photo_new(8, 8, 3);
    g_ptr_array_add(seeds, photo_to_png(&photo));
    uint8_t deep[512];
    png_alloc_size_t deep_size = sizeof deep;
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = 4, .height = 4, .format = PNG_FORMAT_LINEAR_Y};
    g_assert_true(png_image_write_to_memory(&image, deep, &deep_size, 0, (const uint16_t[16]){4095},
                                            0, NULL));
    g_ptr_array_add(seeds, g_bytes_new(deep, deep_size));
    uint8_t *jpeg = NULL;
    unsigned long size = 0;
    tjhandle encoder = tjInitCompress();
    g_assert_cmpint(
        tjCompress2(encoder, photo.pixels, 8, 0, 8, TJPF_RGB, &jpeg, &size, TJSAMP_420, 80, 0), ==,
        0);
    g_ptr_array_add(seeds, g_bytes_new(jpeg, size));
    tjFree(jpeg);
    tjDestroy(encoder);
}

const Target target_photo = {
    .name = "photo", .run = run, .seed = seed, .words = "P5|P6|# note\n|7072 7072", .rounds = 2000};
