/* The ribbon and the junction panels: User's Manual, appendix C.
 *
 * An asynchronous panel is wired as a data set: data in on 2 and out on 3, Device Status in on
 * 20, and Device Control out on 5, 6 and 8. A synchronous one is wired as a terminal. */
#include "boards/mighty-mux/gear.h"
#include "gear/cable.h"
#include "gear/cabling.h"
#include "serial/connectors.h"

#define ASYNC_CONNECTORS 8
#define SYNC_CONNECTORS 2
#define PINS_PER_PORT (SP_RIBBON_ASYNC_SIGNALS + 1) /* With a ground. */
#define MAX_LINKS 64

enum { RIBBON, POWER, FIRST_CONNECTOR };
enum { NOISE, DIRECTION };

typedef struct {
    SpRibbonSignal signal;
    uint8_t pin;
} Trace;

typedef struct {
    SpInput *supply;
    SpInput from_mux;
    SpOutput to_terminal;
    SpInput from_terminal;
    SpOutput to_mux;
} Converter;

typedef struct {
    SpPart part;
    SpInput supply;
    Converter converters[ASYNC_CONNECTORS];
} LoopPanel;

const SpConnector sp_mux_ribbon = {.name = "50-way ribbon", .pins = SP_RIBBON_PINS};

static const Trace async_traces[] = {
    {SP_RIBBON_DATA_OUT, SP_EIA_RXD},
    {SP_RIBBON_DATA_IN, SP_EIA_TXD},
    {SP_RIBBON_CONTROL, SP_EIA_CTS},
    {SP_RIBBON_CONTROL, SP_EIA_DSR},
    {SP_RIBBON_CONTROL, SP_EIA_DCD},
    {SP_RIBBON_STATUS, SP_EIA_DTR},
    {0},
};

static const Trace sync_traces[] = {
    {SP_RIBBON_DATA_OUT, SP_EIA_TXD},
    {SP_RIBBON_DATA_IN, SP_EIA_RXD},
    {SP_RIBBON_CONTROL, SP_EIA_RTS},
    {SP_RIBBON_STATUS, SP_EIA_CTS},
    {SP_RIBBON_DSR, SP_EIA_DSR},
    {SP_RIBBON_RING, SP_EIA_RING},
    {SP_RIBBON_CARRIER, SP_EIA_DCD},
    {SP_RIBBON_SECONDARY_CARRIER, SP_PANEL_SECONDARY_CARRIER},
    {SP_RIBBON_DTR, SP_EIA_DTR},
    {SP_RIBBON_SECONDARY_RTS, SP_PANEL_SECONDARY_RTS},
    {SP_RIBBON_TX_CLOCK, SP_EIA_TX_CLOCK},
    {SP_RIBBON_RX_CLOCK, SP_EIA_RX_CLOCK},
    {SP_RIBBON_TEST_CLOCK, SP_EIA_EXT_CLOCK},
    {0},
};

uint32_t sp_ribbon_pin(uint32_t position, uint32_t sharing, uint32_t signal)
{
    if (position < sharing / 2)
        return 1 + position * PINS_PER_PORT + signal;
    return SP_RIBBON_MIRROR(1 + (sharing - 1 - position) * PINS_PER_PORT + signal);
}

static void wire_ribbon(SpPart *part)
{
    SpLink links[SP_RIBBON_PINS];

    for (uint8_t pin = 1; pin <= SP_RIBBON_PINS; pin++)
        links[pin - 1] =
            (SpLink){0, pin, 1, part->controls[DIRECTION] ? SP_RIBBON_MIRROR(pin) : pin};
    sp_passive_wire_links(part, links, SP_RIBBON_PINS);
}

static void ribbon_changed(SpPart *part, uint32_t control)
{
    wire_ribbon(part);
}

