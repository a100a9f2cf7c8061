/* The connectors that more than one maker's gear shares. */
#pragma once

#include "core/model.h"

/* The cadence of the ring indicator, which is that of the Bell System's ringing. */
#define SP_RING_ON (2 * SP_SECOND)
#define SP_RING_OFF (4 * SP_SECOND)

extern const SpConnector sp_db25;
extern const SpConnector sp_berg40; /* DEC's 40-pin header, lettered A to VV. */

/* RS-232, named from the terminal's side. */
typedef enum {
    SP_EIA_TXD = 2,
    SP_EIA_RXD = 3,
    SP_EIA_RTS = 4,
    SP_EIA_CTS = 5,
    SP_EIA_DSR = 6,
    SP_EIA_GROUND = 7,
    SP_EIA_DCD = 8,
    SP_EIA_SEC_TXD_202 = 11,
    SP_EIA_SEC_RXD_202 = 12,
    SP_EIA_SEC_TXD = 14,
    SP_EIA_TX_CLOCK = 15,
    SP_EIA_SEC_RXD = 16,
    SP_EIA_RX_CLOCK = 17,
    SP_EIA_DTR = 20,
    SP_EIA_RING = 22,
    SP_EIA_SPEED = 23,
    SP_EIA_EXT_CLOCK = 24,
    SP_EIA_BUSY = 25,
} SpEiaPin;

/* clang-format off */
typedef enum {
    SP_BERG_A = 1, SP_BERG_B, SP_BERG_C, SP_BERG_D, SP_BERG_E, SP_BERG_F, SP_BERG_H, SP_BERG_J,
    SP_BERG_K, SP_BERG_L, SP_BERG_M, SP_BERG_N, SP_BERG_P, SP_BERG_R, SP_BERG_S, SP_BERG_T,
    SP_BERG_U, SP_BERG_V, SP_BERG_W, SP_BERG_X, SP_BERG_Y, SP_BERG_Z, SP_BERG_AA, SP_BERG_BB,
    SP_BERG_CC, SP_BERG_DD, SP_BERG_EE, SP_BERG_FF, SP_BERG_HH, SP_BERG_JJ, SP_BERG_KK, SP_BERG_LL,
    SP_BERG_MM, SP_BERG_NN, SP_BERG_PP, SP_BERG_RR, SP_BERG_SS, SP_BERG_TT, SP_BERG_UU, SP_BERG_VV,
} SpBergPin;
/* clang-format on */
