/* The shipped image under simavr. The ports' registers are wired straight to the bench, because
 * simavr's own GPIO model has no open-drain lines. */
#include "fixture-fw/sim/emulator.h"

#include "config/src/error.h"
#include "fixture-fw/sim/mega/intel_hex.h"
#include "fixture-fw/sim/mega/uart.h"

#include <avr_uart.h>
#include <avr_watchdog.h>
#include <sim_avr.h>
#include <sim_core.h>
#include <string.h>

enum {
    CYCLES_PER_MS = 16000,
    BOOT_SECTION = 0x3E000, /* Arduino's fuses put the reset vector here. */
    MCUSR = 0x54,
    WDTCSR = 0x60,
};

/* The data address of each PINx register. DDRx and PORTx follow it. */
static const uint16_t pin_registers[PORTS] = {
    [PORT_DATA] = 0x20,    /* PINA */
    [PORT_CONTROL] = 0x26, /* PINC */
    [PORT_METERS] = 0x109, /* PINL */
    [PORT_SWITCH] = 0x106, /* PINK */
    [PORT_AUX] = 0x2F,     /* PINF */
    [PORT_SELECT] = 0x100, /* PINH */
    [PORT_ALERTS] = 0x23,  /* PINB */
};
static avr_t *avr;
static avr_uart_t *uart;
static avr_watchdog_t *watchdog;
static avr_io_write_t write_watchdog;
static GByteArray *from_host; /* These bytes are still on the wire. */
static GQueue received = G_QUEUE_INIT;
static GByteArray *sending;
static uint32_t host_bit_cycles; /* It is 0 while the host's baud rate follows the processor's. */
static void (*listener)(uint64_t now_ns, uint8_t byte);
static avr_flashaddr_t hung_at;
static uint8_t replaced_instruction[2];

static uint64_t now_ns(void)
{
    return avr->cycle * 125 / 2; /* A cycle lasts 62.5 ns. */
}

static void on_write(avr_t *core, avr_io_addr_t address, uint8_t value, void *port)
{
    const uint16_t pin = pin_registers[GPOINTER_TO_INT(port)];
    core->data[address] = value;
    bench_write(now_ns(), GPOINTER_TO_INT(port), core->data[pin + 2], core->data[pin + 1]);
}

static uint8_t on_read(avr_t *core G_GNUC_UNUSED, avr_io_addr_t address G_GNUC_UNUSED, void *port)
{
    return bench_read(now_ns(), GPOINTER_TO_INT(port));
}

static uint32_t bit_cycles(void)
{
    const uint32_t divisor = avr_regbit_get(avr, uart->ubrrh) << 8 | avr->data[uart->ubrrl.reg];
    return (divisor + 1) * (avr_regbit_get(avr, uart->u2x) ? 8 : 16);
}

static avr_cycle_count_t byte_cycles(void)
{
    return (avr_cycle_count_t)UART_FRAME_BITS * bit_cycles();
}

static uint32_t far_bit_cycles(void)
{
    return host_bit_cycles ? host_bit_cycles : bit_cycles();
}

static void on_uart_output(avr_irq_t *irq G_GNUC_UNUSED, uint32_t value, void *user G_GNUC_UNUSED)
{
    const uint8_t byte = (uint8_t)value;
    g_autoptr(GByteArray) sampled = uart_sample(&byte, 1, bit_cycles(), far_bit_cycles());
    uart->cycles_per_byte = byte_cycles(); /* simavr would count 11 bits for a byte. */
    for (guint i = 0; listener && i < sampled->len; i++)
        listener(now_ns(), sampled->data[i]);
    if (!listener)
        g_byte_array_append(sending, sampled->data, sampled->len);
}

static void no_sleep(avr_t *core G_GNUC_UNUSED, avr_cycle_count_t cycles G_GNUC_UNUSED)
{
}

/* Feeds the UART one byte, and returns the cycle for the next. simavr loses input that comes faster
 * than the line could carry it. */
