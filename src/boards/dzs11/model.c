/* The M7190's switches, jumpers and connector (chapter 2).
 *
 * J1, from Table 1-4:    data out   data in   clock out   transmit clock   receive clock
 *   RS-232 and RS-423       F          J          L             N                R
 *   RS-422, + side          AA         K          PP            CC               HH
 * The H883 grounds pin H. */
#include "boards/dzs11/dzs11.h"
#include "serial/connectors.h"

#define REGISTER_BYTES 8
#define STUCK_ADDRESS_BIT 040
#define FIRST_LEVEL 4

/* How often a bit is lost to reflections on an unterminated pair, and to a bad contact. */
#define UNTERMINATED_NOISE 200
#define CONTACT_NOISE 2000

/* Table 2-2 gives each rate the resistor that makes an edge last about 0.3 of a bit. */
#define EDGE_PS_PER_OHM 280
static const char *const r36_names[] = {V_("out"), "in|22k", "51k",  "120k",
                                        "200k",    "430k",   "820k", NULL};
static const int64_t r36_ohms[] = {1000000000, 22000, 51000, 120000, 200000, 430000, 820000};

static uint32_t address_of(const SpPart *part)
{
    return SP_IO_PAGE_18 | sp_part_read_bank(part, DZ_E101) << 3;
}

static uint32_t vector_of(const SpPart *part)
{
    return sp_part_read_bank(part, DZ_E68) >> 2 << 3;
}

static void wire_bus(Dzs11 *dz)
{
    const SpPart *part = &dz->part;
    const uint32_t stuck = dz_has_fault(dz, DZ_FAULT_ADDRESS) ? STUCK_ADDRESS_BIT : 0;

    dz->bus.rx_interrupt.level = dz->bus.tx_interrupt.level =
        (uint8_t)(FIRST_LEVEL + part->controls[DZ_E67]);
    dz->bus.rx_interrupt.vector = (uint16_t)vector_of(part);
    dz->bus.tx_interrupt.vector = (uint16_t)(vector_of(part) + 4);
    sp_bus_place_device(&dz->bus.device, address_of(part) ^ stuck,
                        dz_has_clock(dz) ? REGISTER_BYTES : 0);
}

/* Each receiver has a jumper that makes it single-ended, and a place for a terminator, which
 * is too heavy a load for an EIA driver. */
static void wire_receivers(Dzs11 *dz)
{
    static const struct {
        SpBergPin eia;
        SpBergPin rs422;
    } pins[] = {{SP_BERG_J, SP_BERG_K}, {SP_BERG_N, SP_BERG_CC}, {SP_BERG_R, SP_BERG_HH}};
    SpComposite *port = &dz->micro.port;
    SpInput *const inputs[] = {&port->rx.input, &port->tx_clock, &port->rx_clock};
    uint32_t noise = dz_has_fault(dz, DZ_FAULT_J1_CONTACT) ? CONTACT_NOISE : 0;

    for (uint32_t i = 0; i < G_N_ELEMENTS(inputs); i++) {
        const bool single_ended = dz->part.controls[DZ_W5 + i] != 0;
        const bool terminated = dz->part.controls[DZ_R30 + i] != 0;
        const bool deaf = (single_ended && terminated) || dz_has_fault(dz, DZ_FAULT_RECEIVER);

        sp_composite_listen(inputs[i], deaf ? NULL : dz->part.ports,
                            single_ended ? pins[i].eia : pins[i].rs422,
                            single_ended ? SP_LEVELS_EIA : SP_LEVELS_RS422);
        if (!single_ended && !terminated && (i == 0 || dz_switched_external(dz)))
            noise = UNTERMINATED_NOISE;
    }
    sp_input_set_noise(&port->rx.input, noise);
}

static void wire_drivers(Dzs11 *dz)
{
    const bool *rail_failed = dz->part.bench->rail_failed;
    SpComposite *port = &dz->micro.port;

    for (uint32_t i = 0; i < SP_N_DRIVERS; i++) {
        const bool unsupplied =
            i == SP_DRIVER_EIA && (rail_failed[SP_RAIL_PLUS] || rail_failed[SP_RAIL_MINUS]);

        sp_output_set_disabled(&port->data_out[i], unsupplied || dz_has_fault(dz, DZ_FAULT_DRIVER));
        sp_output_set_disabled(&port->clock_out[i], unsupplied);
    }
    sp_composite_set_edge_time(port, r36_ohms[dz->part.controls[DZ_R36]] * EDGE_PS_PER_OHM);
}

static void rewire(SpPart *part)
{
    Dzs11 *dz = (Dzs11 *)part;

    wire_bus(dz);
    wire_receivers(dz);
    wire_drivers(dz);
    if (!part->powered)
        return;
    dz_micro_damage_changed(dz);
    if (!dz_has_clock(dz)) {
        dz_interface_reset(dz);
        sp_part_set_leds(part, 0);
    } else if (dz->program == NULL && !(dz->bus.csr & DZ_CSR_CLR)) {
        dz_boot(dz);
    }
}

