/* The EIA cabinet kit, its test connector and its cables, and the remote panel kit of the DHV11
 * Technical Manual's appendix E.
 *
 * Known inaccuracy: the pins that the remote kit's 25-way cable uses are not recorded. */
#include "boards/dhv11/kit.h"
#include "gear/cable.h"

#define RIBBON_PINS 40
#define REVERSED 1

static void wire_through(SpPart *part, bool reversed)
{
    const uint8_t pins = part->ports[0].spec->connector->pins;
    SpLink links[RIBBON_PINS];

    for (uint8_t pin = 1; pin <= pins; pin++)
        links[pin - 1] = (SpLink){0, pin, 1, reversed ? pins + 1 - pin : pin};
    sp_passive_wire_links(part, links, pins);
}

void sp_dhv_wire_straight(SpPart *part)
{
    wire_through(part, false);
}

void sp_dhv_straight_changed(SpPart *part, uint32_t control)
{
    sp_dhv_wire_straight(part);
}

static void wire_ribbon(SpPart *part)
{
    wire_through(part, part->controls[REVERSED] != 0);
}

static void ribbon_changed(SpPart *part, uint32_t control)
{
    wire_ribbon(part);
}

const SpModel sp_bc05l_model = {
    .name = "bc05l",
    .title = "BC05L",
    .summary = N_("40-way ribbon, from a DHV11 or DHQ11 to its panel"),
    .kind = SP_KIND_CABLE,
    .controls =
        (const SpControl[]){
            SP_PASSIVE_NOISE_ROW,
            [REVERSED] = {"reversed",
                          N_("One end is plugged in with its red stripe away from pin A"),
                          SP_CONTROL_SWITCH},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            {.name = "a",
             .help = N_("The board's end"),
             .connector = &sp_berg40,
             .serves = "dhv-header"},
            {.name = "b",
             .help = N_("The panel's end"),
             .connector = &sp_berg40,
             .serves = "dhv-panel"},
            {0},
        },
    .faults = (const SpFault[]){SP_PASSIVE_FAULT_ROWS(RIBBON_PINS), {0}},
    .init = wire_ribbon,
    .damage_changed = wire_ribbon,
    .control_changed = ribbon_changed,
};

/* clang-format off */
#define PANEL_LINE(n)                                                                              \
    {0, SP_DHV_PIN(n, SP_DHV_TXD), (n) + 1, SP_EIA_TXD},                                           \
    {0, SP_DHV_PIN(n, SP_DHV_RXD), (n) + 1, SP_EIA_RXD},                                           \
    {0, SP_DHV_PIN(n, SP_DHV_DTR), (n) + 1, SP_EIA_DTR},                                           \
    {0, SP_DHV_PIN(n, SP_DHV_RI), (n) + 1, SP_EIA_RING},                                           \
    {0, SP_DHV_PIN(n, SP_DHV_CTS), (n) + 1, SP_EIA_CTS},                                           \
    {0, SP_DHV_PIN(n, SP_DHV_RTS), (n) + 1, SP_EIA_RTS},                                           \
    {0, SP_DHV_PIN(n, SP_DHV_DSR), (n) + 1, SP_EIA_DSR},                                           \
    {0, SP_DHV_PIN(n, SP_DHV_DCD), (n) + 1, SP_EIA_DCD}

#define STAGGER(n, from, to) {(n) / 4, SP_DHV_PIN(n, from), (n) / 4, SP_DHV_PIN((n) ^ 2, to)}
#define STAGGERED_LINE(n)                                                                          \
    STAGGER(n, SP_DHV_TXD, SP_DHV_RXD),                                                            \
    STAGGER(n, SP_DHV_DTR, SP_DHV_DSR), STAGGER(n, SP_DHV_DTR, SP_DHV_RI),                         \
    STAGGER(n, SP_DHV_RTS, SP_DHV_CTS), STAGGER(n, SP_DHV_RTS, SP_DHV_DCD)

/* The 25-way cable has a pair and a ground for each line. */
#define BULKHEAD_LINE(n)                                                                           \
    {0, 3 * (n) + 2, 1 + (n) / 4, SP_DHV_PIN(n, SP_DHV_TXD)},                                      \
    {0, 3 * (n) + 3, 1 + (n) / 4, SP_DHV_PIN(n, SP_DHV_RXD)}
#define REMOTE_LINE(n) {0, 3 * (n) + 2, (n) + 1, SP_EIA_TXD}, {0, 3 * (n) + 3, (n) + 1, SP_EIA_RXD}
/* clang-format on */

const SpModel sp_h3173_a_model = {
    .name = "h3173-a",
    .title = "H3173-A",
    .summary = N_("Distribution panel for four lines of a DHV11 or DHQ11"),
    .kind = SP_KIND_PANEL,
    .ports =
        (const SpPortSpec[]){
            {.name = "J5",
             .help = N_("The ribbon's header"),
             .connector = &sp_berg40,
             .role = "dhv-panel"},
            {.name = "J",
             .help = N_("A line: J1 is the first of the four"),
             .connector = &sp_db25,
             .first = 1,
             .count = SP_DHV_LINES_PER_HEADER,
             .role = "dte"},
            {0},
        },
    .links = (const SpLink[]){PANEL_LINE(0), PANEL_LINE(1), PANEL_LINE(2), PANEL_LINE(3), {0}},
    SP_PASSIVE(RIBBON_PINS),
};