const SpModel sp_eds_ribbon_model = {
    .name = "eds-ribbon",
    .title = N_("50-way ribbon"),
    .summary = N_("Ribbon from a Mighty-Mux board to its junction panel"),
    .kind = SP_KIND_CABLE,
    .stock = true,
    .controls =
        (const SpControl[]){
            SP_PASSIVE_NOISE_ROW,
            {"direction", N_("Which way it leaves the board. Down reverses the panel's numbering"),
             SP_CONTROL_CHOICE,
             .choices = (const char *const[]){VC_("direction", "up"),
                                              VC_("direction", "down") "|" V_("reversed"), NULL}},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            {"a", N_("The board's end"), &sp_mux_ribbon, .serves = "mux-board"},
            {"b", N_("The panel's end"), &sp_mux_ribbon, .serves = "mux-panel"},
            {0},
        },
    .faults = (const SpFault[]){SP_PASSIVE_FAULT_ROWS(SP_RIBBON_PINS), {0}},
    .init = wire_ribbon,
    .damage_changed = wire_ribbon,
    .control_changed = ribbon_changed,
};

static void wire_panel(SpPart *part)
{
    const uint32_t connectors = part->n_ports - FIRST_CONNECTOR;
    SpLink links[MAX_LINKS] = {
        {RIBBON, SP_RIBBON_PLUS_12V, POWER, SP_MOLEX_PLUS_12V},
        {RIBBON, SP_RIBBON_MIRROR(SP_RIBBON_PLUS_12V), POWER, SP_MOLEX_PLUS_12V},
        {RIBBON, SP_RIBBON_MINUS_12V, POWER, SP_MOLEX_MINUS_12V},
        {RIBBON, SP_RIBBON_MIRROR(SP_RIBBON_MINUS_12V), POWER, SP_MOLEX_MINUS_12V},
        {RIBBON, SP_RIBBON_READER, FIRST_CONNECTOR, SP_PANEL_READER},
        {RIBBON, SP_RIBBON_MIRROR(SP_RIBBON_READER), (uint8_t)(part->n_ports - 1), SP_PANEL_READER},
    };
    uint32_t count = 0;

    while (links[count].pin_a != 0)
        count++;
    for (uint32_t i = 0; i < connectors; i++) {
        for (const Trace *trace = part->model->variant; trace->pin != 0; trace++)
            links[count++] = (SpLink){RIBBON, (uint8_t)sp_ribbon_pin(i, connectors, trace->signal),
                                      (uint8_t)(FIRST_CONNECTOR + i), trace->pin};
    }
    sp_passive_wire_links(part, links, count);
}

static void panel_changed(SpPart *part, uint32_t control)
{
    wire_panel(part);
}

/* An open input is a steady level to the converter behind it. */
static void repeat(SpOutput *output, const SpInput *input)
{
    if (input->wave.kind == SP_WAVE_OPEN)
        sp_output_set_level(output, input->wave.level);
    else
        sp_output_send(output, &input->wave);
}

static void convert_out(void *data)
{
    Converter *converter = data;

    if (sp_mux_is_supplied(converter->supply))
        repeat(&converter->to_terminal, &converter->from_mux);
    else
        sp_output_release(&converter->to_terminal);
}

static void convert_in(void *data)
{
    Converter *converter = data;

    if (sp_mux_is_supplied(converter->supply))
        repeat(&converter->to_mux, &converter->from_terminal);
    else
        sp_output_set_level(&converter->to_mux, SP_SPACE);
}

static void loop_supply_changed(void *data)
{
    LoopPanel *panel = data;

    for (uint32_t i = 0; i < ASYNC_CONNECTORS; i++) {
        convert_out(&panel->converters[i]);
        convert_in(&panel->converters[i]);
    }
}

static void loop_panel_on(SpPart *part)
{
    loop_supply_changed(part);
}