static void control_changed(SpPart *part, uint32_t control)
{
    Dzs11 *dz = (Dzs11 *)part;

    if (control != DZ_S1)
        rewire(part);
    else if (dz->program != NULL && dz->program->switch_moved != NULL)
        dz->program->switch_moved(dz);
}

static void power_on(SpPart *part)
{
    Dzs11 *dz = (Dzs11 *)part;

    sp_output_set_level(&dz->micro.ground, SP_SPACE);
    dz->bus.rbuf = 0;
    dz_set_rate(dz, 0, false);
    dz_interface_reset(dz);
}

static void power_off(SpPart *part)
{
    Dzs11 *dz = (Dzs11 *)part;

    dz_stop(dz);
    dz->bus.csr = 0;
    dz_interface_update(dz);
}

static void init(SpPart *part)
{
    Dzs11 *dz = (Dzs11 *)part;
    SpComposite *port = &dz->micro.port;

    dz_interface_init(dz);
    dz_micro_init(dz);
    dz_firmware_init(dz);
    sp_output_attach(&port->data_out[SP_DRIVER_EIA], part->ports, SP_BERG_F);
    sp_output_attach(&port->clock_out[SP_DRIVER_EIA], part->ports, SP_BERG_L);
    sp_output_attach(&port->data_out[SP_DRIVER_RS422], part->ports, SP_BERG_AA);
    sp_output_attach(&port->clock_out[SP_DRIVER_RS422], part->ports, SP_BERG_PP);
    sp_output_attach(&dz->micro.ground, part->ports, SP_BERG_B);
    sp_input_attach(&dz->micro.h883_flag, part->ports, SP_BERG_H);
    rewire(part);
}

static void finalize(SpPart *part)
{
    Dzs11 *dz = (Dzs11 *)part;

    sp_bus_remove_device(&dz->bus.device);
    sp_composite_clear(&dz->micro.port);
}

static const char *describe_interface(const SpPart *part)
{
    int32_t jumpers = 0;
    int32_t terminators = 0;

    for (uint32_t i = 0; i < 3; i++) {
        jumpers += part->controls[DZ_W5 + i];
        terminators += part->controls[DZ_R30 + i];
    }
    if (jumpers == 3 && terminators == 0)
        return "RS-232";
    return jumpers == 0 && terminators == 3 ? "RS-422" : V_("mixed");
}

static void describe(const SpPart *part, SpFacts *facts)
{
    const Dzs11 *dz = (const Dzs11 *)part;
    const uint32_t level = FIRST_LEVEL + (uint32_t)part->controls[DZ_E67];

    sp_facts_add(facts, N_("address"), "%06o", address_of(part));
    sp_facts_add(facts, N_("vector"), "%o", vector_of(part));
    if (level <= 7)
        sp_facts_add(facts, N_("priority"), "BR%u", level);
    else
        sp_facts_add_word(facts, N_("priority"), V_("none"));
    sp_facts_add(facts, N_("speed"), "%u", dz_switched_rate(dz));
    sp_facts_add_word(facts, N_("clock"),
                      dz_switched_external(dz) ? V_("external") : V_("internal"));
    sp_facts_add_word(facts, N_("interface"), describe_interface(part));
    if (dz_switched_test(dz) != 0)
        sp_facts_add(facts, N_("test"), "%u", dz_switched_test(dz));
    else
        sp_facts_add_word(facts, N_("test"), V_("all"));
}

static void report(const SpPart *part, SpFacts *facts)
{
    const Dzs11 *dz = (const Dzs11 *)part;
    const DzNetwork *net = &dz->network;

    sp_facts_add_word(facts, N_("mode"), dz->program != NULL ? dz->program->name : V_("stopped"));
    sp_facts_add(facts, N_("passes"), "%u", dz->offline.passes);
    sp_facts_add_word(facts, N_("link"), sp_lapb_describe(&net->link));
    sp_facts_add(facts, N_("receive errors"), "%u", net->link.counters.receive_errors);
    sp_facts_add(facts, N_("transmit errors"), "%u", net->link.counters.transmit_errors);
    sp_facts_add(facts, N_("characters lost"), "%u", net->lost);
    for (uint32_t number = 0; number < DZ_LINES; number++) {
        const DzLine *line = &net->lines[number];
        g_autofree char *key = g_strdup_printf("DZ%u", number);

        if (line->remote == DZ_UNMAPPED)
            sp_facts_add_word(facts, key, V_("none"));
        else
            sp_facts_add_phrase(facts, key,
                                line->remote == 0 ? N_("primary port %u") : N_("secondary port %u"),
                                line->port);
    }
}

