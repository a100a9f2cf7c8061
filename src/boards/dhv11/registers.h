/* The registers of the DHV11 and the DHQ11, by the names in the DHQ11 User Guide, 3.2. */
#pragma once

#include "serial/uart.h"

#define SP_DHV_LINES 8
#define SP_DHV_ALL_LINES 0377
#define SP_DHV_FIFO_SIZE 256
#define SP_DHV_TX_FIFO_SIZE 64 /* DHU11 mode. */
#define SP_DHV_CODES 8         /* What a reset leaves in the FIFO. */

/* Offsets. All but CSR and RBUF are indexed by the line number in the CSR. */
typedef enum {
    SP_DHV_CSR = 0,
    SP_DHV_RBUF = 2, /* Written, it is TXCHAR, or RXTIMER in DHU11 mode. */
    SP_DHV_LPR = 4,
    SP_DHV_STAT = 6, /* In DHU11 mode its low byte is FIFOSIZE, and written it is FIFODATA. */
    SP_DHV_LNCTRL = 010,
    SP_DHV_TBUFFAD1 = 012,
    SP_DHV_TBUFFAD2 = 014,
    SP_DHV_TBUFFCT = 016,
    SP_DHV_LENGTH = 020,
    SP_DHV_TXCHAR = SP_DHV_RBUF,
    SP_DHV_RXTIMER = SP_DHV_RBUF,
    SP_DHV_FIFODATA = SP_DHV_STAT,
} SpDhvRegister;

enum {
    SP_DHV_CSR_LINE = 017,
    SP_DHV_CSR_SKIP = 020,
    SP_DHV_CSR_MASTER_RESET = 040,
    SP_DHV_CSR_RXIE = 0100,
    SP_DHV_CSR_RX_DATA_AVAIL = 0200,
    SP_DHV_CSR_TX_DMA_ERROR = 010000,
    SP_DHV_CSR_DIAG_FAIL = 020000,
    SP_DHV_CSR_TXIE = 040000,
    SP_DHV_CSR_TX_ACTION = 0100000,

    SP_DHV_RBUF_PARITY_ERR = 010000,
    SP_DHV_RBUF_FRAME_ERR = 020000,
    SP_DHV_RBUF_OVERRUN_ERR = 040000,
    SP_DHV_RBUF_REPORT =
        070000, /* A diagnostic code if bit 0 is set, and otherwise modem status. */
    SP_DHV_DATA_VALID = 0100000, /* In RBUF and TXCHAR. */

    SP_DHV_LPR_DISAB_XRPT = 1,
    SP_DHV_LPR_DIAG = 6,
    SP_DHV_LPR_DIAG_REPORT = 2,
    SP_DHV_LPR_PARITY_ENAB = 040,
    SP_DHV_LPR_EVEN_PARITY = 0100,
    SP_DHV_LPR_STOP_CODE = 0200,
    SP_DHV_LPR_DEFAULT = 0156430, /* 9600 baud, eight bits, no parity, one stop bit. */

    SP_DHV_STAT_DHUID = 0400,
    SP_DHV_STAT_CTS = 04000,
    SP_DHV_STAT_DCD = 010000,
    SP_DHV_STAT_RI = 020000,
    SP_DHV_STAT_DSR = 0100000,

    SP_DHV_LNCTRL_TX_ABORT = 1,
    SP_DHV_LNCTRL_IAUTO = 2,
    SP_DHV_LNCTRL_RX_ENA = 4,
    SP_DHV_LNCTRL_BREAK = 010,
    SP_DHV_LNCTRL_OAUTO = 020,
    SP_DHV_LNCTRL_FORCE_XOFF = 040,
    SP_DHV_LNCTRL_MAINT = 0300,
    SP_DHV_MAINT_ECHO = 0100,
    SP_DHV_MAINT_LOCAL = 0200,
    SP_DHV_MAINT_REMOTE = 0300,
    SP_DHV_LNCTRL_LINK_TYPE = 0400,
    SP_DHV_LNCTRL_DTR = 01000,
    SP_DHV_LNCTRL_RTS = 010000,

    SP_DHV_TBUFFAD2_ADDRESS = 077,
    SP_DHV_TBUFFAD2_DMA_START = 0200,
    SP_DHV_TBUFFAD2_TX_ENA = 0100000,
};

/* Diagnostic codes that both boards give. A code below 200 is a version. */
enum {
    SP_DHV_CODE_NULL = 0201,
    SP_DHV_CODE_SKIPPED = 0203,
    SP_DHV_CODE_RUNNING = 0305,
    SP_DHV_CODE_DEFECTIVE = 0307,
};

/* Written during a reset, the first skips the self-test. The second, in TBUFFCT, makes it fail. */
#define SP_DHV_SKIP_PATTERN 052525
#define SP_DHV_FAIL_PATTERN 0146314

/* The line number in the CSR's TX.LINE, or in RBUF. */
static inline uint32_t sp_dhv_line_of(uint16_t word)
{
    return word >> 8 & 017;
}

/* The DHV11's DUARTs make the rates of one group at a time, for both of their lines. */
typedef enum { SP_DHV_GROUP_A, SP_DHV_GROUP_B, SP_DHV_GROUP_EITHER } SpDhvGroup;

typedef struct {
    SpDhvGroup group;
    uint32_t tenths;       /* Of a baud. */
    uint32_t other_tenths; /* What the same setting of the DUART gives in the other group. */
} SpDhvRate;

#define SP_DHV_RATES 16

/* By speed code. */
extern const SpDhvRate sp_dhv_rates[SP_DHV_RATES];

/* The H3277 joins each line to the one two along on the same ribbon. */
static inline uint32_t sp_dhv_staggered_line(uint32_t line)
{
    return line ^ 2;
}
