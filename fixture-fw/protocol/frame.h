/* The frames on the serial line, for both of its ends. A frame is a flag byte, a body and another
 * flag byte. The body holds the sequence number, the type, the length, the payload and a CRC. Flag
 * and escape bytes within the body are escaped. See docs/protocol.md. */
#ifndef FIXTURE_FW_PROTOCOL_FRAME_H
#define FIXTURE_FW_PROTOCOL_FRAME_H

#include <stdbool.h>
#include <stdint.h>

#define FRAME_MAX_PAYLOAD 160
/* The body has three bytes before the payload, and two bytes of CRC after it. */
#define FRAME_OVERHEAD 5
/* The longest frame has every byte of its body escaped. */
#define FRAME_MAX_WIRE (2 * (FRAME_MAX_PAYLOAD + FRAME_OVERHEAD) + 2)

typedef struct {
    uint8_t sequence;
    uint8_t type;
    uint8_t length;
    uint8_t payload[FRAME_MAX_PAYLOAD];
} Frame;

/* The part of a frame that has arrived so far. A new decoder must be all zeros. */
typedef struct {
    uint8_t body[FRAME_MAX_PAYLOAD + FRAME_OVERHEAD];
    uint8_t length;
    bool escaped;
    bool overflowed;
} FrameDecoder;

/* Returns the CRC-16/CCITT-FALSE after one more byte. Pass 0xFFFF as `crc` for the first byte. */
uint16_t frame_crc(uint16_t crc, uint8_t byte);

/* Writes a frame to `wire`, which must have room for FRAME_MAX_WIRE bytes. Returns the number of
 * bytes that it wrote. */
uint16_t frame_encode(const Frame *frame, uint8_t *wire);

/* Takes the next byte from the line. If that byte ends a valid frame, it fills in `frame` and
 * returns true. Otherwise it returns false. A damaged frame is dropped without any sign. */
bool frame_decode(FrameDecoder *decoder, uint8_t byte, Frame *frame);

/* Appends a little-endian number of 1 to 4 bytes to the payload. Bytes that do not fit into
 * FRAME_MAX_PAYLOAD are dropped. */
void frame_put(Frame *frame, uint32_t value, uint8_t size);

/* Returns the little-endian number of `size` bytes at offset *at in the payload, and moves *at past
 * it. Bytes beyond the payload read as zero, so the caller can check a whole message by comparing
 * *at with the frame's length once, at the end. */
uint32_t frame_get(const Frame *frame, uint8_t *at, uint8_t size);

#endif
