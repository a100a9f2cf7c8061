/* The DL11's five variants, and the Q-bus console line that shares their logic. */
#include "boards/dl11/dl11.h"
#include "serial/connectors.h"

/* clang-format off */
#define JUMPER(label, in, text)                                                                    \
    {.name = (label), .help = (text), .type = SP_CONTROL_JUMPER, .initial = (in), .inner = true}

#define NUMBER(label, most, value, text)                                                           \
    {.name = (label), .help = (text), .type = SP_CONTROL_NUMBER, .min = 1, .max = (most),          \
     .initial = (value), .inner = true}

/* `full` is the break and error bits of the C, D and E. `leads_only` straps DTR and RTS on, as on
 * the B and D, and `dataset` gives them to the program, as on the E. */
#define CONTROLS(address, vector, crystal, position, one_stop, full, leads_only, dataset)          \
    (const SpControl[]){                                                                           \
        [DL_ADDRESS] = {"A", N_("Address bit: in for 0, out for 1"), SP_CONTROL_JUMPER,            \
                        .first = 3, .count = 8, .initial = ~(address) >> 3 & 0377, .inner = true}, \
        [DL_VECTOR] = {"V", N_("Vector bit: in for 1, out for 0"), SP_CONTROL_JUMPER,              \
                       .first = 3, .count = 6, .initial = (vector) >> 3, .inner = true},           \
        [DL_NP] = JUMPER("NP", 0, N_("Parity: in for a parity bit, out for none")),                \
        [DL_EPS] = JUMPER("EPS", 0, N_("Parity sense: in for odd, out for even")),                 \
        [DL_2SB] = JUMPER("2SB", one_stop, N_("Stop bits: in for 1 or 1.5, out for 2")),           \
        [DL_NB1] = JUMPER("NB1", 0, N_("Data bits: in takes one from 8")),                         \
        [DL_NB2] = JUMPER("NB2", 0, N_("Data bits: in takes two from 8")),                         \
        [DL_J1] = JUMPER("J1", (leads_only) || (dataset),                                          \
                         N_("Connects the request driver to Request To Send")),                    \
        [DL_J2] = JUMPER("J2", 0, N_("Connects the request driver to Force Busy, instead of J1")), \
        [DL_J3] = JUMPER("J3", dataset, N_("Lets bit 2 of RCSR work the request driver")),         \
        [DL_J4] = JUMPER("J4", leads_only,                                                         \
                         N_("Straps Data Terminal Ready and the request driver on")),              \
        [DL_J5] = JUMPER("J5", full, N_("Enables the BREAK bit")),                                 \
        [DL_J6] = JUMPER("J6", dataset, N_("Lets the dataset interrupt")),                         \
        [DL_J7] = JUMPER("J7", dataset, N_("Lets the program read the dataset bits of RCSR")),     \
        [DL_J8] = JUMPER("J8", full, N_("Lets the program read the error bits of RBUF")),          \
        [DL_J9] = JUMPER("J9", 0, N_("Transmit clock for 1.5 stop bits, with J10 out")),           \
        [DL_J10] = JUMPER("J10", 1, N_("Transmit clock for 1 or 2 stop bits")),                    \
        [DL_J11] = JUMPER("J11", 0, N_("Transmit clock for 1.5 stop bits, with J10 out")),         \
        [DL_N1] = JUMPER("N1", 1,                                                                  \
                         N_("Lets DMA requests go first. Out only on a PDP-11/15 or 11/20 "        \
                            "that has no KH11")),                                                  \
        [DL_CRYSTAL] = NUMBER("crystal", 4, crystal,                                               \
                              N_("Crystal: 1 is 844.8 kHz, 2 is 1.03296 MHz, 3 is 1.152 MHz "      \
                                 "and 4 is 4.608 MHz")),                                           \
        [DL_RX_SPEED] = NUMBER("rx-speed", 10, position,                                           \
                               N_("Receive speed: 1 to 8 divide the crystal, 9 takes a clock "     \
                                  "from the Berg header and 10 from the backplane")),              \
        [DL_TX_SPEED] = NUMBER("tx-speed", 10, position,                                           \
                               N_("Transmit speed: 1 to 8 divide the crystal, 9 takes a clock "    \
                                  "from the Berg header and 10 from the backplane")),              \
        [DL_PRIORITY] = {"priority", N_("Priority plug: the bus request level"),                   \
                         SP_CONTROL_CHOICE, .choices = plugs, .inner = true},                      \
        {0},                                                                                       \
    }

#define LINE_PORT(cable)                                                                           \
    {.name = "line0", .help = N_("The Berg header"), .connector = &sp_berg40, .lead = (cable)}

#define BACKPLANE_PORT                                                                             \
    {.name = "backplane", .help = N_("The slot's pins for external clocks"),                       \
     .connector = &sp_dl11_backplane_pins}

#define M7800                                                                                      \
    .kind = SP_KIND_BOARD, .size = sizeof(SpDl11), .faults = faults, .registers = registers,       \
    .init = sp_dl11_init, .finalize = sp_dl11_finalize, .power_on = sp_dl11_power_on,              \
    .control_changed = sp_dl11_control_changed, .damage_changed = sp_dl11_rewire,                  \
    .describe = sp_dl11_describe, .peek = sp_dl11_peek
/* clang-format on */

static const char *const plugs[] = {"br4", "br5", "br6", "br7", V_("none"), NULL};

