#include "boards/gould-8512/firmware.h"

#define ETX 0x03
#define DELETE 0x7f

/* 3.4.2.3: stop the far end with 38 bytes of room left, and start it with 8 bytes still to read. */
#define STOP_AT (SP_GOULD_BUFFER - 38)
#define START_AT 8

/* How long DSR or carrier must stay low to be an equipment check: see sense byte 0. */
#define DROPOUT_TIME (150 * SP_MS)

/* The manual's figure is lost. These are the bytes that Open SIMH's SEL-32 reports. */
#define FIRMWARE_ID 0x62
#define FIRMWARE_REVISION 0x4f

static bool is_half_duplex(const SpGouldLine *line)
{
    return (line->state.parameters[0] & SP_GOULD_HALF_DUPLEX) != 0;
}

static bool is_remote(const SpGouldLine *line)
{
    return (line->state.parameters[0] & SP_GOULD_RING_ENABLED) != 0;
}

static bool hears(const SpGouldLine *line, uint8_t signal)
{
    return (line->ace.modem_status & signal) != 0;
}

static bool asserts(const SpGouldLine *line, uint8_t signal)
{
    return (line->ace.modem_control & signal) != 0;
}

static bool is_reading(const SpGouldLine *line)
{
    return line->state.in.phase == SP_GOULD_READING;
}

static bool is_writing_as(const SpGouldLine *line, uint8_t operation)
{
    return sp_gould_is_writing(&line->state.out) && line->state.out.operation == operation;
}

static bool sends_xoff(uint8_t operation)
{
    return operation == SP_GOULD_READ_FLOW_RTS || operation == SP_GOULD_READ_FLOW_DTR;
}

/* The signal with which a kind of read holds the far end off, or 0. */
static uint8_t flow_signal(uint8_t operation)
{
    if (operation == SP_GOULD_READ_FLOW_DTR || operation == SP_GOULD_READ_HARDWARE_FLOW)
        return SP_ACE_DTR;
    return operation == SP_GOULD_READ_FLOW_RTS ? SP_ACE_RTS : 0;
}

static bool needs_transmitter(uint8_t operation)
{
    return operation == SP_GOULD_READ_ECHOPLEX || sends_xoff(operation);
}

static void push(SpGouldBuffer *buffer, uint8_t byte, uint8_t errors)
{
    const uint32_t at = (buffer->first + buffer->count) % SP_GOULD_BUFFER;

    if (buffer->count < SP_GOULD_BUFFER) {
        buffer->bytes[at] = byte;
        buffer->errors[at] = errors;
        buffer->count++;
    }
}

static uint8_t pop(SpGouldBuffer *buffer)
{
    const uint8_t byte = buffer->bytes[buffer->first];

    buffer->first = (buffer->first + 1) % SP_GOULD_BUFFER;
    buffer->count--;
    return byte;
}

void sp_gould_line_set_signal(SpGouldLine *line, uint8_t signal, bool on)
{
    sp_ace_set_modem(&line->ace, (line->ace.modem_control & ~signal) | (on ? signal : 0));
}

void sp_gould_line_finish(SpGouldLine *line, SpGouldSubchannel *side, uint8_t status)
{
    if (sp_gould_is_writing(side)) {
        line->state.output.count = 0;
        if (is_half_duplex(line))
            sp_gould_line_set_signal(line, SP_ACE_RTS, false);
    }
    side->phase = SP_GOULD_IDLE;
    side->status = status;
    sp_gould_firmware_wake(line->firmware);
}

static void fail_read(SpGouldLine *line)
{
    if (is_reading(line))
        sp_gould_line_finish(line, &line->state.in, SP_MP_CHECKED);
}

static void fail_write(SpGouldLine *line)
{
    if (sp_gould_is_writing(&line->state.out))
        sp_gould_line_finish(line, &line->state.out, SP_MP_CHECKED);
}

static void call_attention(SpGouldLine *line, uint8_t more)
{
    line->state.attention |= SP_MP_ATTENTION | SP_MP_DONE | more;
    sp_gould_firmware_wake(line->firmware);
}

