#include "station/devices/scanner/scanner.h"

#include "station/devices/fixture/serial.h"

enum {
    QUIET_MS = 100, /* A pause of this length ends a scan that has no suffix. */
    MAX_BYTES = 4096,
    PAUSES_BEFORE_REOPEN = 10,
    STX = 2,
    ETX = 3,
};

struct Scanner {
    char *port;
    int32_t baud;
    ScannerListener listener;
    void *user;
    GThread *thread;
    int stopping;
};

static void deliver(const Scanner *scanner, GString *scan)
{
    g_autofree char *text = g_utf8_make_valid(scan->str, (gssize)scan->len);
    if (scan->len > 0)
        scanner->listener(text, NULL, scanner->user);
    g_string_truncate(scan, 0);
}

/* Some makes put each scan between STX and ETX. */
static bool ends_scan(uint8_t byte)
{
    return byte == '\r' || byte == '\n' || byte == STX || byte == ETX;
}

static void read_scans(Scanner *scanner, const Transport *line, GError **error)
{
    g_autoptr(GString) scan = g_string_new("");
    for (int count = 0; count >= 0 && !g_atomic_int_get(&scanner->stopping);) {
        uint8_t bytes[256];
        count = line->read(line->port, bytes, sizeof bytes, QUIET_MS, error);
        if (count == 0)
            deliver(scanner, scan);
        for (int i = 0; i < count; i++) {
            if (ends_scan(bytes[i]))
                deliver(scanner, scan);
            else if (scan->len < MAX_BYTES)
                g_string_append_c(scan, (char)bytes[i]);
        }
    }
}

static void *read_until_stopped(void *user)
{
    Scanner *scanner = user;
    while (!g_atomic_int_get(&scanner->stopping)) {
        g_autoptr(GError) error = NULL;
        Transport line;
        if (serial_open_as("scanner", scanner->port, scanner->baud, &line, &error)) {
            scanner->listener(NULL, NULL, scanner->user);
            read_scans(scanner, &line, &error);
            line.close(line.port);
        }
        if (error)
            scanner->listener(NULL, error->message, scanner->user);
        for (int i = 0; i < PAUSES_BEFORE_REOPEN && !g_atomic_int_get(&scanner->stopping); i++)
            g_usleep(1000UL * QUIET_MS);
    }
    return NULL;
}

Scanner *scanner_start(const char *port, int32_t baud, ScannerListener listener, void *user)
{
    Scanner *scanner = g_new(Scanner, 1);
    *scanner = (Scanner){.port = g_strdup(port), .baud = baud, .listener = listener, .user = user};
    scanner->thread = g_thread_new("scanner", read_until_stopped, scanner);
    return scanner;
}

void scanner_stop(Scanner *scanner)
{
    g_atomic_int_set(&scanner->stopping, TRUE);
    g_thread_join(scanner->thread);
    g_free(scanner->port);
    g_free(scanner);
}
