#include "fixture-fw/sim/module/wiring.h"

const ControllerModel *wiring_model_of(const Part *part)
{
    const char *name = part_controller(part)->name;
    const ControllerModel *model = model_find(name);
    if (!model)
        g_error("the bench has no model of the %s", name);
    return model;
}

/* A grey controller takes a command's arguments as data. */
static void initialise(Controller *chip, const PartMode *mode)
{
    controller_reset(chip);
    for (int at = 0; at < mode->init_length; at += 1 + mode->init[at]) {
        controller_write(chip, false, mode->init[at + 1]);
        for (int i = 2; i <= mode->init[at]; i++)
            controller_write(chip, chip->model->grey, mode->init[at + i]);
    }
}

static int32_t find_com_pin(const Controller *chip, int32_t row)
{
    int32_t com = chip->model->commons - 1;
    while (com >= 0 && controller_row_on(chip, com) != row)
        com--;
    return com;
}

Wiring wiring_of(const Part *part)
{
    static Controller chip; /* It is too large for the stack. */
    const ControllerModel *model = wiring_model_of(part);
    Wiring wiring = {.width = part->width};
    controller_init(&chip, (ControllerIdentity){.actual = model, .sold_as = model});
    for (int mode = 0; mode < MODES; mode++) {
        if (!part->modes[mode].present)
            continue;
        initialise(&chip, &part->modes[mode]);
        wiring.drive[mode] = controller_drive(&chip);
    }
    for (int32_t row = 0; row < part->height; row++)
        wiring.com[row] = find_com_pin(&chip, row);
    /* A grey controller has four pixels in each column address. */
    const int32_t first_pixel = model->grey ? 4 * part->first_column : part->first_column;
    for (int32_t col = 0; col < part->width; col++)
        wiring.seg[col] = controller_segment(&chip, first_pixel + col);
    return wiring;
}

void wiring_read(const Wiring *wiring, const Controller *chip, int32_t row, float *duties)
{
    const int32_t ram_row = chip->on ? controller_row_on(chip, wiring->com[row]) : -1;
    const int32_t segments = chip->model->segments;
    /* A substitute with more or fewer SEG pins is centred on the same glass. */
    const int32_t shift = (segments - chip->identity.sold_as->segments) / 2;
    float by_level[GREY_LEVELS];
    controller_duties(chip, by_level);
    for (int32_t col = 0; col < wiring->width; col++) {
        const int32_t seg = wiring->seg[col] + shift;
        const bool driven = ram_row >= 0 && seg >= 0 && seg < segments;
        duties[col] = driven ? by_level[chip->ram[ram_row][seg]] : 0;
    }
}
