#include "fixture-fw/sim/module/models/model.h"

#include <glib.h>

extern const ControllerModel ssd1306_model;
extern const ControllerModel sp8110_model;
extern const ControllerModel sh1106_model;
extern const ControllerModel ssd1309_model;
extern const ControllerModel ssd1315_model;

// clang-format off
static const ControllerModel *const models[] = {
    &ssd1306_model,
    &sp8110_model,
    &sh1106_model,
    &ssd1309_model,
    &ssd1315_model,
};
// clang-format on

const ControllerModel *model_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        if (g_ascii_strcasecmp(models[i]->name, name) == 0)
            return models[i];
    }
    return NULL;
}

char *model_list_names(void)
{
    GString *names = g_string_new("");
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", models[i]->name);
    return g_string_free(names, FALSE);
}
