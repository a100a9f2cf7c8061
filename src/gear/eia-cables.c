/* DEC's RS-232 cables and turnaround plug, which every system here borrows. */
#include "gear/cable.h"
#include "serial/connectors.h"

enum { A, B };

const SpModel sp_bc05c_model = {
    .name = "bc05c-25",
    .title = "BC05C-25",
    .summary = N_("Modem cable, from a board's Berg header to a DB25 plug"),
    .kind = SP_KIND_CABLE,
    .ports =
        (const SpPortSpec[]){
            {.name = "a", .help = N_("The board's end"), .connector = &sp_berg40},
            {.name = "b",
             .help = N_("The modem's end"),
             .connector = &sp_db25,
             .role = "dte",
             .serves = "dce"},
            {0},
        },
    /* DZS11-EA Option Description, Table 1-4, and DL11 manual, Table 2-9. The strap from E to M
     * feeds a DL11's receiver from its EIA converter. */
    .links =
        (const SpLink[]){
            {A, SP_BERG_F, B, SP_EIA_TXD},
            {A, SP_BERG_J, B, SP_EIA_RXD},
            {A, SP_BERG_V, B, SP_EIA_RTS},
            {A, SP_BERG_T, B, SP_EIA_CTS},
            {A, SP_BERG_Z, B, SP_EIA_DSR},
            {A, SP_BERG_BB, B, SP_EIA_DCD},
            {A, SP_BERG_FF, B, SP_EIA_SEC_TXD_202},
            {A, SP_BERG_JJ, B, SP_EIA_SEC_RXD_202},
            {A, SP_BERG_N, B, SP_EIA_TX_CLOCK},
            {A, SP_BERG_R, B, SP_EIA_RX_CLOCK},
            {A, SP_BERG_DD, B, SP_EIA_DTR},
            {A, SP_BERG_X, B, SP_EIA_RING},
            {A, SP_BERG_L, B, SP_EIA_EXT_CLOCK},
            {A, SP_BERG_C, B, SP_EIA_BUSY},
            {A, SP_BERG_E, A, SP_BERG_M},
            {0},
        },
    SP_PASSIVE(40),
};

const SpModel sp_bc05d_model = {
    .name = "bc05d-25",
    .title = "BC05D-25",
    .summary = N_("Straight cable, from a terminal or computer to a modem"),
    .kind = SP_KIND_CABLE,
    .stock = true,
    .ports =
        (const SpPortSpec[]){
            {.name = "a",
             .help = N_("The terminal's end"),
             .connector = &sp_db25,
             .serves = "dte sync-dte"},
            {.name = "b", .help = N_("The modem's end"), .connector = &sp_db25, .serves = "dce"},
            {0},
        },
    .links =
        (const SpLink[]){
            SP_STRAIGHT(2),  SP_STRAIGHT(3),  SP_STRAIGHT(4),  SP_STRAIGHT(5),
            SP_STRAIGHT(6),  SP_STRAIGHT(8),  SP_STRAIGHT(9),  SP_STRAIGHT(10),
            SP_STRAIGHT(11), SP_STRAIGHT(12), SP_STRAIGHT(13), SP_STRAIGHT(14),
            SP_STRAIGHT(15), SP_STRAIGHT(16), SP_STRAIGHT(17), SP_STRAIGHT(18),
            SP_STRAIGHT(19), SP_STRAIGHT(20), SP_STRAIGHT(21), SP_STRAIGHT(22),
            SP_STRAIGHT(23), SP_STRAIGHT(24), SP_STRAIGHT(25), {0},
        },
    SP_PASSIVE(25),
};

const SpModel sp_null_modem_model = {
    .name = "null-modem",
    .title = N_("Null modem"),
    .summary = N_("Crossed cable, from a line straight to a terminal"),
    .kind = SP_KIND_CABLE,
    .stock = true,
    .ports = SP_TWO_ENDS(&sp_db25, "dte", "dte"),
    /* Each end's RTS is its own CTS and the other's carrier, and its DTR the other's DSR. */
    .links =
        (const SpLink[]){
            SP_CROSSED(SP_EIA_TXD, SP_EIA_RXD),
            SP_CROSSED(SP_EIA_RTS, SP_EIA_DCD),
            SP_CROSSED(SP_EIA_DTR, SP_EIA_DSR),
            {A, SP_EIA_RTS, A, SP_EIA_CTS},
            {B, SP_EIA_RTS, B, SP_EIA_CTS},
            {0},
        },
    SP_PASSIVE(25),
};

const SpModel sp_direct_cable_model = {
    .name = "direct",
    .title = N_("Direct cable"),
    .summary = N_("Crossed cable with clocks, for a synchronous link without modems"),
    .kind = SP_KIND_CABLE,
    .stock = true,
    .ports = SP_TWO_ENDS(&sp_db25, "dte sync-dte", "sync-dte"),
    /* Each end's clock out is the other's transmit and receive clock. */
    .links =
        (const SpLink[]){
            SP_CROSSED(SP_EIA_TXD, SP_EIA_RXD),
            SP_CROSSED(SP_EIA_EXT_CLOCK, SP_EIA_TX_CLOCK),
            SP_CROSSED(SP_EIA_EXT_CLOCK, SP_EIA_RX_CLOCK),
            {0},
        },
    SP_PASSIVE(25),
};

const SpModel sp_h325_model = {
    .name = "h325",
    .title = "H325",
    .summary = N_("Turnaround plug for the DB25 end of a cable"),
    .kind = SP_KIND_CONNECTOR,
    .ports = SP_SOCKET(&sp_db25),
    .links =
        (const SpLink[]){
            {A, SP_EIA_TXD, A, SP_EIA_RXD},
            {A, SP_EIA_RTS, A, SP_EIA_CTS},
            {A, SP_EIA_RTS, A, SP_EIA_DCD},
            {A, SP_EIA_DTR, A, SP_EIA_DSR},
            {A, SP_EIA_DTR, A, SP_EIA_RING},
            {A, SP_EIA_SEC_TXD_202, A, SP_EIA_SEC_RXD_202},
            {A, SP_EIA_EXT_CLOCK, A, SP_EIA_TX_CLOCK},
            {A, SP_EIA_EXT_CLOCK, A, SP_EIA_RX_CLOCK},
            {0},
        },
    SP_PASSIVE(25),
};
