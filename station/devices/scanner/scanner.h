/* A barcode scanner on a serial port. A thread of its own reads it, and opens the port again after
 * the cable has been pulled. */
#ifndef STATION_DEVICES_SCANNER_SCANNER_H
#define STATION_DEVICES_SCANNER_SCANNER_H

#include <stdint.h>

typedef struct Scanner Scanner;

/* The scanner's thread calls this with `scan` set for each scan, with `failure` set each time that
 * the port fails, and with both NULL each time that the port opens. The texts are valid only during
 * the call. A scan is valid UTF-8, and is cut after 4,096 bytes. */
typedef void (*ScannerListener)(const char *scan, const char *failure, void *user);

/* Starts the thread, and returns the scanner. This cannot fail: the listener hears of a port that
 * cannot be opened. The caller calls scanner_stop(). */
Scanner *scanner_start(const char *port, int32_t baud, ScannerListener listener, void *user);

/* Waits for the thread to end, and frees the scanner. The listener must not call this. */
void scanner_stop(Scanner *scanner);

#endif
