#include "fixture-fw/core/rack/switches.h"

#include "fixture-fw/core/board.h"

static volatile uint8_t logic, panel, selected, cut_over, cut_stalled;

/* The ports are written in the order for powering down. Powering up changes only one port in each
 * call, so the order does not matter there. */
static void write_ports(void)
{
    const bool connected = selected != NO_SOCKET && (logic >> selected & 1);
    panel &= logic;
    board_write(PORT_PANELS, panel, 0xFF);
    board_write(PORT_SELECT, connected ? SELECT_ENABLE | selected << SELECT_SHIFT : 0, SELECT_PINS);
    board_write(PORT_LOGICS, logic, 0xFF);
}

static void update(volatile uint8_t *bits, uint8_t kept, uint8_t added)
{
    board_hold_tick(true);
    *bits = (*bits & kept) | added;
    write_ports();
    board_hold_tick(false);
}

void switches_reset(void)
{
    logic = panel = cut_over = cut_stalled = 0;
    selected = NO_SOCKET;
}

uint8_t switches_logic(void)
{
    return logic;
}

void switches_set_logic(uint8_t sockets, bool on)
{
    update(&logic, ~sockets, on ? sockets : 0);
}

void switches_set_panel(uint8_t sockets, bool on)
{
    update(&panel, ~sockets, on ? sockets : 0);
}

void switches_select(uint8_t socket)
{
    update(&selected, 0, socket);
}

void switches_tick(bool hung)
{
    const uint8_t over = ~board_read(PORT_ALERTS) & logic;
    if (!over && !hung)
        return;
    cut_over |= over;
    logic &= ~over;
    if (hung) {
        cut_stalled |= logic;
        panel = 0;
    }
    write_ports();
}

void switches_take_cuts(uint8_t *over, uint8_t *stalled)
{
    board_hold_tick(true);
    *over = cut_over;
    *stalled = cut_stalled;
    cut_over = cut_stalled = 0;
    board_hold_tick(false);
}