uint8_t sp_gould_line_reject(SpGouldLine *line)
{
    line->state.sense[0] |= SP_GOULD_COMMAND_REJECT;
    return SP_MP_CHECKED;
}

/* The handshakes of appendix A, pins 4 and 5. */
static void advance_write(SpGouldLine *line)
{
    SpGouldSubchannel *out = &line->state.out;

    if ((out->phase == SP_GOULD_AWAITING_NO_CTS && !hears(line, SP_ACE_CTS)) ||
        (out->phase == SP_GOULD_AWAITING_CARRIER &&
         (!is_remote(line) || hears(line, SP_ACE_DCD)))) {
        out->phase = SP_GOULD_AWAITING_CTS;
        if (flow_signal(line->state.throttled) != SP_ACE_RTS)
            sp_gould_line_set_signal(line, SP_ACE_RTS, true);
    }
    if (out->phase == SP_GOULD_AWAITING_CTS && hears(line, SP_ACE_CTS))
        out->phase = SP_GOULD_SENDING;
}

/* Outside a write, the output buffer holds only echoes, which wait for nothing. */
static bool may_send(const SpGouldLine *line)
{
    const SpGouldSubchannel *out = &line->state.out;

    if (!sp_gould_is_writing(out))
        return true;
    return out->phase == SP_GOULD_SENDING && !line->state.held &&
           (out->operation == SP_GOULD_WRITE || hears(line, SP_ACE_CTS));
}

void sp_gould_line_transmit(void *data)
{
    SpGouldLine *line = data;
    SpGouldLineState *state = &line->state;

    advance_write(line);
    if (!sp_ace_can_send(&line->ace))
        return;
    if (state->urgent != 0) {
        sp_ace_send(&line->ace, state->urgent);
        state->urgent = 0;
    } else if (state->output.count == 0) {
        if (state->out.phase == SP_GOULD_SENDING && state->message_ended)
            sp_gould_line_finish(line, &state->out, SP_MP_DONE);
    } else if (may_send(line)) {
        sp_ace_send(&line->ace, pop(&state->output) | line->firmware->damage.output_ram_stuck);
        if (state->output.count == SP_GOULD_BUFFER / 2)
            sp_gould_firmware_wake(line->firmware);
    }
}

void sp_gould_line_put_output(SpGouldLine *line, uint8_t byte)
{
    push(&line->state.output, byte, 0);
    sp_gould_line_transmit(line);
}

static void throttle(SpGouldLine *line, uint8_t operation, bool stop)
{
    line->state.throttled = stop ? operation : 0;
    sp_gould_line_set_signal(line, flow_signal(operation), !stop);
    if (sends_xoff(operation)) {
        line->state.urgent = stop ? SP_XOFF : SP_XON;
        sp_gould_line_transmit(line);
    }
}

static void watch_thresholds(SpGouldLine *line)
{
    const SpGouldLineState *state = &line->state;

    if (state->throttled != 0 && state->input.count <= START_AT)
        throttle(line, state->throttled, false);
    else if (state->throttled == 0 && state->input.count >= STOP_AT && flow_signal(state->flow))
        throttle(line, state->flow, true);
}

/* An auto-dial modem must be spoken to before it raises DSR. */
static bool is_ready(const SpGouldLine *line)
{
    return hears(line, SP_ACE_DSR) || (is_remote(line) && !is_half_duplex(line));
}

uint8_t sp_gould_line_start_read(SpGouldLine *line)
{
    SpGouldLineState *state = &line->state;
    const bool exclusive = needs_transmitter(state->in.operation);

    if (!state->defined || (exclusive && is_half_duplex(line)))
        return sp_gould_line_reject(line);
    if (is_writing_as(line, SP_GOULD_WRITE_MONITORED) ||
        (sp_gould_is_writing(&state->out) && (exclusive || is_half_duplex(line))))
        return SP_MP_BUSY | SP_MP_DONE;
    if (!is_ready(line))
        return sp_gould_line_reject(line);
    if (state->in.options & SP_GOULD_PURGE)
        state->input.count = 0;
    state->in.phase = SP_GOULD_READING;
    state->flow = state->in.operation;
    state->sense[1] &= ~(SP_GOULD_CONTROL_SEEN | SP_GOULD_SPECIAL_SEEN);
    state->break_seen = false;
    state->carrier_lost = false;
    watch_thresholds(line);
    return 0;
}

