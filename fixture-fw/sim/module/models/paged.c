#include "fixture-fw/sim/module/models/paged.h"

#include <stddef.h>

/* A locked controller obeys only this command. */
#define SET_LOCK 0xFD

static void set_column_low(Controller *chip)
{
    chip->column = chip->page_start = (chip->column & 0xF0) | (chip->command & 0x0F);
}

void paged_set_column_high(Controller *chip)
{
    /* A RAM of 128 columns ignores the highest bit of the address. */
    const uint8_t bits = chip->command & (chip->model->segments > 128 ? 0x0F : 0x07);
    chip->column = chip->page_start = (chip->column & 0x0F) | bits << 4;
}

static void set_start_line(Controller *chip)
{
    chip->start_line = chip->command & 0x3F;
}

static void set_contrast(Controller *chip)
{
    chip->contrast = chip->arguments[0];
}

static void set_segment_remap(Controller *chip)
{
    chip->mirror = chip->command & 0x01;
}

static void set_entire_display(Controller *chip)
{
    chip->show = chip->command & 0x01 ? SHOW_ALL_ON : SHOW_RAM;
}

static void set_inverse(Controller *chip)
{
    chip->inverse = chip->command & 0x01;
}

static void set_multiplex(Controller *chip)
{
    chip->rows = (chip->arguments[0] & 0x3F) + 1;
}

static void set_display(Controller *chip)
{
    chip->on = chip->command & 0x01;
}

static void set_page(Controller *chip)
{
    chip->line = chip->command & 0x07;
}

static void set_scan_direction(Controller *chip)
{
    chip->scan_reversed = chip->command & 0x08;
}

static void set_offset(Controller *chip)
{
    chip->offset = chip->arguments[0] & 0x3F;
}

const CommandModel paged_commands[] = {
    {0x00, 0x0F, .apply = set_column_low},
    {0x10, 0x17, .apply = paged_set_column_high},
    {0x40, 0x7F, .apply = set_start_line},
    {0x81, 0x81, .arguments = 1, .apply = set_contrast},
    {0xA0, 0xA1, .apply = set_segment_remap},
    {0xA4, 0xA5, .apply = set_entire_display},
    {0xA6, 0xA7, .apply = set_inverse},
    {0xA8, 0xA8, .arguments = 1, .apply = set_multiplex},
    {0xAE, 0xAF, .apply = set_display},
    {0xB0, 0xB7, .apply = set_page},
    {0xC0, 0xC0, .apply = set_scan_direction},
    {0xC8, 0xC8, .apply = set_scan_direction},
    {0xD3, 0xD3, .arguments = 1, .apply = set_offset},
    {0xD5, 0xD5, .arguments = 1}, /* clock */
    {0xD9, 0xD9, .arguments = 1}, /* pre-charge */
    {0xDB, 0xDB, .arguments = 1}, /* VCOMH */
    {0xE3, 0xE3, .arguments = 0}, /* no operation */
    END_OF_COMMANDS,
};

static void set_addressing(Controller *chip)
{
    static const Stepping modes[] = {STEP_ALONG, STEP_DOWN, STEP_IN_PAGE};
    const uint8_t mode = chip->arguments[0] & 0x03;
    controller_require(chip, mode < 3, "an invalid addressing mode");
    chip->stepping = modes[mode % 3];
}

static void set_column_range(Controller *chip)
{
    chip->column = chip->first_column = chip->arguments[0] & 0x7F;
    chip->last_column = chip->arguments[1] & 0x7F;
}

static void set_page_range(Controller *chip)
{
    chip->line = chip->first_line = chip->arguments[0] & 0x07;
    chip->last_line = chip->arguments[1] & 0x07;
}

static void set_com_pins(Controller *chip)
{
    chip->com_split = chip->arguments[0] & 0x10;
    chip->com_swapped = chip->arguments[0] & 0x20;
}

const CommandModel solomon_commands[] = {
    {0x20, 0x20, .arguments = 1, .apply = set_addressing},
    {0x21, 0x21, .arguments = 2, .apply = set_column_range},
    {0x22, 0x22, .arguments = 2, .apply = set_page_range},
    {0x2E, 0x2E, .arguments = 0}, /* stop scrolling */
    {0xA3, 0xA3, .arguments = 2}, /* scrolling area */
    {0xDA, 0xDA, .arguments = 1, .apply = set_com_pins},
    END_OF_COMMANDS,
};

void solomon_set_pump(Controller *chip)
{
    chip->pump = chip->arguments[0] & 0x04;
}

void paged_reset(Controller *chip)
{
    chip->com_split = true;
    chip->stepping = STEP_IN_PAGE;
    chip->last_column = chip->model->segments - 1;
    chip->last_line = chip->model->commons / 8 - 1;
    chip->rows = chip->model->commons;
    chip->contrast = 0x7F;
    chip->master = 15;
}

static const CommandModel *find_command(const ControllerModel *model, uint8_t byte)
{
    for (size_t i = 0; i < MAX_COMMAND_LISTS && model->commands[i]; i++) {
        for (const CommandModel *command = model->commands[i]; command->arguments >= 0; command++) {
            if (byte >= command->first && byte <= command->last)
                return command;
        }
    }
    return NULL;
}

static void start_command(Controller *chip, uint8_t byte)
{
    if (chip->locked && byte != SET_LOCK)
        return;
    chip->command = byte;
    chip->argument_count = 0;
    chip->pending = find_command(chip->model, byte);
    if (!chip->pending)
        controller_reject_command(chip);
}

void paged_take_command(Controller *chip, uint8_t byte)
{
    if (chip->pending)
        chip->arguments[chip->argument_count++] = byte;
    else
        start_command(chip, byte);
    if (!chip->pending || chip->argument_count < chip->pending->arguments)
        return;
    if (chip->pending->apply)
        chip->pending->apply(chip);
    chip->pending = NULL;
}

void paged_take_data(Controller *chip, uint8_t byte)
{
    if (!chip->locked)
        controller_write_ram(chip, byte);
}
