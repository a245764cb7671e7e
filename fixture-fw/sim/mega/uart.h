/* What a UART receives when the two ends of a line may disagree about the baud rate. */
#ifndef FIXTURE_FW_SIM_MEGA_UART_H
#define FIXTURE_FW_SIM_MEGA_UART_H

#include <glib.h>
#include <stdint.h>

#define UART_FRAME_BITS 10 /* 8N1 has a start bit, eight data bits and a stop bit. */

/* Sends `bytes` back to back with bits of `sent_bit` ticks, to a receiver that expects bits of
 * `expected_bit` ticks. Returns what it receives, which the caller unrefs. As on an AVR, a start
 * bit that is high in its middle is ignored, and a byte with a bad stop bit is delivered. */
GByteArray *uart_sample(const uint8_t *bytes, size_t count, uint32_t sent_bit,
                        uint32_t expected_bit);

#endif