/* clang-format off */
#define JUMPER(label, text, fitted) {label, text, SP_CONTROL_JUMPER, .initial = (fitted), .inner = true}
#define PACK(label, text, size, on) {label, text, SP_CONTROL_SWITCH, 1, (size), (on), .inner = true}
#define LPR(line) {"LPR" #line, N_("The parameters that the firmware holds for this line"), 16, lpr_fields}
/* clang-format on */

static const SpControl controls[] = {
    [DZ_S1] = {"S1", N_("RUN for the network, TEST for the off-line microdiagnostic"),
               SP_CONTROL_CHOICE, .choices = (const char *const[]){V_("run"), V_("test"), NULL}},
    [DZ_E101] = PACK("E101-", N_("UNIBUS address. Switches 1 to 10 are bits 12 to 3, and ON is 1."),
                     10, 1 << 6),
    [DZ_E68] = PACK(
        "E68-",
        N_("Interrupt vector. Switches 1 to 6 are bits 8 to 3, and ON is 1. 7 and 8 are unused."),
        8, 3 << 1),
    [DZ_E59] =
        PACK("E59-",
             N_("1 ON loops the test that 2 to 4 choose (the manual disagrees with itself here). "
                "5 ON takes the clock from the modem. 6 to 8 set the link's rate. In 2 to 4 and 6 "
                "to 8, OFF is 1."),
             8, 1 << 7),
    [DZ_E67] = {"E67", N_("Priority plug"), SP_CONTROL_CHOICE, .initial = 1,
                .choices = (const char *const[]){"br4", "br5", "br6", "br7", V_("out"), NULL},
                .inner = true},
    [DZ_W1] = JUMPER("W1", N_("In for 2K ROMs in E5 and E4"), 1),
    [DZ_W2] = JUMPER("W2", N_("In for 2K ROMs in E3 and E2"), 1),
    [DZ_W3] = JUMPER("W3", N_("In only for 4K ROMs in E5 and E4"), 0),
    [DZ_W4] = JUMPER("W4", N_("In only for 4K ROMs in E3 and E2"), 0),
    [DZ_W5] = JUMPER("W5", N_("Data receiver: in for RS-232, out for RS-422"), 1),
    [DZ_W6] = JUMPER("W6", N_("Transmit clock receiver: in for RS-232, out for RS-422"), 1),
    [DZ_W7] = JUMPER("W7", N_("Receive clock receiver: in for RS-232, out for RS-422"), 1),
    [DZ_W8] = JUMPER("W8", N_("Oscillator enable. Always in, except for factory testing."), 1),
    [DZ_R30] = JUMPER("R30", N_("Data terminator: in only for RS-422"), 0),
    [DZ_R32] = JUMPER("R32", N_("Transmit clock terminator: in only for RS-422"), 0),
    [DZ_R34] = JUMPER("R34", N_("Receive clock terminator: in only for RS-422"), 0),
    [DZ_R36] = {"R36", N_("Wave-shaping resistor for RS-232. In is 22k, which suits every rate."),
                SP_CONTROL_CHOICE, .initial = 1, .choices = r36_names, .inner = true},
    {0},
};

static const SpFault faults[] = {
    [DZ_FAULT_ROM] = {"rom", N_("A bit has faded in this ROM"), 1, DZ_ROMS},
    [DZ_FAULT_RAM] = {"ram", N_("A cell is stuck in this 1K block of RAM"), 0, DZ_RAM_BLOCKS},
    [DZ_FAULT_CLOCK_SLOW] = {"clock-slow", N_("The real-time clock counts too far")},
    [DZ_FAULT_CLOCK_FAST] = {"clock-fast", N_("The real-time clock counts short")},
    [DZ_FAULT_8237] = {"8237", N_("The DMA controller is dead")},
    [DZ_FAULT_8273] = {"8273", N_("The HDLC controller is dead")},
    [DZ_FAULT_CRC_CHECKER] = {"crc-checker",
                              N_("The HDLC controller miscalculates the CRC of what it receives")},
    [DZ_FAULT_TX_REQUEST] = {"tx-request", N_("The transmitter's DMA request line is open")},
    [DZ_FAULT_DMA_DATA] = {"dma-data", N_("A data line from the HDLC controller is stuck low")},
    [DZ_FAULT_BAUD_CLOCK] = {"baud-clock",
                             N_("Clock A, the link's baud rate generator, has stopped")},
    [DZ_FAULT_RX_INTERRUPT] = {"rx-interrupt",
                               N_("The HDLC controller's receive interrupt line is open")},
    [DZ_FAULT_DMA_COUNT] = {"dma-count",
                            N_("The DMA controller's word count has lost its high byte")},
    [DZ_FAULT_DMA_HIGH] = {"dma-high", N_("DMA cannot write the top of high RAM")},
    [DZ_FAULT_DMA_LOW] = {"dma-low", N_("DMA cannot write the top of low RAM")},
    [DZ_FAULT_OSCILLATOR] = {"oscillator", N_("The crystal oscillator has stopped")},
    [DZ_FAULT_DRIVER] = {"line-driver", N_("The data driver of J1 is dead")},
    [DZ_FAULT_RECEIVER] = {"line-receiver", N_("The receivers of J1 are dead")},
    [DZ_FAULT_J1_CONTACT] = {"j1-contact", N_("The data-in pin of J1 makes intermittent contact")},
    [DZ_FAULT_SILO_BIT] = {"silo-bit", N_("A data bit of the receive silo is stuck high")},
    [DZ_FAULT_SCANNER] = {"scanner", N_("The transmit scanner's counter is dead")},
    [DZ_FAULT_INTERRUPT] = {"interrupt", N_("The interrupt logic never makes a request")},
    [DZ_FAULT_ADDRESS] = {"address-decoder", N_("The address comparator gets bit 5 wrong")},
    {0},
};

