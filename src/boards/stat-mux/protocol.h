/* The frames of the DZ STAT MUX protocol: DZS11-EA Option Description, appendix D. */
#pragma once

#include "serial/uart.h"

#define SP_MUX_PORTS 8
#define SP_MUX_RESET_INTERVAL (10 * SP_SECOND)
#define SP_MUX_MAX_INFO 64 /* Bytes of information in one frame. */
#define SP_MUX_MAX_RUN 16  /* Characters in one sub-field. */

/* The address counts the remote multiplexers that a frame has passed, or has still to pass. */
#define SP_MUX_HOPS 0x7f
#define SP_MUX_MESSAGE 0x80 /* An I frame that holds a control message, not characters. */

/* Table D-1. */
typedef enum {
    SP_MUX_RR = 0x01,
    SP_MUX_RNR = 0x05,
    SP_MUX_RIM_SIM = 0x07, /* RIM towards the host, and SIM away from it. */
    SP_MUX_REJ = 0x09,
    SP_MUX_POLL = 0x10,
    SP_MUX_SABM = 0x2f,
    SP_MUX_UA = 0x63,
    SP_MUX_RSET = 0x8f,
    SP_MUX_LPBK = 0xeb,
} SpMuxControl;

/* D.6: bits 13 to 15 of a message. */
typedef enum {
    SP_MUX_LINE_PARAMETERS = 2, /* Away from the host. */
    SP_MUX_BREAK = 6,
    SP_MUX_TRANSMIT_ENABLE = 2, /* Towards the host. */
    SP_MUX_TRANSMIT_DISABLE = 3,
    SP_MUX_ROUTE_DISABLE = 5,
    SP_MUX_ROUTE_ENABLE = 6,
} SpMuxMessage;

#define SP_MUX_TYPE_SHIFT 13

/* Line parameters, which the LPR, SIM frames and messages all lay out alike (Table 3-5). */
#define SP_LPR_LINE 07
#define SP_LPR_FORMAT 017770
#define SP_LPR_RX_ON 010000
#define SP_LPR_DEFAULT 007030 /* 9600 baud, 8 bits, receiver off. */

/* A frame between its flags, without the check sequence. */
typedef struct {
    uint8_t address;
    uint8_t control;
    uint8_t info[SP_MUX_MAX_INFO];
    uint32_t length; /* Of `info`. */
} SpMuxFrame;

/* A line's buffer of characters. */
typedef struct {
    uint8_t *bytes;
    uint32_t size;
    uint32_t first;
    uint32_t count;
} SpRing;

/* A full ring wraps over its oldest character, and returns false. */
bool sp_ring_put(SpRing *ring, uint8_t character);
uint8_t sp_ring_take(SpRing *ring);

/* Adds a word to the information, low byte first. */
void sp_mux_put_word(SpMuxFrame *frame, uint16_t word);
uint16_t sp_mux_word(const SpMuxFrame *frame, uint32_t index);

void sp_mux_make_message(SpMuxFrame *frame, uint8_t hops, SpMuxMessage type, uint16_t bits);

/* Moves characters from a ring into one sub-field. Returns false if none fitted. The header
 * has the port in bits 0 to 2, the count less one in 3 to 6, and the space flag in 7. */
bool sp_mux_pack(SpMuxFrame *frame, uint32_t port, SpRing *ring);

typedef void (*SpMuxCharacter)(void *data, uint32_t port, uint8_t character);
void sp_mux_unpack(const SpMuxFrame *frame, SpMuxCharacter deliver, void *data);

/* The rate of a speed code in tenths of a baud (Table 3-6), and a line's whole format. */
uint32_t sp_lpr_tenths(uint32_t code);
SpFormat sp_lpr_format(uint16_t parameters);
