/* The VT1XX's panel. With its manual lost, the controls and lamps have plain names of our own.
 *
 * Composite ports: data out 2, data in 3, transmit clock 15, receive clock 17, clock out 24.
 * Terminal ports: data out 2, data in 3, RTS 4, terminal ready 6, DTR 20. */
#include "boards/vt1xx/vt1xx.h"
#include "serial/connectors.h"

#define BASIC_PORTS 4
#define CONTROLS_PER_SIDE (VT_ROUTE_CLOCK - VT_MAIN_CLOCK)

typedef enum { MAIN_PORT, ROUTE_PORT, TERMINAL_PORTS, EXPANSION_PORT } PortRow;
typedef enum {
    READY_LAMP = 1 << 0,
    MAIN_LAMP = 1 << 1,
    ROUTE_LAMP = 1 << 2,
    FAULT_LAMP = 1 << 3
} Lamp;

extern const SpModel sp_vt1xx_eb_model;
extern const SpModel sp_vt1xx_ec_model;

static const SpConnector expansion_connector = {.name = "VT1XX expansion", .pins = 1};

uint32_t vt_port_count(const Vt1xx *vt)
{
    if (vt->part.model == &sp_vt1xx_eb_model)
        return SP_MUX_PORTS;

    const SpPort *upgrade = sp_part_port(&vt->part, EXPANSION_PORT, 0)->peer;

    return upgrade != NULL && upgrade->part->model == &sp_vt1xx_ec_model ? SP_MUX_PORTS
                                                                         : BASIC_PORTS;
}

void vt_update_lamps(Vt1xx *vt)
{
    uint32_t lamps = vt->state == VT_FAILED || vt->state == VT_SELF_TEST ? FAULT_LAMP : READY_LAMP;

    if (sp_lapb_is_flowing(&vt->sides[VT_MAIN].link) || vt->loop_good)
        lamps |= MAIN_LAMP;
    if (sp_lapb_is_flowing(&vt->sides[VT_ROUTE].link))
        lamps |= ROUTE_LAMP;
    sp_part_set_leds(&vt->part, lamps);
}

static void wire_side(Vt1xx *vt, uint32_t name)
{
    const int32_t *controls = vt->part.controls + CONTROLS_PER_SIDE * name;
    const uint32_t rate = sp_composite_rates[controls[VT_MAIN_SPEED]];
    const uint32_t driver = (uint32_t)controls[VT_MAIN_LEVELS];
    const SpLevels levels = driver == SP_DRIVER_EIA ? SP_LEVELS_EIA : SP_LEVELS_RS422;
    const bool deaf = name == VT_MAIN && vt->part.faults[VT_FAULT_RECEIVER] != 0;
    SpPort *socket = &vt->part.ports[name];
    SpComposite *port = &vt->sides[name].port;

    sp_output_attach(&port->data_out[!driver], NULL, 0);
    sp_output_attach(&port->clock_out[!driver], NULL, 0);
    sp_output_attach(&port->data_out[driver], socket, SP_EIA_TXD);
    sp_output_attach(&port->clock_out[driver], socket, SP_EIA_EXT_CLOCK);
    sp_output_set_disabled(&port->data_out[driver],
                           name == VT_MAIN && vt->part.faults[VT_FAULT_DRIVER] != 0);
    sp_composite_listen(&port->rx.input, deaf ? NULL : socket, SP_EIA_RXD, levels);
    sp_composite_listen(&port->tx_clock, socket, SP_EIA_TX_CLOCK, levels);
    sp_composite_listen(&port->rx_clock, socket, SP_EIA_RX_CLOCK, levels);
    sp_composite_set_clock(port, SP_BIT_TIME(rate), controls[VT_MAIN_CLOCK] != 0);
    sp_lapb_set_rate(&vt->sides[name].link, rate);
}

static void wire_terminal_port(Vt1xx *vt, uint32_t number)
{
    VtPort *port = &vt->ports[number];
    SpPort *socket =
        number < vt_port_count(vt) ? sp_part_port(&vt->part, TERMINAL_PORTS, number) : NULL;
    SpPort *data = vt->part.faults[VT_FAULT_UART] >> number & 1 ? NULL : socket;

    sp_output_attach(&port->tx.output, data, SP_EIA_TXD);
    sp_input_attach(&port->rx.input, data, SP_EIA_RXD);
    sp_output_attach(&port->rts, socket, SP_EIA_RTS);
    sp_output_attach(&port->dtr, socket, SP_EIA_DTR);
    sp_input_attach(&port->terminal_ready, socket, SP_EIA_DSR);
    vt_port_update(port);
}

static void rewire(SpPart *part)
{
    for (uint32_t side = 0; side < VT_SIDES; side++)
        wire_side((Vt1xx *)part, side);
    for (uint32_t number = 0; number < SP_MUX_PORTS; number++)
        wire_terminal_port((Vt1xx *)part, number);
}

