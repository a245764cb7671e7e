/* The framing of the serial line, and what it does with damaged bytes. */
#include "fixture-fw/protocol/frame.h"

#include <glib.h>

static Frame sample(uint8_t length)
{
    Frame frame = {.sequence = 0x7E, .type = 0x7D};
    for (uint8_t i = 0; i < length; i++)
        frame_put(&frame, 0x70U + i, 1);
    return frame;
}

/* Decodes the bytes, and returns the number of frames in them. Each frame must equal `sent`. */
static int feed(FrameDecoder *decoder, const uint8_t *wire, size_t size, const Frame *sent)
{
    int frames = 0;
    for (size_t i = 0; i < size; i++) {
        Frame got;
        if (!frame_decode(decoder, wire[i], &got))
            continue;
        g_assert_cmpmem(&got, 3 + got.length, sent, 3 + sent->length);
        frames++;
    }
    return frames;
}

static void test_crc_has_the_standard_check_value(void)
{
    uint16_t crc = 0xFFFF;
    for (const char *c = "123456789"; *c; c++)
        crc = frame_crc(crc, (uint8_t)*c);
    g_assert_cmphex(crc, ==, 0x29B1);
}

static void test_frame_of_every_length_is_decoded(void)
{
    FrameDecoder decoder = {0};
    for (uint8_t length = 0; length <= FRAME_MAX_PAYLOAD; length++) {
        const Frame frame = sample(length);
        uint8_t wire[FRAME_MAX_WIRE];
        g_assert_cmpint(feed(&decoder, wire, frame_encode(&frame, wire), &frame), ==, 1);
    }
}

static void test_any_flipped_bit_drops_only_its_frame(void)
{
    const Frame frame = sample(FRAME_MAX_PAYLOAD);
    uint8_t wire[FRAME_MAX_WIRE];
    const size_t size = frame_encode(&frame, wire);
    for (size_t bit = 8; bit < 8 * (size - 1); bit++) {
        FrameDecoder decoder = {0};
        wire[bit / 8] ^= 1U << bit % 8;
        g_assert_cmpint(feed(&decoder, wire, size, &frame), ==, 0);
        wire[bit / 8] ^= 1U << bit % 8;
        g_assert_cmpint(feed(&decoder, wire, size, &frame), ==, 1);
    }
}

static void test_decoder_recovers_from_an_endless_frame(void)
{
    static const uint8_t noise[1000];
    const Frame frame = sample(4);
    uint8_t wire[FRAME_MAX_WIRE];
    FrameDecoder decoder = {0};
    g_assert_cmpint(feed(&decoder, noise, sizeof noise, &frame), ==, 0);
    g_assert_cmpint(feed(&decoder, wire, frame_encode(&frame, wire), &frame), ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/frame/crc-has-the-standard-check-value",
                    test_crc_has_the_standard_check_value);
    g_test_add_func("/frame/frame-of-every-length-is-decoded",
                    test_frame_of_every_length_is_decoded);
    g_test_add_func("/frame/any-flipped-bit-drops-only-its-frame",
                    test_any_flipped_bit_drops_only_its_frame);
    g_test_add_func("/frame/decoder-recovers-from-an-endless-frame",
                    test_decoder_recovers_from_an_endless_frame);
    return g_test_run();
}
