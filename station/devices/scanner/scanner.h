/* A barcode scanner on a serial port, read by a thread of its own that outlasts a pulled cable. */
#ifndef STATION_DEVICES_SCANNER_SCANNER_H
#define STATION_DEVICES_SCANNER_SCANNER_H

#include <stdint.h>

typedef struct Scanner Scanner;

/* Called on that thread: with a scan; with trouble; or with neither when the trouble is over. */
typedef void (*ScannerListener)(const char *scan, const char *trouble, void *user);

Scanner *scanner_start(const char *port, int32_t baud, ScannerListener listener, void *user);
void scanner_stop(Scanner *scanner);

#endif