uint8_t sp_gould_line_start_write(SpGouldLine *line)
{
    SpGouldLineState *state = &line->state;
    const bool exclusive = state->out.operation == SP_GOULD_WRITE_MONITORED;

    if (!state->defined || (exclusive && is_half_duplex(line)))
        return sp_gould_line_reject(line);
    if (is_reading(line) &&
        (exclusive || is_half_duplex(line) || needs_transmitter(state->in.operation)))
        return SP_MP_BUSY | SP_MP_DONE;
    if (!is_ready(line))
        return sp_gould_line_reject(line);
    state->message_ended = false;
    state->held = false;
    state->sense[1] &= ~SP_GOULD_ETX_SEEN;
    state->out.phase = is_half_duplex(line) ? SP_GOULD_AWAITING_NO_CTS : SP_GOULD_AWAITING_CARRIER;
    if (is_half_duplex(line))
        sp_gould_line_set_signal(line, SP_ACE_RTS, false);
    advance_write(line);
    return 0;
}

bool sp_gould_line_has_input(const SpGouldLine *line)
{
    const SpGouldLineState *state = &line->state;

    return state->input.count > 0 &&
           (state->in.operation != SP_GOULD_READ_ECHOPLEX || state->output.count < SP_GOULD_BUFFER);
}

/* The bits of sense byte 1 for a character that ends the read, or 0. */
static uint8_t find_terminator(const SpGouldLine *line, uint8_t byte)
{
    const SpGouldLineState *state = &line->state;
    uint8_t found = 0;

    if ((state->in.options & SP_GOULD_DETECT_CONTROL) && line->ace.rx.format.data_bits == 7 &&
        (byte < ' ' || byte == DELETE))
        found |= SP_GOULD_CONTROL_SEEN;
    if ((state->in.options & SP_GOULD_DETECT_SPECIAL) && byte == state->special)
        found |= SP_GOULD_SPECIAL_SEEN;
    return found;
}

static void note_errors(SpGouldLine *line, uint8_t errors)
{
    line->state.sense[0] |= SP_GOULD_DATA_CHECK;
    line->state.sense[1] |= errors;
}

uint8_t sp_gould_line_take_input(SpGouldLine *line)
{
    SpGouldLineState *state = &line->state;
    const uint8_t errors = state->input.errors[state->input.first];
    const uint8_t byte = pop(&state->input) | line->firmware->damage.input_ram_stuck;
    const uint8_t terminator = find_terminator(line, byte);

    if (errors != 0) {
        note_errors(line, errors);
        fail_read(line);
    } else if (terminator != 0) {
        state->sense[1] |= terminator;
        sp_gould_line_finish(line, &state->in, SP_MP_DONE);
    }
    if (state->in.operation == SP_GOULD_READ_ECHOPLEX && errors == 0 && g_ascii_isprint(byte))
        sp_gould_line_put_output(line, byte);
    watch_thresholds(line);
    return byte;
}

static void receive_break(SpGouldLine *line)
{
    SpGouldLineState *state = &line->state;

    if (state->break_seen)
        return;
    state->break_seen = true;
    state->sense[1] |= SP_GOULD_BREAK_SEEN | SP_GOULD_FRAMING_ERROR;
    if (is_reading(line))
        sp_gould_line_finish(line, &state->in, SP_MP_DONE | SP_MP_UNIT_EXCEPTION);
    else
        call_attention(line, 0);
}

/* Returns whether the character was one that steers a monitored write. */
static bool steer_write(SpGouldLine *line, uint8_t character)
{
    if (character == ETX) {
        line->state.sense[1] |= SP_GOULD_ETX_SEEN;
        sp_gould_line_finish(line, &line->state.out, SP_MP_DONE);
    } else if (character == SP_XON || character == SP_XOFF) {
        line->state.held = character == SP_XOFF;
        sp_gould_line_transmit(line);
    } else {
        return false;
    }
    return true;
}