const SpModel sp_h3277_model = {
    .name = "h3277",
    .title = "H3277",
    .summary = N_("Staggered loopback connector, for both ribbons of a DHV11 or DHQ11"),
    .kind = SP_KIND_CONNECTOR,
    .ports =
        (const SpPortSpec[]){
            {.name = "a", .help = N_("For the ribbon from J1"), .connector = &sp_berg40},
            {.name = "b", .help = N_("For the ribbon from J2"), .connector = &sp_berg40},
            {0},
        },
    .links = (const SpLink[]){SP_DHV_EACH_LINE(STAGGERED_LINE), {0}},
    SP_PASSIVE(RIBBON_PINS),
    .fit = sp_dhv_fit_h3277,
};

const SpModel sp_h3176_model = {
    .name = "h3176",
    .title = "H3176",
    .summary = N_("Bulkhead panel of the DHV11's remote kit: eight lines, data leads only"),
    .kind = SP_KIND_PANEL,
    .ports =
        (const SpPortSpec[]){
            {.name = "out",
             .help = N_("For the BC22H to the H3175"),
             .connector = &sp_db25,
             .role = "dhv-bulkhead"},
            {.name = "top",
             .help = N_("For the ribbon from J1"),
             .connector = &sp_berg40,
             .role = "dhv-panel"},
            {.name = "bottom",
             .help = N_("For the ribbon from J2"),
             .connector = &sp_berg40,
             .role = "dhv-panel"},
            {0},
        },
    .links = (const SpLink[]){SP_DHV_EACH_LINE(BULKHEAD_LINE), {0}},
    SP_PASSIVE(25),
};

const SpModel sp_h3175_model = {
    .name = "h3175",
    .title = "H3175",
    .summary = N_("Remote distribution panel for eight lines, data leads only"),
    .kind = SP_KIND_PANEL,
    .ports =
        (const SpPortSpec[]){
            {.name = "input",
             .help = N_("For the BC22H from the H3176"),
             .connector = &sp_db25,
             .role = "dhv-remote"},
            {.name = "line",
             .help = N_("A line"),
             .connector = &sp_db25,
             .count = 8,
             .role = "dte"},
            {0},
        },
    .links = (const SpLink[]){SP_DHV_EACH_LINE(REMOTE_LINE), {0}},
    SP_PASSIVE(25),
};

const SpModel sp_bc22h_model = {
    .name = "bc22h",
    .title = "BC22H",
    .summary = N_("25-way cable, from an H3176 to an H3175"),
    .stock = true,
    .ports =
        (const SpPortSpec[]){
            {.name = "a",
             .help = N_("The bulkhead's end"),
             .connector = &sp_db25,
             .serves = "dhv-bulkhead"},
            {.name = "b",
             .help = N_("The remote panel's end"),
             .connector = &sp_db25,
             .serves = "dhv-remote"},
            {0},
        },
    SP_DHV_STRAIGHT(25),
};

const SpModel sp_h315_b_model = {
    .name = "h315-b",
    .title = "H315-B",
    .summary = N_("Turnaround plug for a line with data leads only"),
    .kind = SP_KIND_CONNECTOR,
    .ports = SP_SOCKET(&sp_db25),
    .links = (const SpLink[]){{0, SP_EIA_TXD, 0, SP_EIA_RXD}, {0}},
    SP_PASSIVE(25),
};

const SpModel sp_bc22d_model = {
    .name = "bc22d",
    .title = "BC22D",
    .summary = N_("Six-conductor null modem cable, which carries no RTS, CTS or carrier"),
    .kind = SP_KIND_CABLE,
    .ports = SP_TWO_ENDS(&sp_db25, "dte", "dte"),
    /* Figure 2-10. */
    .links =
        (const SpLink[]){
            {0, SP_EIA_TXD, 1, SP_EIA_RXD},
            {0, SP_EIA_RXD, 1, SP_EIA_TXD},
            {0, SP_EIA_DSR, 1, SP_EIA_DTR},
            {0, SP_EIA_DTR, 1, SP_EIA_DSR},
            {0},
        },
    SP_PASSIVE(25),
};

const SpModel sp_bc22f_model = {
    .name = "bc22f",
    .title = "BC22F",
    .summary = N_("Full modem cable of 25 conductors"),
    .ports =
        (const SpPortSpec[]){
            {.name = "a", .help = N_("The terminal's end"), .connector = &sp_db25, .serves = "dte"},
            {.name = "b", .help = N_("The modem's end"), .connector = &sp_db25, .serves = "dce"},
            {0},
        },
    SP_DHV_STRAIGHT(25),
};