static void control_changed(SpPart *part, uint32_t control)
{
    Vt1xx *vt = (Vt1xx *)part;

    if (control == VT_LOOP_TEST && part->powered)
        vt_restart(vt);
    else if (control == VT_STATUS && !part->controls[VT_STATUS] && (part->leds & READY_LAMP))
        vt_show_status(vt);
    else
        rewire(part);
}

static void port_changed(SpPart *part, SpPort *port)
{
    if (port->spec->connector == &expansion_connector)
        rewire(part);
}

static void power_on(SpPart *part)
{
    vt_restart((Vt1xx *)part);
    rewire(part);
}

static void power_off(SpPart *part)
{
    vt_network_stop((Vt1xx *)part);
}

static void init(SpPart *part)
{
    vt_network_init((Vt1xx *)part);
    vt_ports_init((Vt1xx *)part);
    rewire(part);
}

static void finalize(SpPart *part)
{
    Vt1xx *vt = (Vt1xx *)part;

    for (uint32_t side = 0; side < VT_SIDES; side++)
        sp_composite_clear(&vt->sides[side].port);
    g_string_free(vt->report, true);
}

static void add_ports(SpFacts *facts, const char *key, uint32_t ports)
{
    g_autoptr(GString) list = g_string_new(NULL);

    for (uint32_t number = 0; number < SP_MUX_PORTS; number++) {
        if (ports >> number & 1)
            g_string_append_printf(list, "%s%u", list->len > 0 ? " " : "", number);
    }
    sp_facts_add_or_none(facts, key, list->str);
}

static void describe(const SpPart *part, SpFacts *facts)
{
    static const char *const keys[VT_SIDES] = {N_("main"), N_("route")};
    const uint32_t count = vt_port_count((const Vt1xx *)part);

    sp_facts_add(facts, N_("ports"), "%u", count);
    add_ports(facts, N_("active"), (uint32_t)part->controls[VT_ACTIVE] & ((1U << count) - 1));
    add_ports(facts, N_("DTR flow control"), (uint32_t)part->controls[VT_DTR_FLOW]);
    for (uint32_t side = 0; side < VT_SIDES; side++) {
        const int32_t *controls = part->controls + CONTROLS_PER_SIDE * side;

        sp_facts_add_phrase(facts, keys[side],
                            controls[VT_MAIN_CLOCK] ? N_("%u external %s") : N_("%u internal %s"),
                            sp_composite_rates[controls[VT_MAIN_SPEED]],
                            controls[VT_MAIN_LEVELS] ? "RS-422" : "RS-232");
    }
}

static void report(const SpPart *part, SpFacts *facts)
{
    static const char *const states[] = {V_("off"),     V_("self-test"), V_("failed"),
                                         V_("waiting"), V_("running"),   V_("loop test")};
    const Vt1xx *vt = (const Vt1xx *)part;

    sp_facts_add_word(facts, N_("mode"), states[vt->state]);
    sp_facts_add_word(facts, N_("link"), sp_lapb_describe(&vt->sides[VT_MAIN].link));
    sp_facts_add_word(facts, N_("route link"), sp_lapb_describe(&vt->sides[VT_ROUTE].link));
    sp_facts_add(facts, N_("characters lost"), "%u", vt->lost);
    add_ports(facts, N_("local echo"), vt->local_echo);
    for (uint32_t number = 0; number < vt_port_count(vt); number++) {
        g_autofree char *key = g_strdup_printf("port%u", number);

        if (vt->state == VT_RUNNING && vt->ports[number].line != VT_UNMAPPED)
            sp_facts_add(facts, key, "DZ%u", vt->ports[number].line);
        else
            sp_facts_add_word(facts, key, V_("none"));
    }
}

static char *caption(const SpPart *part)
{
    switch (((const Vt1xx *)part)->state) {
    case VT_OFF:
        return g_strdup(_("Dark: the unit has no power"));
    case VT_SELF_TEST:
        return g_strdup(_("Self-test running"));
    case VT_FAILED:
        return g_strdup(_("Self-test failed"));
    case VT_LOOP_TESTING:
        return g_strdup(part->leds & MAIN_LAMP ? _("Loop test: frames are coming back")
                                               : _("Loop test: nothing is coming back"));
    default:
        break;
    }
    if (!(part->leds & MAIN_LAMP))
        return g_strdup(_("Ready, but the main link does not answer"));
    return g_strdup(part->leds & ROUTE_LAMP ? _("Running, with the main and route-through links up")
                                            : _("Running, with the main link up"));
}

static const char *const clocks[] = {V_("internal"), V_("external"), NULL};
static const char *const levels[] = {"rs232", "rs422", NULL};

