/* The main program of oledqc-sim. `oledqc-sim rack` starts the rack's bench. Otherwise it serves
 * the test fixture's serial line on descriptor 3, and the bench's requests on descriptor 4. */
#include "config/src/error.h"
#include "config/src/places.h"
#include "fixture-fw/sim/mega/mega.h"
#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/port.h"
#include "fixture-fw/sim/rack/server.h"
#include "fixture-fw/sim/requests.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define USAGE                                                                                      \
    "Usage: oledqc-sim sim PART, or oledqc-sim sim-avr PART [blank] [old-bootloader] [reset-cut]"

enum {
    LINE_FD = 3,
    CONTROL_FD = 4,
};

/* An answer is its size in four bytes, and then its text. */
static void send_answer(const char *text, uint32_t size)
{
    if (send(CONTROL_FD, &size, sizeof size, MSG_NOSIGNAL) < 0)
        fprintf(stderr, "oledqc-sim is started by 'oledqc test --fixture sim'. %s\n", text);
    else if (size > 0)
        send(CONTROL_FD, text, size, MSG_NOSIGNAL);
}

static void serve_request(const Processor *processor, const char *request)
{
    const char *of_port = port_answer(request);
    g_autoptr(GString) reply =
        of_port ? g_string_new(of_port) : requests_answer(processor, request);
    send_answer(reply->str, reply->len);
}

/* Some faults pull the cable out while the module is lit, or when it has gone dark again. */
static bool is_cable_pulled(bool lit, bool was_lit)
{
    if (lit)
        return module_has(FAULT_UNPLUGGED) || module_has(FAULT_LOOSE_CABLE);
    return was_lit && module_has(FAULT_UNPLUGGED_LATE);
}

/* Returns when the host has gone, or when a fault pulls the cable out. */
static void serve(const Processor *processor)
{
    for (bool was_lit = false;;) {
        struct pollfd waiting[] = {{LINE_FD, POLLIN, 0}, {CONTROL_FD, POLLIN, 0}};
        char bytes[8192] = {0};
        if (poll(waiting, 2, port_timeout_ms()) <= 0) {
            port_idle();
            continue;
        }
        const bool on_line = waiting[0].revents != 0;
        const ssize_t count = read(on_line ? LINE_FD : CONTROL_FD, bytes, sizeof bytes - 1);
        if (count <= 0)
            return;
        if (on_line)
            port_receive((const uint8_t *)bytes, (size_t)count);
        else
            serve_request(processor, bytes);
        const bool lit = module_controller()->on;
        if (is_cable_pulled(lit, was_lit))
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
    if ((!image || mega_check_files(image, &error)) && server_start(argv[3], image, &error))
        return 0;
    fprintf(stderr, "%s\n", error->message);
    return 2;
}

/* Returns false at a word that it does not know. */
static bool read_board_options(char **words, MegaOptions *options)
{
    for (; *words; words++) {
        if (strcmp(*words, "blank") == 0)
            options->image = NULL;
        else if (strcmp(*words, "old-bootloader") == 0)
            options->old_bootloader = true;
        else if (strcmp(*words, "reset-cut") == 0)
            options->reset_cut = true;
        else
            return false;
    }
    return true;
}

static bool start(int argc, char **argv, Processor *processor, GError **error)
{
    static Part part;
    g_autofree char *image = find_image();
    MegaOptions options = {.image = image};
    const bool is_mega = argc > 1 && strcmp(argv[1], "sim-avr") == 0;
    if (argc < 3 || argv[1][0] == '-')
        return input_error(error, USAGE);
    if (argc > 3 && !(is_mega && read_board_options(argv + 3, &options)))
        return input_error(error, USAGE);
    if (!part_find(argv[2], &part, error))
        return false;
    bench_start(&part, 1);
    if (!is_mega)
        *processor = native_start();
    else if (!mega_start(&options, processor, error))
        return false;
    port_start(processor, LINE_FD, is_mega);
    return true;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    Processor processor;
    if (argc == 4 && strcmp(argv[1], "rack") == 0)
        return start_rack(argv);
    if (!start(argc, argv, &processor, &error)) {
        send_answer(error->message, strlen(error->message));
        return 2;
    }
    send_answer("", 0);
    serve(&processor);
    return 0;
}
