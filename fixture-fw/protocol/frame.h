/* Frames on the serial line, for both ends: FLAG, then sequence, type, length, payload and CRC with
 * FLAG and ESCAPE bytes escaped, then FLAG. See docs/protocol.md. */
#ifndef FIXTURE_FW_PROTOCOL_FRAME_H
#define FIXTURE_FW_PROTOCOL_FRAME_H

#include <stdbool.h>
#include <stdint.h>

#define FRAME_MAX_PAYLOAD 160
#define FRAME_OVERHEAD 5
#define FRAME_MAX_WIRE (2 * (FRAME_MAX_PAYLOAD + FRAME_OVERHEAD) + 2)

typedef struct {
    uint8_t sequence;
    uint8_t type;
    uint8_t length;
    uint8_t payload[FRAME_MAX_PAYLOAD];
} Frame;

/* Start it zeroed. */
typedef struct {
    uint8_t body[FRAME_MAX_PAYLOAD + FRAME_OVERHEAD];
    uint8_t length;
    bool escaped;
    bool overflowed;
} FrameDecoder;

/* CRC-16/CCITT-FALSE, one byte at a time. Start from 0xFFFF. */
uint16_t frame_crc(uint16_t crc, uint8_t byte);

/* Writes at most FRAME_MAX_WIRE bytes and returns their number. */
uint16_t frame_encode(const Frame *frame, uint8_t *wire);

/* True when `byte` ends a sound frame, which is then in `frame`. Anything else is dropped. */
bool frame_decode(FrameDecoder *decoder, uint8_t byte, Frame *frame);

/* Appends a little-endian number of 1 to 4 bytes. The caller keeps within FRAME_MAX_PAYLOAD. */
void frame_put(Frame *frame, uint32_t value, uint8_t size);

/* Reads the number at *at and steps past it. Beyond the payload it reads zeros, so that one
 * comparison of *at with the length afterwards checks a whole message. */
uint32_t frame_get(const Frame *frame, uint8_t *at, uint8_t size);

#endif
