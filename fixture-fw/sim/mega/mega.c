#include "fixture-fw/sim/mega/mega.h"

#include "fixture-fw/protocol/messages.h"
#include "fixture-fw/sim/emulator.h"
#include "fixture-fw/sim/mega/intel_hex.h"
#include "fixture-fw/sim/mega/usb_bridge.h"

#define DEBIAN_BOOTLOADER                                                                          \
    "/usr/share/arduino/hardware/arduino/avr/bootloaders/stk500v2/stk500boot_v2_mega2560.hex"

enum {
    CLOCK_HZ = 16000000,
    FLASH_BYTES = 256 * 1024,
    MAX_REPLY_MS = 50, /* The bootloader's 275 bytes take 24 ms at 115200 baud. */
};

static Processor chip;
static UsbBridge bridge;
static GByteArray *to_host;
static bool reset_cut;

static void on_uart_byte(uint64_t now_ns, uint8_t byte)
{
    usb_bridge_advance(&bridge, now_ns, to_host);
    usb_bridge_put(&bridge, byte);
}

/* Once the processor has begun to send, this runs on until the host has all of it. */
static void run(GByteArray *sent)
{
    int ms = 0;
    do {
        chip.run(NULL);
        usb_bridge_advance(&bridge, chip.now_ns(), to_host);
    } while (!usb_bridge_is_empty(&bridge) && ++ms < MAX_REPLY_MS);
    g_byte_array_append(sent, to_host->data, to_host->len);
    g_byte_array_set_size(to_host, 0);
}

static const char *bootloader_path(void)
{
    const char *chosen = g_getenv("OLEDQC_BOOTLOADER");
    return chosen ? chosen : DEBIAN_BOOTLOADER;
}

bool mega_check_files(const char *image, GError **error)
{
    g_autofree uint8_t *flash = g_malloc(FLASH_BYTES);
    g_autoptr(GError) cause = NULL;
    if (image && !intel_hex_load(image, flash, FLASH_BYTES, &cause))
        g_set_error(error, INPUT_ERROR, 0, "%s; build or install oledqc again", cause->message);
    else if (!intel_hex_load(bootloader_path(), flash, FLASH_BYTES, &cause))
        g_set_error(error, INPUT_ERROR, 0,
                    "%s; sim-avr needs Arduino's bootloader, so install arduino-core-avr or set "
                    "OLEDQC_BOOTLOADER to its HEX file",
                    cause->message);
    return !cause;
}

bool mega_start(const MegaOptions *options, Processor *processor, GError **error)
{
    if (!mega_check_files(options->image, error))
        return false;
    if (!emulator_start(options->image, &chip)) {
        g_set_error(error, INPUT_ERROR, 0, "%s does not fit below the bootloader", options->image);
        return false;
    }
    if (!emulator_add_bootloader(bootloader_path(), options->old_bootloader, error))
        return false;
    to_host = g_byte_array_new();
    reset_cut = options->reset_cut;
    mega_set_baud(PROTOCOL_BAUD);
    *processor = chip;
    processor->run = run;
    return true;
}

/* The bridge has the same clock as the processor, and rounds to the nearest divisor. */
void mega_set_baud(uint32_t baud)
{
    emulator_set_far_end(8 * ((CLOCK_HZ / 8 + baud / 2) / baud), on_uart_byte);
}

void mega_raise_dtr(void)
{
    if (!reset_cut)
        chip.reset();
}

void mega_cycle_power(void)
{
    bridge = (UsbBridge){0};
    emulator_cycle_power();
}
