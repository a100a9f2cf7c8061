/* What the files of the VT100 share. */
#pragma once

#include "gear/vt100/screen.h"
#include "gear/vt100/vt100.h"
#include "serial/uart.h"

#define VT_BEL 007
#define VT_SUB 032
#define VT_ESC 033

#define VT_SILO_SIZE 64
#define VT_MAX_PARAMETERS 16

/* clang-format off */
typedef enum {
    VT_SPEED, VT_BITS, VT_PARITY, VT_XON_XOFF, VT_DTR, VT_GROUP_5, VT_RX_SPEED, VT_MODE, VT_COLUMNS,
    VT_TABS, VT_SCROLL, VT_SCREEN, VT_CURSOR, VT_MARGIN_BELL, VT_EMULATION, VT_CHARACTER_SET,
    VT_WRAP, VT_NEW_LINE, VT_ANSWERBACK, VT_BACKSPACE_KEY, VT_KEY_GAP, VT_N_CONTROLS,
} SpVt100Control;
/* clang-format on */

typedef enum { VT_SET_US, VT_SET_UK, VT_SET_GRAPHICS } SpVt100Set;

/* What DECSC saves, beside the cursor's place. */
typedef struct {
    uint8_t rendition;
    SpVt100Set sets[2];
    uint8_t shift; /* Which of the two sets is in use. */
    bool origin;
} SpVt100Pen;

/* Set-Up gives these their first values, and the host may then change them. */
typedef struct {
    bool vt52;
    bool vt52_graphics;
    bool new_line;
    bool wrap;
    bool smooth;
    bool cursor_keys;
    bool keypad;
    bool unsolicited; /* The host wants a report whenever Set-Up changes. */
    uint8_t lights;   /* L1 is bit 0. */
    bool tabs[SP_SCREEN_WIDE];
    SpVt100Pen pen;
    SpVt100Pen saved_pen;
    int32_t saved_row;
    int32_t saved_column;
} SpVt100Modes;

typedef struct {
    enum { VT_TEXT, VT_ESCAPE, VT_SEQUENCE, VT_VT52_ROW, VT_VT52_COLUMN } state;
    uint8_t marker; /* The intermediate or private character. */
    bool spoiled;   /* The sequence is none of a VT100's, and is read only to find its end. */
    int32_t parameters[VT_MAX_PARAMETERS];
    uint32_t last;
} SpVt100Decoder;

typedef struct {
    GByteArray *bytes;
    uint32_t next;
} SpVt100Queue;

typedef struct {
    SpPart part;
    SpUartTx tx;
    SpUartRx rx;
    SpOutput rts;
    SpOutput dtr;
    SpTimer break_timer;
    SpTimer scroll_timer;
    SpTimer gap_timer;

    SpVt100Queue keys;
    SpVt100Queue replies;
    uint64_t keys_lost;
    bool held;    /* By the host's XOFF. */
    bool holding; /* The host is to be, or has been, sent XOFF. */
    uint8_t flow; /* An XON or XOFF that waits for the transmitter, or 0. */
    bool no_scroll;
    bool hanging_up; /* During a long break. */
    bool look_sent;
    uint8_t silo[VT_SILO_SIZE];
    uint32_t silo_count;

    SpVt100Modes modes;
    SpVt100Decoder decoder;
    SpScreen screen;
} SpVt100;

/* vt100.c */
void sp_vt100_type(SpPart *part, const uint8_t *keys, size_t length);
void sp_vt100_reply(SpVt100 *vt, const char *text);
void sp_vt100_toggle_no_scroll(SpVt100 *vt);
void sp_vt100_long_break(SpVt100 *vt);
void sp_vt100_cancel_keys(SpVt100 *vt);
void sp_vt100_restart(SpVt100 *vt);

/* decoder.c: takes any 7-bit character. */
void sp_vt100_decode(SpVt100 *vt, uint8_t character);

/* setup.c */
extern const SpControl sp_vt100_controls[];
bool sp_vt100_check(const SpPart *part, uint32_t control, int32_t value, const char *text,
                    GError **error);
SpFormat sp_vt100_format(const SpVt100 *vt, bool receiving);
void sp_vt100_recall(SpVt100 *vt, SpVt100Control control); /* From Set-Up into the modes. */
void sp_vt100_reset_modes(SpVt100 *vt);
void sp_vt100_report_parameters(SpVt100 *vt);
