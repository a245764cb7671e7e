#include "fixture-fw/protocol/frame.h"

#include <string.h>

enum {
    FLAG = 0x7E,
    ESCAPE = 0x7D,
    ESCAPE_MASK = 0x20,
};

#define CRC_START 0xFFFFU

/* The offsets of the fields in a frame's body. */
enum {
    AT_SEQUENCE,
    AT_TYPE,
    AT_LENGTH,
    AT_PAYLOAD,
};

uint16_t frame_crc(uint16_t crc, uint8_t byte)
{
    uint16_t top = (uint8_t)((crc >> 8) ^ byte);
    top ^= top >> 4;
    return (uint16_t)((crc * 0x100U) ^ (top * 0x1000U) ^ (top * 0x20U) ^ top);
}

static uint8_t *emit(uint8_t *out, uint8_t byte, uint16_t *crc)
{
    *crc = frame_crc(*crc, byte);
    if (byte == FLAG || byte == ESCAPE) {
        *out++ = ESCAPE;
        byte ^= ESCAPE_MASK;
    }
    *out++ = byte;
    return out;
}

uint16_t frame_encode(const Frame *frame, uint8_t *wire)
{
    uint16_t crc = CRC_START;
    uint8_t *out = wire;
    *out++ = FLAG;
    out = emit(out, frame->sequence, &crc);
    out = emit(out, frame->type, &crc);
    out = emit(out, frame->length, &crc);
    for (uint8_t i = 0; i < frame->length; i++)
        out = emit(out, frame->payload[i], &crc);
    const uint16_t check = crc;
    out = emit(out, (uint8_t)(check >> 8), &crc);
    out = emit(out, (uint8_t)check, &crc);
    *out++ = FLAG;
    return (uint16_t)(out - wire);
}

static bool holds_valid_frame(const FrameDecoder *decoder)
{
    if (decoder->overflowed || decoder->escaped)
        return false;
    if (decoder->length != decoder->body[AT_LENGTH] + FRAME_OVERHEAD)
        return false;
    /* The CRC of a body that ends in its own CRC is 0. */
    uint16_t crc = CRC_START;
    for (uint8_t i = 0; i < decoder->length; i++)
        crc = frame_crc(crc, decoder->body[i]);
    return crc == 0;
}

bool frame_decode(FrameDecoder *decoder, uint8_t byte, Frame *frame)
{
    if (byte == FLAG) {
        const bool valid = holds_valid_frame(decoder);
        if (valid) {
            frame->sequence = decoder->body[AT_SEQUENCE];
            frame->type = decoder->body[AT_TYPE];
            frame->length = decoder->body[AT_LENGTH];
            memcpy(frame->payload, decoder->body + AT_PAYLOAD, frame->length);
        }
        decoder->length = 0;
        decoder->escaped = decoder->overflowed = false;
        return valid;
    }
    if (byte == ESCAPE && !decoder->escaped) {
        decoder->escaped = true;
        return false;
    }
    if (decoder->length == sizeof decoder->body)
        decoder->overflowed = true;
    else
        decoder->body[decoder->length++] = decoder->escaped ? byte ^ ESCAPE_MASK : byte;
    decoder->escaped = false;
    return false;
}

void frame_put(Frame *frame, uint32_t value, uint8_t size)
{
    uint8_t length = frame->length;
    for (; size > 0 && length < FRAME_MAX_PAYLOAD; size--, value >>= 8)
        frame->payload[length++] = (uint8_t)value;
    frame->length = length;
}

uint32_t frame_get(const Frame *frame, uint8_t *at, uint8_t size)
{
    uint32_t value = 0;
    for (uint8_t i = 0; i < size; i++, (*at)++) {
        if (*at < frame->length)
            value |= (uint32_t)frame->payload[*at] << (8 * i);
    }
    return value;
}