static void report_lost_carrier(SpGouldLine *line)
{
    line->state.sense[2] |= is_reading(line) ? SP_ACE_DELTA_DCD : 0;
    line->state.sense[0] |= asserts(line, SP_ACE_DTR) ? SP_GOULD_EQUIPMENT_CHECK : 0;
    fail_read(line);
}

static void hold_input(SpGouldLine *line, uint8_t character, uint32_t errors)
{
    SpGouldBuffer *input = &line->state.input;

    if (input->count == SP_GOULD_BUFFER) {
        /* The read that reaches the gap is the one that ends with a unit check. */
        input->errors[(input->first + SP_GOULD_BUFFER - 1) % SP_GOULD_BUFFER] |= SP_GOULD_OVERRUN;
        note_errors(line, SP_GOULD_OVERRUN);
        return;
    }
    push(input, character,
         (errors & SP_UART_PARITY_ERROR ? SP_GOULD_PARITY_ERROR : 0) |
             (errors & SP_UART_FRAMING_ERROR ? SP_GOULD_FRAMING_ERROR : 0));
    watch_thresholds(line);
}

static void received(void *data, uint8_t character, uint32_t errors)
{
    SpGouldLine *line = data;
    SpGouldLineState *state = &line->state;

    if (errors & SP_UART_BREAK) {
        receive_break(line);
        return;
    }
    if (errors == 0 && is_writing_as(line, SP_GOULD_WRITE_MONITORED) &&
        steer_write(line, character))
        return;
    if (is_reading(line) && state->carrier_lost) {
        report_lost_carrier(line);
    } else if (is_reading(line)) {
        sp_gould_firmware_wake(line->firmware);
    } else if (errors == 0 && character == state->parameters[2] &&
               !(state->parameters[1] & SP_GOULD_NO_WAKE_UP)) {
        state->sense[1] |= SP_GOULD_WAKE_UP_SEEN;
        call_attention(line, 0);
    }
    hold_input(line, character, errors);
}

/* On a half-duplex line the carrier comes and goes with each message, so its loss is an error
 * only if more data follows. */
static void carrier_stayed_low(void *data)
{
    SpGouldLine *line = data;

    if (is_half_duplex(line)) {
        line->state.carrier_lost = true;
        return;
    }
    report_lost_carrier(line);
    if (line->state.out.phase == SP_GOULD_SENDING)
        fail_write(line);
}

static void dsr_stayed_low(void *data)
{
    SpGouldLine *line = data;

    if (asserts(line, SP_ACE_DTR))
        line->state.sense[0] |= SP_GOULD_EQUIPMENT_CHECK;
}

static void time_dropout(SpTimer *timer, bool present)
{
    if (present)
        sp_timer_stop(timer);
    else
        sp_timer_start(timer, DROPOUT_TIME);
}

static void dsr_changed(SpGouldLine *line)
{
    time_dropout(&line->dsr_timer, hears(line, SP_ACE_DSR));
    if (!asserts(line, SP_ACE_DTR) && flow_signal(line->state.flow) != SP_ACE_DTR)
        return;
    line->state.sense[2] |= SP_ACE_DELTA_DSR;
    if (!is_reading(line))
        call_attention(line, hears(line, SP_ACE_DSR) ? 0 : SP_MP_UNIT_CHECK);
    fail_read(line);
    fail_write(line);
}

static void cts_dropped(SpGouldLine *line)
{
    const SpGouldSubchannel *out = &line->state.out;
    const bool sending = out->phase == SP_GOULD_SENDING;

    if (!asserts(line, SP_ACE_RTS) || (is_half_duplex(line) && !sending) ||
        (sp_gould_is_writing(out) && out->operation != SP_GOULD_WRITE))
        return;
    line->state.sense[2] |= SP_ACE_DELTA_CTS;
    line->state.sense[0] |= is_half_duplex(line) ? 0 : SP_GOULD_EQUIPMENT_CHECK;
    fail_read(line);
    if (sending)
        fail_write(line);
}

