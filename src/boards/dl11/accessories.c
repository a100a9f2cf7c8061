/* The DL11's turnaround plug, and clock sources for the last two positions of its speed switches.
 */
#include "boards/dl11/dl11.h"
#include "gear/cable.h"
#include "serial/connectors.h"

enum { A, B };

const SpConnector sp_dl11_backplane_pins = {
    .name = "wire-wrap",
    .pins = 2,
    .pin_names = (const char *const[]){"DR1", "DS1"},
};

const SpModel sp_h315_model = {
    .name = "h315",
    .title = "H315",
    .summary = N_("Turnaround plug for the DB25 end of a single line's modem cable"),
    .kind = SP_KIND_CONNECTOR,
    .ports = SP_SOCKET(&sp_db25),
    .links =
        (const SpLink[]){
            {A, SP_EIA_TXD, A, SP_EIA_RXD},
            {A, SP_EIA_DTR, A, SP_EIA_CTS},
            {A, SP_EIA_DTR, A, SP_EIA_DCD},
            {A, SP_EIA_RTS, A, SP_EIA_RING},
            {A, SP_EIA_SEC_TXD_202, A, SP_EIA_SEC_RXD_202},
            {A, SP_EIA_SEC_TXD, A, SP_EIA_SEC_RXD},
            {A, SP_EIA_EXT_CLOCK, A, SP_EIA_TX_CLOCK},
            {A, SP_EIA_EXT_CLOCK, A, SP_EIA_RX_CLOCK},
            {0},
        },
    SP_PASSIVE(25),
};

/* Each control sets the frequency of the output with the same index. */
typedef struct {
    SpPart part;
    SpOutput outputs[2];
} ClockSource;

/* clang-format off */
#define FREQUENCY(label, text)                                                                     \
    {.name = (label), .help = (text), .type = SP_CONTROL_NUMBER, .max = 640000, .initial = 153600}
/* clang-format on */

static void tune(SpPart *part, uint32_t control)
{
    const int32_t hertz = part->controls[control];

    sp_output_set_clock(&((ClockSource *)part)->outputs[control],
                        hertz != 0 ? SP_BIT_TIME(hertz) : 0);
}

static void start_clocks(SpPart *part)
{
    for (uint32_t i = 0; part->model->controls[i].name != NULL; i++)
        tune(part, i);
}

static void add_clock(SpPart *part, uint32_t index, uint32_t pin)
{
    SpOutput *output = &((ClockSource *)part)->outputs[index];

    sp_output_init(output, part, SP_LEVELS_TTL);
    sp_output_attach(output, &part->ports[A], pin);
}

static void init_berg_clock(SpPart *part)
{
    SpLink links[SP_BERG_VV];

    for (uint32_t pin = SP_BERG_A; pin <= SP_BERG_VV; pin++)
        links[pin - 1] = (SpLink){A, (uint8_t)pin, B, (uint8_t)pin};
    sp_part_set_links(part, links, G_N_ELEMENTS(links), 0);
    add_clock(part, 0, SP_BERG_CC);
}

static void init_backplane_clock(SpPart *part)
{
    add_clock(part, 0, DL_PIN_DR1);
    add_clock(part, 1, DL_PIN_DS1);
}

const SpModel sp_berg_clock_model = {
    .name = "berg-clock",
    .title = N_("Berg clock"),
    .summary = N_("Goes between a DL11 and its cable, and clocks speed position 9"),
    .kind = SP_KIND_CABLE,
    .size = sizeof(ClockSource),
    .controls =
        (const SpControl[]){FREQUENCY("frequency", N_("In hertz: 16 times the baud rate")), {0}},
    .ports =
        (const SpPortSpec[]){
            {.name = "a", .help = N_("The board's end"), .connector = &sp_berg40},
            {.name = "b",
             .help = N_("The cable's end"),
             .connector = &sp_berg40,
             .lead = "bc05c-25"},
            {0},
        },
    .init = init_berg_clock,
    .power_on = start_clocks,
    .control_changed = tune,
};

const SpModel sp_backplane_clock_model = {
    .name = "backplane-clock",
    .title = N_("Backplane clock"),
    .summary = N_("Wired to a DL11's slot, it clocks speed position 10"),
    .kind = SP_KIND_CONNECTOR,
    .size = sizeof(ClockSource),
    .controls =
        (const SpControl[]){
            FREQUENCY("tx-frequency", N_("On pin DR1, in hertz: 16 times the transmit rate")),
            FREQUENCY("rx-frequency", N_("On pin DS1, in hertz: 16 times the receive rate")),
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            {.name = "a", .help = N_("The two wires"), .connector = &sp_dl11_backplane_pins},
            {0},
        },
    .init = init_backplane_clock,
    .power_on = start_clocks,
    .control_changed = tune,
};