static avr_cycle_count_t feed(avr_t *core G_GNUC_UNUSED, avr_cycle_count_t when,
                              void *user G_GNUC_UNUSED)
{
    g_autoptr(GByteArray) sampled =
        uart_sample(from_host->data, from_host->len, far_bit_cycles(), bit_cycles());
    g_byte_array_set_size(from_host, 0);
    for (guint i = 0; i < sampled->len; i++)
        g_queue_push_tail(&received, GUINT_TO_POINTER(sampled->data[i]));
    if (received.length == 0)
        return 0;
    uart->cycles_per_byte = byte_cycles();
    avr_raise_irq(uart->io.irq + UART_IRQ_INPUT, GPOINTER_TO_UINT(g_queue_pop_head(&received)));
    return when + byte_cycles();
}

static void receive(uint8_t byte)
{
    g_byte_array_append(from_host, &byte, 1);
    avr_cycle_timer_register(avr, byte_cycles(), feed, NULL);
}

static void run(GByteArray *sent)
{
    sending = sent;
    for (const avr_cycle_count_t end = avr->cycle + CYCLES_PER_MS; avr->cycle < end;) {
        uart->flags =
            0; /* A reset sets these flags, and simavr then sleeps whenever the UART is polled. */
        const int state = avr_run(avr);
        if (state == cpu_Crashed || state == cpu_Done)
            g_error("the firmware stopped at address %x", avr->pc);
    }
    /* The bench keeps time by port accesses, and the bootloader makes almost none. */
    if (emulator_in_bootloader())
        bench_read(now_ns(), PORT_SELECT);
}

/* Replaces the next instruction of the main program with a jump to itself. */
static void hang(void)
{
    while (!avr->sreg[S_I] || avr->state != cpu_Running)
        avr_run(avr);
    hung_at = avr->pc;
    memcpy(replaced_instruction, avr->flash + hung_at, 2);
    memcpy(avr->flash + hung_at, (const uint8_t[]){0xFF, 0xCF}, 2);
}

static void end_hang(void)
{
    if (hung_at)
        memcpy(avr->flash + hung_at, replaced_instruction, 2);
    hung_at = 0;
}

/* The firmware writes MCUSR as it starts, also when it has restarted itself without a reset. */
static void on_status_write(avr_t *core, avr_io_addr_t address, uint8_t value,
                            void *ignored_in_boot)
{
    end_hang();
    if (!ignored_in_boot || !emulator_in_bootloader())
        core->data[address] = value;
}

/* A reset floats every pin, but simavr does not call the ports' hooks for that. */
static void on_reset(avr_t *core G_GNUC_UNUSED)
{
    end_hang();
    g_queue_clear(&received);
    g_byte_array_set_size(from_host, 0);
    for (int port = PORTS - 1; port >= 0; port--)
        bench_write(now_ns(), port, 0, 0);
}

/* Resets the processor, and runs it for the millisecond in which the image or the bootloader opens
 * its serial port. */
static void restart(bool keep_watchdog_flag)
{
    g_autoptr(GByteArray) sent = g_byte_array_new();
    const avr_cycle_count_t cycle = avr->cycle;
    bench_float(now_ns());
    /* simavr may have planned a watchdog reset for its next step. */
    if (watchdog->reset_context.wdrf)
        avr->run = watchdog->reset_context.avr_run;
    watchdog->reset_context.avr_run = avr->run;
    watchdog->reset_context.wdrf = keep_watchdog_flag && avr_regbit_get(avr, watchdog->wdrf);
    avr_reset(avr);
    avr->cycle = cycle;
    run(sent);
}

/* Only software or a loss of power clears WDRF, and the watchdog runs for as long as it is set. */
static void reset(void)
{
    restart(true);
}

void emulator_cycle_power(void)
{
    restart(false);
}

void emulator_hang_with_interrupts_off(void)
{
    hang();
    avr_sreg_set(avr, S_I, 0);
}

static bool is_erased(avr_flashaddr_t address)
{
    return avr->flash[address] == 0xFF && avr->flash[address + 1] == 0xFF;
}