static const SpField lpr_fields[] = {
    {"RX ON", 12, 1},    {"FREQ", 8, 4},      {"ODD PAR", 7, 1}, {"PAR ENAB", 6, 1},
    {"STOP CODE", 5, 1}, {"CHAR LGTH", 3, 2}, {"LINE", 0, 3},    {0}};

static const SpRegister registers[] = {
    {"CSR", N_("Control and status"), 16,
     (const SpField[]){{"TRDY", 15, 1},
                       {"TIE", 14, 1},
                       {"SA", 13, 1},
                       {"SAE", 12, 1},
                       {"TLINE", 8, 3},
                       {"RDONE", 7, 1},
                       {"RIE", 6, 1},
                       {"MSE", 5, 1},
                       {"CLR", 4, 1},
                       {"MAINT", 3, 1},
                       {0}},
     DZ_CSR, SP_ACCESS_BOTH},
    {"RBUF", N_("The word at the bottom of the receive silo"), 16,
     (const SpField[]){{"DATA VALID", 15, 1},
                       {"OVRN", 14, 1},
                       {"FRAM ERR", 13, 1},
                       {"PAR ERR", 12, 1},
                       {"RX LINE", 8, 3},
                       {"DATA", 0, 8},
                       {0}},
     DZ_RBUF, SP_ACCESS_READ},
    {"TCR", N_("Transmit control"), 16, (const SpField[]){{"DTR", 8, 8}, {"LINE ENAB", 0, 8}, {0}},
     DZ_TCR, SP_ACCESS_BOTH},
    {"MSR", N_("Modem status"), 16, (const SpField[]){{"CO", 8, 8}, {"RI", 0, 8}, {0}}, DZ_MSR,
     SP_ACCESS_READ},
    {"LPR", N_("Line parameters, as last written"), 16, lpr_fields, DZ_LPR, SP_ACCESS_WRITE},
    {"TDR", N_("Transmit data and breaks, as last written"), 16,
     (const SpField[]){{"BRK", 8, 8}, {"TBUF", 0, 8}, {0}}, DZ_TDR, SP_ACCESS_WRITE},
    LPR(0),
    LPR(1),
    LPR(2),
    LPR(3),
    LPR(4),
    LPR(5),
    LPR(6),
    LPR(7),
    {0},
};

static const SpLabel leds[] = {
    {"1", N_("Receive errors or error code, bit 0")},
    {"2", N_("Receive errors or error code, bit 1")},
    {"3", N_("Receive errors or error code, bit 2")},
    {"4", N_("Transmit errors or test number, bit 0")},
    {"5", N_("Transmit errors or test number, bit 1")},
    {"6", N_("Transmit errors or test number, bit 2")},
    {"7", N_("Heartbeat or kind of test")},
    {"8", N_("Heartbeat or kind of test")},
    {0},
};

const SpModel sp_dzs11_model = {
    .name = "dzs11-ea",
    .title = "DZS11-EA",
    .summary = N_("Eight-line statistical multiplexer for the UNIBUS (M7190)"),
    .kind = SP_KIND_BOARD,
    .bus = "unibus",
    .size = sizeof(Dzs11),
    .controls = controls,
    .ports = (const SpPortSpec[]){{.name = "J1",
                                   .help = N_("The composite port"),
                                   .connector = &sp_berg40,
                                   .lead = "bc05c-25"},
                                  {0}},
    .faults = faults,
    .leds = leds,
    .registers = registers,
    .init = init,
    .finalize = finalize,
    .power_on = power_on,
    .power_off = power_off,
    .control_changed = control_changed,
    .damage_changed = rewire,
    .describe = describe,
    .report = report,
    .caption = dz_caption,
    .peek = dz_peek,
};
