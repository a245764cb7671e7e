/* oledqc-sim: serves the fixture's serial line on descriptor 3 and the bench's requests on 4; or
 * starts the rack's bench. */
#include "config/places.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/rack/server.h"
#include "fixture-fw/sim/requests.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    LINE_FD = 3,
    CONTROL_FD = 4,
    IDLE_MS = 200,
    LONGEST_REQUEST_MS = 2000,
};

static void answer(const char *text, uint32_t size)
{
    if (send(CONTROL_FD, &size, sizeof size, MSG_NOSIGNAL) < 0)
        fprintf(stderr, "oledqc-sim is started by 'oledqc test --fixture sim'. %s\n", text);
    else if (size > 0)
        send(CONTROL_FD, text, size, MSG_NOSIGNAL);
}

/* Lets time pass until the firmware has said something and fallen quiet, or for `ms`. */
static void run_for(const Processor *processor, int ms)
{
    g_autoptr(GByteArray) sent = g_byte_array_new();
    for (guint before = 0; ms > 0 || sent->len > 0; ms--, before = sent->len) {
        processor->run(sent);
        if (sent->len > 0 && sent->len == before) {
            send(LINE_FD, sent->data, sent->len, MSG_NOSIGNAL);
            return;
        }
    }
}

static void serve(const Processor *processor)
{
    for (bool was_lit = false;;) {
        struct pollfd waiting[] = {{LINE_FD, POLLIN, 0}, {CONTROL_FD, POLLIN, 0}};
        char bytes[8192] = {0};
        if (poll(waiting, 2, IDLE_MS) <= 0) {
            run_for(processor, IDLE_MS);
            continue;
        }
        const bool on_line = waiting[0].revents != 0;
        const ssize_t count = read(on_line ? LINE_FD : CONTROL_FD, bytes, sizeof bytes - 1);
        if (count <= 0)
            return;
        if (on_line) {
            for (ssize_t i = 0; i < count; i++)
                processor->receive((uint8_t)bytes[i]);
            run_for(processor, LONGEST_REQUEST_MS);
        } else {
            g_autoptr(GString) reply = requests_answer(processor, bytes);
            answer(reply->str, reply->len);
        }
        const bool lit = module_controller()->on;
        if (lit ? module_has(FAULT_UNPLUGGED) || module_has(FAULT_LOOSE_CABLE)
                : was_lit && module_has(FAULT_UNPLUGGED_LATE))
            return;
        was_lit = lit;
    }
}

static char *find_image(void)
{
    return places_built("share/oledqc", "oledqc-fixture.hex");
}

static int start_rack(char **argv)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *image = strcmp(argv[2], "sim-avr") == 0 ? find_image() : NULL;
    if (server_start(argv[3], image, &error))
        return 0;
    fprintf(stderr, "%s\n", error->message);
    return 2;
}

static bool start(int argc, char **argv, Processor *processor, GError **error)
{
    static Part part;
    if (argc != 3 || argv[1][0] == '-') {
        g_set_error(error, CONFIG_ERROR, 0, "Usage: oledqc-sim sim|sim-avr PART");
        return false;
    }
    if (!part_find(argv[2], &part, error))
        return false;
    bench_start(&part, 1);
    if (strcmp(argv[1], "sim-avr") != 0) {
        *processor = native_start();
        return true;
    }
    g_autofree char *image = find_image();
    if (emulator_start(image, processor))
        return true;
    g_set_error(error, CONFIG_ERROR, 0, "cannot read %s; build or install oledqc again", image);
    return false;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    Processor processor;
    if (argc == 4 && strcmp(argv[1], "rack") == 0)
        return start_rack(argv);
    if (!start(argc, argv, &processor, &error)) {
        answer(error->message, strlen(error->message));
        return 2;
    }
    run_for(&processor, 5);
    answer("", 0);
    serve(&processor);
    return 0;
}