static const SpControl controls[] = {
    [VT_ACTIVE] =
        {"active-",
         N_("Whether the port asks for a DZ line. Read at power-up and on a network reset."),
         SP_CONTROL_SWITCH, 0, SP_MUX_PORTS, UINT8_MAX},
    [VT_DTR_FLOW] =
        {"dtr-flow-",
         N_("On, the terminal holds output with DTR. Off, it does so with XON and XOFF."),
         SP_CONTROL_SWITCH, 0, SP_MUX_PORTS},
    [VT_MAIN_CLOCK] = {"main-clock", N_("Where the main port takes its timing from"),
                       SP_CONTROL_CHOICE, .initial = 1, .choices = clocks},
    [VT_MAIN_SPEED] = {"main-speed", N_("The main link's rate"), SP_CONTROL_CHOICE, .initial = 6,
                       .choices = sp_composite_rate_names},
    [VT_MAIN_LEVELS] = {"main-levels", N_("RS-232, or the RS-422 long line driver"),
                        SP_CONTROL_CHOICE, .choices = levels},
    [VT_ROUTE_CLOCK] = {"route-clock", N_("Where the route-through port takes its timing from"),
                        SP_CONTROL_CHOICE, .choices = clocks},
    [VT_ROUTE_SPEED] = {"route-speed", N_("The route-through link's rate"), SP_CONTROL_CHOICE,
                        .initial = 6, .choices = sp_composite_rate_names},
    [VT_ROUTE_LEVELS] = {"route-levels", N_("RS-232, or the RS-422 long line driver"),
                         SP_CONTROL_CHOICE, .choices = levels},
    [VT_STATUS] = {"status",
                   N_("Switch on and then off to show the network's statistics on port 0"),
                   SP_CONTROL_SWITCH},
    [VT_LOOP_TEST] = {"loop-test",
                      N_("Stops the network and sends test frames out of the main port"),
                      SP_CONTROL_SWITCH},
    {0},
};

static const SpFault faults[] = {
    [VT_FAULT_RAM] = {"ram", N_("A cell of RAM is stuck")},
    [VT_FAULT_UART] = {"uart", N_("This port's UART is dead"), 0, SP_MUX_PORTS},
    [VT_FAULT_DRIVER] = {"main-driver", N_("The main port's data driver is dead")},
    [VT_FAULT_RECEIVER] = {"main-receiver", N_("The main port's data receiver is dead")},
    {0},
};

static const SpLabel lamps[] = {
    {"READY", N_("The self-test has passed")},
    {"MAIN", N_("The main link answers")},
    {"ROUTE", N_("The route-through link answers")},
    {"FAULT", N_("The self-test is running, or has failed")},
    {0},
};

/* clang-format off */
#define COMMON_PORTS                                                                               \
    {"main", N_("The composite link towards the host"), &sp_db25, .role = "sync-dte"},             \
    {"route", N_("The composite link to a second unit"), &sp_db25, .role = "sync-dte"},            \
    {"port", N_("A terminal. Port 0 is the VT100 that houses the unit."), &sp_db25, 0,             \
     SP_MUX_PORTS, .role = "dte"}

#define COMMON_MODEL                                                                               \
    .kind = SP_KIND_UNIT, .own_supply = true, .size = sizeof(Vt1xx), .controls = controls,         \
    .faults = faults, .leds = lamps, .init = init, .finalize = finalize, .power_on = power_on,     \
    .power_off = power_off, .control_changed = control_changed, .damage_changed = rewire,          \
    .port_changed = port_changed, .describe = describe, .report = report, .caption = caption
/* clang-format on */

const SpModel sp_vt1xx_ea_model = {
    .name = "vt1xx-ea",
    .title = "VT1XX-EA",
    .summary = N_("Four-port remote multiplexer for a DZS11-EA network"),
    .ports = (const SpPortSpec[]){COMMON_PORTS,
                                  {"expansion",
                                   N_("Takes a VT1XX-EC, which brings ports 4 to 7 to life"),
                                   &expansion_connector},
                                  {0}},
    COMMON_MODEL,
};

const SpModel sp_vt1xx_eb_model = {
    .name = "vt1xx-eb",
    .title = "VT1XX-EB",
    .summary = N_("Eight-port remote multiplexer for a DZS11-EA network"),
    .ports = (const SpPortSpec[]){COMMON_PORTS, {0}},
    COMMON_MODEL,
};

const SpModel sp_vt1xx_ec_model = {
    .name = "vt1xx-ec",
    .title = "VT1XX-EC",
    .summary = N_("Four more ports, which make a VT1XX-EA into an -EB"),
    .kind = SP_KIND_CONNECTOR,
    .ports =
        (const SpPortSpec[]){{"a", N_("Clips to the control module"), &expansion_connector}, {0}},
};