static const SpFault faults[] = {
    [DL_FAULT_CRYSTAL_DEAD] = {"crystal-dead", N_("The oscillator has stopped")},
    [DL_FAULT_CLOCK_SLOW] = {"clock-slow", N_("The divider chain misses one count in six")},
    [DL_FAULT_RX_BIT] = {"rx-bit", N_("This data output of the UART is stuck at 1"), 0, 8},
    [DL_FAULT_TX_BIT] = {"tx-bit", N_("This data input of the UART is stuck at 0"), 0, 8},
    [DL_FAULT_DRIVER] = {"line-driver", N_("The driver for transmitted data is dead")},
    [DL_FAULT_RECEIVER] = {"line-receiver", N_("The converter for received data is dead")},
    [DL_FAULT_RECEIVER_NOISY] = {"receiver-noisy",
                                 N_("A cracked joint upsets received data now and then")},
    [DL_FAULT_CONTROL_DRIVER] = {"control-driver",
                                 N_("The drivers for the modem leads or the reader are dead")},
    [DL_FAULT_INTERRUPT] = {"interrupt", N_("The bus request driver is dead")},
    [DL_FAULT_SELECT] = {"select", N_("The address decoder is dead")},
    {0},
};

static const SpRegister registers[] = {
    {"RCSR", N_("Receiver status"), 16,
     (const SpField[]){{"DATASET INT", 15, 1},
                       {"RING", 14, 1},
                       {"CLR TO SEND", 13, 1},
                       {"CAR DET", 12, 1},
                       {"RCVR ACT", 11, 1},
                       {"SEC REC", 10, 1},
                       {"RCVR DONE", 7, 1},
                       {"RCVR INT ENB", 6, 1},
                       {"DATASET INT ENB", 5, 1},
                       {"SEC XMIT", 3, 1},
                       {"REQ TO SEND", 2, 1},
                       {"DTR", 1, 1},
                       {"RDR ENB", 0, 1},
                       {0}},
     DL_RCSR, SP_ACCESS_BOTH},
    {"RBUF", N_("Receiver buffer"), 16,
     (const SpField[]){{"ERROR", 15, 1},
                       {"OR ERR", 14, 1},
                       {"FR ERR", 13, 1},
                       {"P ERR", 12, 1},
                       {"DATA", 0, 8},
                       {0}},
     DL_RBUF, SP_ACCESS_READ},
    {"XCSR", N_("Transmitter status"), 16,
     (const SpField[]){
         {"XMIT RDY", 7, 1}, {"XMIT INT ENB", 6, 1}, {"MAINT", 2, 1}, {"BREAK", 0, 1}, {0}},
     DL_XCSR, SP_ACCESS_BOTH},
    {"XBUF", N_("Transmitter buffer"), 16, (const SpField[]){{"DATA", 0, 8}, {0}}, DL_XBUF,
     SP_ACCESS_WRITE},
    {0},
};

static const SpPortSpec loop_ports[] = {LINE_PORT("7008360"), BACKPLANE_PORT, {0}};
static const SpPortSpec eia_ports[] = {LINE_PORT("bc05c-25"), BACKPLANE_PORT, {0}};
static const SpDl11Variant loop = {.levels = SP_LEVELS_LOOP};
static const SpDl11Variant eia = {.levels = SP_LEVELS_EIA};

const SpModel sp_dl11_a_model = {
    .name = "dl11-a",
    .title = "DL11-A",
    .summary = N_("Single 20 mA line, for a Teletype"),
    .bus = "unibus",
    .variant = &loop,
    .controls = CONTROLS(0776500, 0300, 1, 3, 0, 0, 0, 0),
    .ports = loop_ports,
    M7800,
};

const SpModel sp_dl11_b_model = {
    .name = "dl11-b",
    .title = "DL11-B",
    .summary = N_("Single EIA line, for a local terminal"),
    .bus = "unibus",
    .variant = &eia,
    .controls = CONTROLS(0776500, 0300, 3, 8, 1, 0, 1, 0),
    .ports = eia_ports,
    M7800,
};

const SpModel sp_dl11_c_model = {
    .name = "dl11-c",
    .title = "DL11-C",
    .summary = N_("Single 20 mA line, with break and error bits"),
    .bus = "unibus",
    .variant = &loop,
    .controls = CONTROLS(0775610, 0300, 4, 8, 1, 1, 0, 0),
    .ports = loop_ports,
    M7800,
};

const SpModel sp_dl11_d_model = {
    .name = "dl11-d",
    .title = "DL11-D",
    .summary = N_("Single EIA line, with break and error bits"),
    .bus = "unibus",
    .variant = &eia,
    .controls = CONTROLS(0775610, 0300, 4, 8, 1, 1, 1, 0),
    .ports = eia_ports,
    M7800,
};

const SpModel sp_dl11_e_model = {
    .name = "dl11-e",
    .title = "DL11-E",
    .summary = N_("Single EIA line, with full modem control"),
    .bus = "unibus",
    .variant = &eia,
    .controls = CONTROLS(0775610, 0300, 4, 8, 1, 1, 0, 1),
    .ports = eia_ports,
    M7800,
};

const SpModel sp_dlv11_model = {
    .name = "dlv11",
    .title = "DLV11",
    .summary = N_("Single EIA line for the Q-bus, set up as the console"),
    .bus = "qbus",
    .variant = &(const SpDl11Variant){.levels = SP_LEVELS_EIA, .own_minus_supply = true},
    .controls = CONTROLS(0777560, 060, 4, 8, 1, 1, 1, 0),
    .ports = (const SpPortSpec[]){LINE_PORT("bc05c-25"), {0}},
    M7800,
};
