/* What every outside line has: a UART and a modem's leads on the bench, a file descriptor outside
 * it, and a bounded queue each way between the two.
 *
 * Pins, as on a modem: it sends on 3, CTS 5, DSR 6, carrier 8 and ring 22, and hears 2, RTS 4 and
 * DTR 20. */
#pragma once

#include "serial/connectors.h"
#include "serial/uart.h"

typedef struct SpOutsideLine SpOutsideLine;

typedef enum {
    SP_LEADS_MODEM,    /* A call rings until DTR answers it, and ends when DTR drops. */
    SP_LEADS_STRAPPED, /* Carrier is on while the line is open. */
    SP_LEADS_OWN,      /* The model drives them. */
} SpOutsideLeads;

/* A model's `variant`. The first three are required. */
typedef struct {
    char *(*request)(const SpOutsideLine *line); /* What opening would do, translated. */
    bool (*open)(SpOutsideLine *line, GError **error);
    void (*release)(SpOutsideLine *line); /* The call is over: close its descriptor. */
    void (*close)(SpOutsideLine *line);
    /* These two stand between the descriptor and the queues. Without them bytes pass unchanged.
     * `decode` returns false to end the call. */
    bool (*decode)(SpOutsideLine *line, const uint8_t *bytes, size_t length);
    void (*encode)(SpOutsideLine *line, uint8_t character);
    void (*set_break)(SpOutsideLine *line, bool on);
    void (*leads_changed)(SpOutsideLine *line); /* DTR or RTS. */
    bool (*set_format)(SpOutsideLine *line, GError **error);
    uint32_t read_ahead;
    SpOutsideLeads leads;
    bool half_closes; /* A peer that has ended may still be listening. */
} SpOutsideOps;

typedef void (*SpSayFunc)(const char *text, void *data);

struct SpOutsideLine {
    SpPart part;
    const SpOutsideOps *ops;
    bool from_file;
    bool explained;
    char *allowed; /* The request that the user agreed to. */
    bool open;
    char *problem; /* Why it did not open. It is not tried again until something changes. */
    char *place;   /* Where it can be reached: an address or a path. */
    SpSayFunc say;
    void *say_data;

    int fd;      /* Of the call, or -1. */
    bool ended;  /* The peer has sent all that it will. */
    bool exited; /* It will have, once there is nothing to read. */
    GSource *read_watch;
    GSource *write_watch;
    GArray *inbound; /* Of uint16_t: characters, and breaks in their places. */
    GByteArray *outbound;
    uint64_t characters_in;
    uint64_t characters_out;
    uint64_t characters_lost;

    SpUartTx tx;
    SpUartRx rx;
    SpInput dtr;
    SpInput rts;
    SpOutput cts;
    SpOutput dsr;
    SpOutput carrier;
    SpOutput ring;
    SpTimer break_timer;
    SpTimer linger_timer;
    SpTimer ring_timer;
    SpTimer gap_timer;
    SpTimer dtr_timer;
    bool answered;
    bool dtr_was_on;
    bool bell;
    bool held;    /* By XOFF from the bench. */
    bool holding; /* The bench has been sent XOFF. */
    bool hearing_break;
    bool fenced;
    uint32_t before_fence; /* How much of `outbound` may be written while it is. */
};

/* Every model's controls begin with these. Changing any later one opens the line afresh. */
typedef enum {
    SP_OUTSIDE_SPEED,
    SP_OUTSIDE_BITS,
    SP_OUTSIDE_PARITY,
    SP_OUTSIDE_STOP_BITS,
    SP_OUTSIDE_XON_XOFF,
    SP_OUTSIDE_OWN_CONTROLS,
} SpOutsideControl;

extern const char *const sp_outside_speeds[];
extern const SpPortSpec sp_outside_ports[];

/* clang-format off */
#define SP_OUTSIDE_CHOICE(...)                                                                     \
    .type = SP_CONTROL_CHOICE, .choices = (const char *const[]){__VA_ARGS__, NULL}

#define SP_OUTSIDE_ROWS(xon_xoff)                                                                  \
    {"speed", N_("Baud rate"), SP_CONTROL_CHOICE, .choices = sp_outside_speeds, .initial = 15},    \
    {"bits", N_("Data bits"), SP_CONTROL_NUMBER, .min = 5, .max = 8, .initial = 8},                \
    {"parity", N_("Parity"), SP_OUTSIDE_CHOICE(V_("none"), V_("odd"), V_("even"))},                \
    {"stop-bits", N_("Stop bits"), SP_CONTROL_NUMBER, .min = 1, .max = 2, .initial = 1},           \
    {"xon-xoff", N_("Obeys and sends XON and XOFF, instead of passing them on"),                   \
     SP_CONTROL_SWITCH, .initial = (xon_xoff)}

#define SP_OUTSIDE_LINE                                                                            \
    .kind = SP_KIND_TERMINAL, .own_supply = true, .ports = sp_outside_ports,                       \
    .init = sp_outside_line_init, .finalize = sp_outside_line_finalize,                            \
    .power_on = sp_outside_line_power_on, .power_off = sp_outside_line_close,                      \
    .control_changed = sp_outside_line_control_changed, .report = sp_outside_line_report
/* clang-format on */

void sp_outside_line_init(SpPart *part);
void sp_outside_line_finalize(SpPart *part);
void sp_outside_line_power_on(SpPart *part);
void sp_outside_line_close(SpPart *part);
void sp_outside_line_control_changed(SpPart *part, uint32_t control);
void sp_outside_line_report(const SpPart *part, SpFacts *facts);

/* For outside.c. */
char *sp_outside_line_request(const SpOutsideLine *line);
bool sp_outside_line_open(SpOutsideLine *line, SpSayFunc say, void *data, GError **error);

/* For the models. */
uint32_t sp_outside_line_baud(const SpOutsideLine *line); /* 134 stands for 134.5. */
void sp_outside_line_say(SpOutsideLine *line, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sp_outside_line_begin_call(SpOutsideLine *line, int fd);
void sp_outside_line_end_call(SpOutsideLine *line); /* Drops what has not been delivered. */
void sp_outside_line_read(SpOutsideLine *line);     /* Takes what has arrived, if there is room. */
void sp_outside_line_to_bench(SpOutsideLine *line, const uint8_t *bytes, size_t length);
void sp_outside_line_to_peer(SpOutsideLine *line, const uint8_t *bytes, size_t length);
void sp_outside_line_send_break(SpOutsideLine *line);

/* While the fence is up, what the bench sends waits behind what it had sent already. */
void sp_outside_line_fence(SpOutsideLine *line, bool up);

/* Attaches a source to the thread-default context and keeps it in `slot`, replacing any there. */
void sp_source_start(GSource **slot, GSource *source, GSourceFunc callback, void *data);
void sp_source_stop(GSource **slot);
