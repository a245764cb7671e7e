/* The shipped image under simavr. The ports' registers are wired straight to the bench, because
 * simavr's own GPIO model has no open-drain lines. */
#include "fixture-fw/sim/bench.h"

#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_hex.h>
#include <stdlib.h>
#include <string.h>

enum {
    CYCLES_A_MS = 16000,
    CYCLES_A_BYTE = 160,
};

/* Data addresses of PINA, PINC, PINL, PINK, PINF, PINH and PINB. DDRx and PORTx follow each. */
static const uint16_t pin_registers[PORTS] = {0x20, 0x26, 0x109, 0x106, 0x2F, 0x100, 0x23};
static avr_t *avr;
static avr_uart_t *uart;
static GQueue received = G_QUEUE_INIT;
static GByteArray *sending;
static avr_flashaddr_t hung_at;
static uint8_t hung_over[2];

static uint64_t now_ns(void)
{
    return avr->cycle * 125 / 2;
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

static void on_byte(avr_irq_t *irq G_GNUC_UNUSED, uint32_t value, void *user G_GNUC_UNUSED)
{
    const uint8_t byte = (uint8_t)value;
    g_byte_array_append(sending, &byte, 1);
}

static void no_sleep(avr_t *core G_GNUC_UNUSED, avr_cycle_count_t cycles G_GNUC_UNUSED)
{
}

/* simavr loses input that comes faster than the line could carry it. */
static avr_cycle_count_t feed(avr_t *core G_GNUC_UNUSED, avr_cycle_count_t when,
                              void *user G_GNUC_UNUSED)
{
    if (received.length == 0)
        return 0;
    avr_raise_irq(uart->io.irq + UART_IRQ_INPUT, GPOINTER_TO_UINT(g_queue_pop_head(&received)));
    return when + CYCLES_A_BYTE;
}

static void receive(uint8_t byte)
{
    g_queue_push_tail(&received, GUINT_TO_POINTER(byte));
    avr_cycle_timer_register(avr, CYCLES_A_BYTE, feed, NULL);
}

static void run(GByteArray *sent)
{
    sending = sent;
    uart->flags = 0;
    uart->cycles_per_byte = CYCLES_A_BYTE; /* simavr counts 11 bits a byte */
    for (const avr_cycle_count_t end = avr->cycle + CYCLES_A_MS; avr->cycle < end;) {
        const int state = avr_run(avr);
        if (state == cpu_Crashed || state == cpu_Done)
            g_error("the firmware stopped at address %x", avr->pc);
    }
}

/* Plants a jump to itself at the next instruction of the main program. */
static void hang(void)
{
    while (!avr->sreg[S_I] || avr->state != cpu_Running)
        avr_run(avr);
    hung_at = avr->pc;
    memcpy(hung_over, avr->flash + hung_at, 2);
    memcpy(avr->flash + hung_at, (const uint8_t[]){0xFF, 0xCF}, 2);
}

/* A reset floats every pin, and simavr tells no hook of it. */
static void on_reset(avr_t *core)
{
    if (hung_at)
        memcpy(core->flash + hung_at, hung_over, 2);
    hung_at = 0;
    for (int port = PORTS - 1; port >= 0; port--)
        bench_write(now_ns(), port, 0, 0);
}

/* The bootloader's wait is not modelled. A millisecond lets the image open its serial port. */
static void reset(void)
{
    g_autoptr(GByteArray) sent = g_byte_array_new();
    const avr_cycle_count_t cycle = avr->cycle;
    bench_float(now_ns());
    g_queue_clear(&received);
    avr_reset(avr);
    avr->cycle = cycle;
    run(sent);
}

/* simavr never frees parts of its core. LeakSanitizer finds this by its name. */
const char *lsan_suppressions(void) __asm__("__lsan_default_suppressions");
const char *lsan_suppressions(void)
{
    return "leak:libsimavr";
}

bool emulator_start(const char *hex_path, Processor *processor)
{
    uint32_t size = 0;
    uint32_t base = 0;
    g_autofree uint8_t *image = read_ihex_file(hex_path, &size, &base);
    if (!image)
        return false;
    avr = avr_make_mcu_by_name("atmega2560");
    avr_init(avr);
    avr->frequency = 1000 * CYCLES_A_MS;
    avr->sleep = no_sleep;
    avr->reset = on_reset;
    avr_loadcode(avr, image, size, base);
    for (int port = 0; port < PORTS; port++) {
        const int pin = AVR_DATA_TO_IO(pin_registers[port]);
        avr->io[pin].r.c = on_read;
        avr->io[pin + 1].w.c = avr->io[pin + 2].w.c = on_write;
        avr->io[pin].r.param = avr->io[pin + 1].w.param = avr->io[pin + 2].w.param =
            GINT_TO_POINTER(port);
    }
    avr_io_t *io = avr->io_port;
    while (strcmp(io->kind, "uart") != 0 || ((avr_uart_t *)io)->name != '0')
        io = io->next;
    uart = (avr_uart_t *)io;
    avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, on_byte, NULL);
    *processor = (Processor){receive, run, hang, now_ns, NULL, reset};
    return true;
}