static void modem_changed(void *data)
{
    SpGouldLine *line = data;
    const uint8_t status = sp_ace_read_modem(&line->ace);

    if (!line->state.defined)
        return;
    if (status & SP_ACE_DELTA_DSR)
        dsr_changed(line);
    if (status & SP_ACE_DELTA_DCD)
        time_dropout(&line->carrier_timer, hears(line, SP_ACE_DCD));
    if ((status & SP_ACE_DELTA_CTS) && !(status & SP_ACE_CTS))
        cts_dropped(line);
    if (status & SP_ACE_RING_ENDED) {
        line->state.sense[2] |= SP_ACE_RING_ENDED;
        if (is_remote(line) && !is_reading(line))
            call_attention(line, 0);
    }
    sp_gould_line_transmit(line);
}

static void load_ace(SpGouldLine *line, uint8_t line_control)
{
    const int64_t rate =
        (int64_t)sp_gould_rates[line->state.parameters[1] & SP_GOULD_RATE] * line->clock_percent;

    sp_ace_set_line(&line->ace, line_control,
                    line->state.defined && rate != 0 ? 1000 * SP_PS_PER_SECOND / rate : 0);
}

void sp_gould_line_set_break(SpGouldLine *line, bool on)
{
    load_ace(line, (line->ace.line_control & ~SP_ACE_BREAK) | (on ? SP_ACE_BREAK : 0));
}

void sp_gould_line_set_clock(SpGouldLine *line, uint32_t percent)
{
    line->clock_percent = percent;
    if (line->firmware->controller.part->powered) {
        load_ace(line, line->ace.line_control);
        sp_gould_line_transmit(line);
    }
}

void sp_gould_line_define(SpGouldLine *line, const uint8_t *parameters)
{
    /* In the loop the ACE takes carrier from OUT2. */
    uint8_t signals = parameters[1] & SP_GOULD_LOOP ? SP_ACE_LOOP | SP_ACE_OUT2 : 0;

    memcpy(line->state.parameters, parameters, SP_GOULD_PARAMETER_BYTES);
    line->state.defined = true;
    line->state.flow = 0;
    line->state.throttled = 0;
    if (!is_remote(line))
        signals |= is_half_duplex(line) ? SP_ACE_DTR : SP_ACE_DTR | SP_ACE_RTS;
    load_ace(line, parameters[0] & SP_GOULD_FORMAT);
    sp_ace_set_modem(&line->ace, signals);
    sp_ace_read_modem(&line->ace);
    sp_timer_stop(&line->carrier_timer);
    sp_timer_stop(&line->dsr_timer);
    sp_gould_line_transmit(line);
}

void sp_gould_line_sense(const SpGouldLine *line, uint8_t *bytes)
{
    const SpGouldLineState *state = &line->state;

    bytes[0] = state->sense[0];
    bytes[1] = state->sense[1];
    bytes[2] = state->sense[2] | (line->ace.modem_status & SP_ACE_LEVELS);
    bytes[3] = (state->parameters[0] & ~SP_GOULD_FORMAT) | (state->defined ? SP_GOULD_DEFINED : 0) |
               line->ace.modem_control;
    bytes[4] = line->ace.line_control;
    bytes[5] = state->parameters[1] & (SP_GOULD_NO_WAKE_UP | SP_GOULD_RATE);
    bytes[6] = FIRMWARE_ID;
    bytes[7] = FIRMWARE_REVISION;
}

void sp_gould_line_clear(SpGouldLine *line)
{
    line->state = (SpGouldLineState){0};
    sp_timer_stop(&line->carrier_timer);
    sp_timer_stop(&line->dsr_timer);
    sp_ace_reset(&line->ace);
}

void sp_gould_line_init(SpGouldLine *line, SpGouldFirmware *firmware, SpPart *part)
{
    static const SpAceHooks hooks = {sp_gould_line_transmit, received, modem_changed};

    line->firmware = firmware;
    line->clock_percent = 100;
    sp_ace_init(&line->ace, part, &hooks, line);
    sp_part_init_timer(part, &line->carrier_timer, carrier_stayed_low, line);
    sp_part_init_timer(part, &line->dsr_timer, dsr_stayed_low, line);
}
