#include "fixture-fw/sim/module/controller.h"

#include "fixture-fw/sim/referee.h"

#include <stddef.h>
#include <string.h>

#define WHITE (GREY_LEVELS - 1)
#define DUMMY_BYTE 0xA5
#define STATUS_DISPLAY_OFF 0x40

void controller_init(Controller *chip, ControllerIdentity identity)
{
    memset(chip, 0, sizeof *chip);
    chip->identity = identity;
    controller_reset(chip);
}

void controller_reset(Controller *chip)
{
    const ControllerIdentity identity = chip->identity;
    const uint32_t changes = chip->changes;
    memset(chip, 0, offsetof(Controller, ram));
    chip->identity = identity;
    chip->model = identity.actual;
    chip->changes = changes + 1;
    chip->model->reset(chip);
}

bool controller_is_substitute(const Controller *chip)
{
    return chip->identity.actual != chip->identity.sold_as;
}

void controller_require(const Controller *chip, bool holds, const char *breach)
{
    referee_require(holds || chip->identity.hears_garbage, breach);
}

void controller_reject_command(const Controller *chip)
{
    controller_require(chip, controller_is_substitute(chip), chip->model->unknown_command);
}

int32_t controller_segment(const Controller *chip, int32_t pixel)
{
    const int32_t count = chip->model->segments;
    /* After a reset, a grey controller shows each group of four pixels in reverse order. */
    if (chip->model->grey && !chip->nibbles_in_order)
        pixel ^= 3;
    return chip->mirror ? count - 1 - pixel % count : pixel % count;
}

/* Moves an address on within a range. Returns whether it returned to the start. */
static bool advance(uint8_t *address, uint8_t first, uint8_t last)
{
    const bool wraps = *address == last;
    *address = wraps ? first : *address + 1;
    return wraps;
}

/* A grey controller takes both bytes of a column address before it moves down. */
static void step_down(Controller *chip)
{
    const bool grey = chip->model->grey;
    if (grey && chip->column % 2 == 0)
        chip->column++;
    else if (advance(&chip->line, chip->first_line, chip->last_line))
        advance(&chip->column, chip->first_column, chip->last_column);
    else if (grey)
        chip->column--;
}

static void step_address(Controller *chip)
{
    switch (chip->stepping) {
    case STEP_IN_PAGE:
        advance(&chip->column, chip->identity.wraps_to_page_start ? chip->page_start : 0,
                chip->model->segments - 1);
        break;
    case STEP_ALONG:
        if (advance(&chip->column, chip->first_column, chip->last_column))
            advance(&chip->line, chip->first_line, chip->last_line);
        break;
    case STEP_DOWN:
        step_down(chip);
        break;
    }
}

static int32_t decoded_line(const Controller *chip)
{
    return chip->line & ~chip->identity.ram_faults.dead_line_bits;
}

static int32_t decoded_column(const Controller *chip)
{
    return chip->column & ~chip->identity.ram_faults.dead_column_bits;
}

/* Returns the cell of one pixel in the addressed byte of a grey RAM. Pixel 0 is the high nibble. */
static uint8_t *grey_cell(Controller *chip, int pixel)
{
    const int32_t segment = controller_segment(chip, 2 * decoded_column(chip) + pixel);
    return &chip->ram[decoded_line(chip) % MAX_COMMONS][segment];
}

/* Returns the cell of one bit in the addressed byte of a paged RAM. */
static uint8_t *page_cell(Controller *chip, int bit)
{
    const int32_t segment = controller_segment(chip, decoded_column(chip));
    return &chip->ram[decoded_line(chip) % 8 * 8 + bit][segment];
}

static void restore_stuck_bit(Controller *chip)
{
    const RamFaults *faults = &chip->identity.ram_faults;
    const uint8_t bits = chip->model->grey ? 1 : WHITE;
    uint8_t *cell = &chip->ram[faults->stuck_row][faults->stuck_segment];
    if (faults->has_stuck_bit)
        *cell = faults->stuck_high ? *cell | bits : *cell & ~bits;
}

void controller_write_ram(Controller *chip, uint8_t byte)
{
    if (chip->model->grey) {
        *grey_cell(chip, 0) = byte >> 4;
        *grey_cell(chip, 1) = byte & 0x0F;
    } else {
        for (int bit = 0; bit < 8; bit++)
            *page_cell(chip, bit) = byte >> bit & 1 ? WHITE : 0;
    }
    restore_stuck_bit(chip);
    step_address(chip);
}

static uint8_t read_ram(Controller *chip)
{
    uint8_t byte = 0;
    if (chip->model->grey) {
        byte = *grey_cell(chip, 0) << 4 | *grey_cell(chip, 1);
    } else {
        for (int bit = 0; bit < 8; bit++)
            byte |= (*page_cell(chip, bit) & 1) << bit;
    }
    step_address(chip);
    return byte;
}

void controller_write(Controller *chip, bool is_data, uint8_t byte)
{
    chip->dummy_read = true;
    chip->last_byte = byte;
    chip->changes++;
    if (is_data)
        chip->model->take_data(chip, byte);
    else
        chip->model->take_command(chip, byte);
}

uint8_t controller_read(Controller *chip, bool is_data)
{
    if (!is_data)
        return chip->on ? 0 : STATUS_DISPLAY_OFF;
    const bool dummy = chip->dummy_read || chip->read_disabled;
    chip->dummy_read = false;
    return dummy ? DUMMY_BYTE : read_ram(chip);
}

uint8_t controller_read_i2c(Controller *chip, bool is_data)
{
    switch (chip->identity.i2c_read) {
    case I2C_READ_AS_MODEL:
        return controller_read(chip, is_data && chip->model->reads_ram_on_i2c);
    case I2C_READ_RAM:
        return controller_read(chip, is_data);
    case I2C_READ_STATUS:
        return controller_read(chip, false);
    case I2C_READ_LAST_BYTE:
        return chip->last_byte;
    default:
        return 0xFF;
    }
}

int32_t controller_row_on(const Controller *chip, int32_t com)
{
    const int32_t pins = chip->model->commons;
    const int32_t half = pins / 2;
    if (com < 0 || com >= pins)
        return -1;
    /* `turn` is the place of this pin in the order of scanning. */
    int32_t turn = chip->com_swapped ? com ^ half : com;
    if (chip->com_split)
        turn = turn % half * 2 + turn / half;
    turn = (turn + chip->offset) % pins;
    if (turn >= chip->rows)
        return -1;
    if (chip->scan_reversed)
        turn = chip->rows - 1 - turn;
    return (turn + chip->start_line) % pins;
}

static int shown_level(const Controller *chip, int level)
{
    switch (chip->show) {
    case SHOW_ALL_ON:
        return WHITE;
    case SHOW_ALL_OFF:
        return 0;
    default:
        return chip->inverse ? WHITE - level : level;
    }
}

static float duty_of(const Controller *chip, int level)
{
    if (level == 0)
        return 0;
    if (!chip->model->grey)
        return 1;
    const uint8_t longest = chip->pulses[WHITE] > 0 ? chip->pulses[WHITE] : 1;
    return (float)chip->pulses[level] / (float)longest;
}

void controller_duties(const Controller *chip, float duties[GREY_LEVELS])
{
    for (int level = 0; level < GREY_LEVELS; level++)
        duties[level] = duty_of(chip, shown_level(chip, level));
}

double controller_drive(const Controller *chip)
{
    return chip->contrast / 256.0 * (chip->master + 1) / 16;
}
