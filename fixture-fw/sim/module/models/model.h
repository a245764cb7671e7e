/* Describes each controller that the bench can simulate. Every model is written from the chip's
 * datasheet. It must not use the firmware's table in protocol/controllers.h, or a mistake there
 * would be on both sides of the bus, and no test could find it. */
#ifndef FIXTURE_FW_SIM_MODULE_MODELS_MODEL_H
#define FIXTURE_FW_SIM_MODULE_MODELS_MODEL_H

#include "fixture-fw/protocol/messages.h"

typedef struct Controller Controller;

#define US_NS UINT64_C(1000)
#define MS_NS UINT64_C(1000000)

/* One bus of a controller. The times are minimums in ns, around the edge that latches the data. */
typedef struct {
    uint8_t straps;        /* The levels of BS0 to BS2 that select this bus, as bits 0 to 2. */
    uint32_t cycle;        /* From one edge to the next. It is 0 if the chip lacks this bus. */
    uint32_t before;       /* The clock's half cycle before the edge. */
    uint32_t after;        /* The clock's half cycle after the edge. */
    uint32_t setup, hold;  /* These are for the data lines. */
    uint32_t select_setup; /* The longer of the set-up times of CS# and D/C#. */
    uint32_t select_hold;  /* The longer of the hold times of CS# and D/C#. */
    uint32_t access;       /* From the start of a read to valid data. */
} BusModel;

/* Every controller with I2C has the timing of its fast mode. */
#define I2C_FAST_MODE .cycle = 2500, .before = 1300, .after = 600, .setup = 100

/* A minimum time, and the referee's complaint if it is cut short. All zeros is no rule. */
typedef struct {
    uint64_t ns;
    const char *complaint;
} MinimumTime;

/* The waits in a controller's power sequence. */
typedef struct {
    MinimumTime logic_to_reset;
    MinimumTime reset_low;
    MinimumTime logic_to_command;
    MinimumTime panel_to_display_on;
    MinimumTime pump_off_to_vbat_off;
    MinimumTime panel_off_to_logic_off;
} PowerRules;

/* A range of commands of a paged controller. A list of these ends in END_OF_COMMANDS. */
typedef struct {
    uint8_t first, last;
    int8_t arguments;
    /* It runs once the arguments have arrived. It is NULL if the bench shows no effect. */
    void (*apply)(Controller *controller);
} CommandModel;

#define END_OF_COMMANDS                                                                            \
    {                                                                                              \
        .arguments = -1                                                                            \
    }
#define MAX_COMMAND_LISTS 3

typedef struct {
    const char *name;
    int32_t segments, commons; /* The numbers of SEG and COM pins. */
    bool grey;                 /* Its RAM has four bits for each pixel, and not one. */
    bool reads_ram_on_i2c;
    double iref_drop_v; /* The reference current is proportional to VCC less this voltage. */
    double absolute_max_v[WIRE_RAILS];
    BusModel buses[WIRE_BUSES];
    PowerRules power;
    /* Sets the registers whose value after a reset is not 0. */
    void (*reset)(Controller *controller);
    /* Takes a byte that was written with D/C# low. */
    void (*take_command)(Controller *controller, uint8_t byte);
    /* Takes a byte that was written with D/C# high. */
    void (*take_data)(Controller *controller, uint8_t byte);
    /* paged_take_command() searches these lists in order. Unused entries are NULL. */
    const CommandModel *commands[MAX_COMMAND_LISTS];
    const char *unknown_command; /* The referee's complaint about any other command. */
} ControllerModel;

/* Returns the model with that name, in any case, or NULL if there is none. */
const ControllerModel *model_find(const char *name);

/* Returns the names of all models, with commas between them. The caller frees the text. */
char *model_list_names(void);

#endif
