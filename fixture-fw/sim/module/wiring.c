#include "fixture-fw/sim/module/wiring.h"

Wiring wiring_of(const Part *part)
{
    static Controller scratch;
    Wiring wiring = {.width = part->width};
    scratch.grey = part->controller == WIRE_SP8110;
    for (int m = 0; m < MODES; m++) {
        const PartMode *mode = &part->modes[m];
        if (!mode->present)
            continue;
        controller_reset(&scratch);
        for (int at = 0; at < mode->init_length; at += 1 + mode->init[at]) {
            for (int k = 1; k <= mode->init[at]; k++)
                controller_write(&scratch, scratch.grey && k > 1, mode->init[at + k]);
        }
        wiring.drive[m] = controller_drive(&scratch);
    }
    for (int32_t row = 0; row < part->height; row++) {
        wiring.com[row] = 127;
        while (wiring.com[row] >= 0 && controller_row_on(&scratch, wiring.com[row]) != row)
            wiring.com[row]--;
    }
    for (int32_t col = 0; col < part->width; col++)
        wiring.seg[col] =
            controller_segment(&scratch, part->first_column * (scratch.grey ? 4 : 1) + col);
    return wiring;
}

void wiring_read(const Wiring *wiring, const Controller *controller, int32_t row, float *duties)
{
    const int32_t ram_row = controller->on ? controller_row_on(controller, wiring->com[row]) : -1;
    /* The glass sits in the middle of an SH1106's 132 pins. */
    const int32_t first = controller->sh1106 ? 2 : 0;
    float by_level[16];
    controller_duties(controller, by_level);
    for (int32_t col = 0; col < wiring->width; col++)
        duties[col] =
            ram_row < 0 ? 0 : by_level[controller->ram[ram_row][first + wiring->seg[col]]];
}