bool emulator_in_bootloader(void)
{
    /* Erased flash does nothing, so the processor runs through it into the bootloader. */
    return avr->reset_pc && (avr->pc >= BOOT_SECTION || is_erased(avr->pc));
}

void emulator_set_far_end(uint32_t cycles_per_bit, void (*on_byte)(uint64_t now_ns, uint8_t byte))
{
    host_bit_cycles = cycles_per_bit;
    listener = on_byte;
}

static void on_old_watchdog_write(avr_t *core, avr_io_addr_t address, uint8_t value, void *user)
{
    if (!emulator_in_bootloader())
        write_watchdog(core, address, value, user);
}

/* Replaces the bootloader's `in Rd, MCUSR` with `ldi Rd, 0`, so that it never sees WDRF. */
static bool hide_reset_cause(void)
{
    for (uint32_t at = BOOT_SECTION; at < avr->flashend; at += 2) {
        const uint16_t opcode = avr->flash[at] | avr->flash[at + 1] << 8;
        if ((opcode & 0xFF0F) == 0xB704) {
            avr->flash[at] = opcode & 0xF0;
            avr->flash[at + 1] = 0xE0;
            return true;
        }
    }
    return false;
}

bool emulator_add_bootloader(const char *hex_path, bool ignores_watchdog, GError **error)
{
    if (!intel_hex_load(hex_path, avr->flash, avr->flashend + 1, error))
        return false;
    if (is_erased(BOOT_SECTION))
        return input_error(error, "%s is not a Mega's bootloader: it has no code at %X", hex_path,
                           BOOT_SECTION);
    avr->pc = avr->reset_pc = BOOT_SECTION;
    if (!ignores_watchdog)
        return true;
    write_watchdog = avr->io[AVR_DATA_TO_IO(WDTCSR)].w.c;
    avr->io[AVR_DATA_TO_IO(WDTCSR)].w.c = on_old_watchdog_write;
    avr->io[AVR_DATA_TO_IO(MCUSR)].w.param = GINT_TO_POINTER(true);
    if (hide_reset_cause())
        return true;
    return input_error(error, "%s is not Arduino's bootloader: it never reads MCUSR", hex_path);
}

/* simavr never frees parts of its core. LeakSanitizer finds this by its name. */
const char *lsan_suppressions(void) __asm__("__lsan_default_suppressions");
const char *lsan_suppressions(void)
{
    return "leak:libsimavr";
}

static avr_io_t *find_peripheral(const char *kind)
{
    avr_io_t *io = avr->io_port;
    while (strcmp(io->kind, kind) != 0 ||
           (strcmp(kind, "uart") == 0 && ((avr_uart_t *)io)->name != '0'))
        io = io->next;
    return io;
}

bool emulator_start(const char *hex_path, Processor *processor)
{
    avr = avr_make_mcu_by_name("atmega2560");
    avr_init(avr);
    if (hex_path && !intel_hex_load(hex_path, avr->flash, BOOT_SECTION, NULL))
        return false;
    from_host = g_byte_array_new();
    avr->frequency = 1000 * CYCLES_PER_MS;
    avr->sleep = no_sleep;
    avr->reset = on_reset;
    avr->io[AVR_DATA_TO_IO(MCUSR)].w.c = on_status_write;
    for (int port = 0; port < PORTS; port++) {
        const int pin = AVR_DATA_TO_IO(pin_registers[port]);
        avr->io[pin].r.c = on_read;
        avr->io[pin + 1].w.c = avr->io[pin + 2].w.c = on_write;
        avr->io[pin].r.param = avr->io[pin + 1].w.param = avr->io[pin + 2].w.param =
            GINT_TO_POINTER(port);
    }
    uart = (avr_uart_t *)find_peripheral("uart");
    watchdog = (avr_watchdog_t *)find_peripheral("watchdog");
    avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, on_uart_output, NULL);
    *processor =
        (Processor){.receive = receive, .run = run, .hang = hang, .now_ns = now_ns, .reset = reset};
    return true;
}
