/* The test connector and the long-line cable that fit J1. */
#include "gear/cable.h"
#include "serial/connectors.h"

enum { A, B };

const SpModel sp_h883_model = {
    .name = "h883",
    .title = "H883",
    .summary = N_("Turnaround connector for J1 of a DZS11-EA"),
    .kind = SP_KIND_CONNECTOR,
    .ports = SP_SOCKET(&sp_berg40),
    .links =
        (const SpLink[]){
            {A, SP_BERG_H, A, SP_BERG_B},
            {A, SP_BERG_F, A, SP_BERG_J},
            {A, SP_BERG_L, A, SP_BERG_N},
            {A, SP_BERG_L, A, SP_BERG_R},
            {A, SP_BERG_AA, A, SP_BERG_K},
            {A, SP_BERG_PP, A, SP_BERG_CC},
            {A, SP_BERG_PP, A, SP_BERG_HH},
            {0},
        },
    SP_PASSIVE(40),
};

/* One conductor stands for each twisted pair. The cable includes the customer's long line. */
const SpModel sp_bc05z_model = {
    .name = "bc05z-25",
    .title = "BC05Z-25",
    .summary = N_("RS-422 long line, from J1 of a DZS11-EA to a VT1XX"),
    .kind = SP_KIND_CABLE,
    .ports =
        (const SpPortSpec[]){
            {.name = "a", .help = N_("The board's end"), .connector = &sp_berg40},
            {.name = "b", .help = N_("The remote multiplexer's end"), .connector = &sp_db25},
            {0},
        },
    .links =
        (const SpLink[]){
            {A, SP_BERG_AA, B, SP_EIA_RXD},
            {A, SP_BERG_K, B, SP_EIA_TXD},
            {A, SP_BERG_PP, B, SP_EIA_TX_CLOCK},
            {A, SP_BERG_PP, B, SP_EIA_RX_CLOCK},
            {A, SP_BERG_CC, B, SP_EIA_EXT_CLOCK},
            {A, SP_BERG_HH, B, SP_EIA_EXT_CLOCK},
            {0},
        },
    SP_PASSIVE(40),
};