static void init_loop_panel(SpPart *part)
{
    LoopPanel *panel = (LoopPanel *)part;

    sp_input_init(&panel->supply, part, SP_LEVELS_ANALOG, loop_supply_changed, panel);
    sp_input_attach(&panel->supply, &part->ports[POWER], SP_MOLEX_PLUS_28V);
    for (uint32_t i = 0; i < ASYNC_CONNECTORS; i++) {
        Converter *converter = &panel->converters[i];
        SpPort *connector = &part->ports[FIRST_CONNECTOR + i];

        converter->supply = &panel->supply;
        sp_input_init(&converter->from_mux, part, SP_LEVELS_EIA, convert_out, converter);
        sp_input_init(&converter->from_terminal, part, SP_LEVELS_LOOP, convert_in, converter);
        sp_output_init(&converter->to_terminal, part, SP_LEVELS_LOOP);
        sp_output_init(&converter->to_mux, part, SP_LEVELS_EIA);
        sp_input_attach(&converter->from_mux, connector, SP_EIA_RXD);
        sp_input_attach(&converter->from_terminal, connector, SP_PANEL_LOOP_IN);
        sp_output_attach(&converter->to_terminal, connector, SP_PANEL_LOOP_OUT);
        sp_output_attach(&converter->to_mux, connector, SP_PANEL_LOOP_TO_EIA);
    }
    wire_panel(part);
}

/* clang-format off */
#define PANEL(traces, connectors, line_role, line_lead)                                            \
    .kind = SP_KIND_PANEL,                                                                         \
    .variant = (traces),                                                                           \
    .controls = sp_passive_controls,                                                               \
    .ports = (const SpPortSpec[]){                                                                 \
        {"ribbon", N_("The ribbon from the board"), &sp_mux_ribbon, .role = "mux-panel"},          \
        {"power", N_("The Molex connector for the supply"), &sp_mux_molex, .role = "mux-load"},    \
        {"line", N_("A line's connector, from the left"), &sp_db25, 0, (connectors),               \
         .role = (line_role), .lead = (line_lead)},                                                \
        {0}},                                                                                      \
    .faults = (const SpFault[]){SP_PASSIVE_FAULT_ROWS(SP_RIBBON_PINS), {0}},                       \
    .damage_changed = wire_panel,                                                                  \
    .control_changed = panel_changed
/* clang-format on */

const SpModel sp_eds_322_model = {
    .name = "eds-322",
    .title = "EDS-322",
    .summary = N_("Mighty-Mux junction panel for eight EIA lines"),
    PANEL(async_traces, ASYNC_CONNECTORS, "mux-line", NULL),
    .init = wire_panel,
};

const SpModel sp_eds_322_cl_model = {
    .name = "eds-322-cl",
    .title = "EDS-322-CL",
    .summary = N_("Mighty-Mux junction panel for eight EIA or 20 mA lines"),
    .size = sizeof(LoopPanel),
    PANEL(async_traces, ASYNC_CONNECTORS, "mux-line", "eds-loop-cable"),
    .init = init_loop_panel,
    .power_on = loop_panel_on,
};

const SpModel sp_eds_323_model = {
    .name = "eds-323",
    .title = "EDS-323",
    .summary = N_("Mighty-Mux junction panel for two synchronous lines"),
    PANEL(sync_traces, SYNC_CONNECTORS, "sync-dte", NULL),
    .init = wire_panel,
};

static SpPort *fit_stock(SpPort *socket, const char *model, GError **error)
{
    SpPart *part = sp_bench_add_stock(socket->part->bench, model, error);

    if (part == NULL)
        return NULL;
    sp_port_mate(socket, &part->ports[0]);
    return &part->ports[1];
}

SpPort *sp_mux_reach_connector(SpPort *header, uint32_t connector, const char *stock_panel,
                               bool with_supply, GError **error)
{
    if (stock_panel != NULL && header->peer == NULL && !fit_stock(header, "eds-ribbon", error))
        return NULL;

    SpPort *far = sp_cabling_far_end(header);

    if (far == NULL)
        return NULL;
    if (stock_panel != NULL && far->peer == NULL) {
        SpPort *power = fit_stock(far, stock_panel, error);

        if (power == NULL || (with_supply && !sp_mux_feed_panel(power, error)))
            return NULL;
        far = &power->part->ports[RIBBON];
    }
    if (far->part->model->kind == SP_KIND_PANEL && FIRST_CONNECTOR + connector < far->part->n_ports)
        return &far->part->ports[FIRST_CONNECTOR + connector];
    if (stock_panel != NULL) {
        g_autofree char *path = sp_port_path(header);

        sp_refuse(error, _("%s leads to %s, which has no such line; disconnect it first"), path,
                  far->part->name);
    }
    return NULL;
}
