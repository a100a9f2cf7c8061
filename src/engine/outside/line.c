#include "engine/outside/line.h"

#include "system/posix.h"

#include <glib-unix.h>

/* Past this, what a peer is too slow to take is dropped, as it would be on a real line. */
#define MAX_QUEUED (64 * 1024U)
#define READ_SIZE 1024U
#define BREAK 0x100U /* In place of a character. */

#define BREAK_TIME (250 * SP_MS)
#define DTR_LOSS_TIME (20 * SP_MS)
/* Carrier stays off for this long between calls, so that the computer notices. */
#define GAP_TIME (100 * SP_MS)
/* A peer that has finished sending still gets the answer, until the line is this quiet. */
#define LINGER_TIME (250 * SP_MS)

const char *const sp_outside_speeds[] = {
    "50",   "75",   "110",  "134.5|134", "150",  "200",  "300",   "600",   "1200", "1800",
    "2000", "2400", "3600", "4800",      "7200", "9600", "19200", "38400", NULL};

const SpPortSpec sp_outside_ports[] = {
    {"line", N_("The EIA connector, wired as a modem's"), &sp_db25, .role = "dce"},
    {0},
};

void sp_source_stop(GSource **slot)
{
    if (*slot != NULL)
        g_source_destroy(*slot);
    g_clear_pointer(slot, g_source_unref);
}

void sp_source_start(GSource **slot, GSource *source, GSourceFunc callback, void *data)
{
    sp_source_stop(slot);
    *slot = source;
    g_source_set_callback(source, callback, data, NULL);
    g_source_attach(source, g_main_context_get_thread_default());
}

static gboolean readable(int fd, GIOCondition condition, void *data);
static gboolean writable(int fd, GIOCondition condition, void *data);

static bool has_room(const SpOutsideLine *line)
{
    return line->fd >= 0 && !line->ended && line->inbound->len < line->ops->read_ahead;
}

static void watch(SpOutsideLine *line, GSource **slot, bool wanted, GIOCondition condition,
                  GUnixFDSourceFunc callback)
{
    if (!wanted)
        sp_source_stop(slot);
    else if (*slot == NULL)
        sp_source_start(slot, g_unix_fd_source_new(line->fd, condition), G_SOURCE_FUNC(callback),
                        line);
}

static bool is_congested(const SpOutsideLine *line)
{
    return line->outbound->len > MAX_QUEUED / 2;
}

static uint32_t count_writable(const SpOutsideLine *line)
{
    return line->fenced ? MIN(line->before_fence, line->outbound->len) : line->outbound->len;
}

static void drive_leads(SpOutsideLine *line)
{
    if (line->ops->leads == SP_LEADS_OWN)
        return;
    sp_output_set_on(&line->dsr, line->answered);
    sp_output_set_on(&line->carrier, line->answered);
    sp_output_set_on(&line->cts, line->answered && !is_congested(line));
    sp_output_set_on(&line->ring, line->bell);
}

static void send_next(SpOutsideLine *line)
{
    const bool hold = line->part.controls[SP_OUTSIDE_XON_XOFF] && is_congested(line);

    if (sp_uart_tx_is_busy(&line->tx) || sp_timer_is_running(&line->break_timer))
        return;
    if (hold != line->holding) {
        line->holding = hold;
        sp_uart_tx_send(&line->tx, hold ? SP_XOFF : SP_XON);
        return;
    }
    if (line->inbound->len == 0)
        return;

    const uint16_t next = g_array_index(line->inbound, uint16_t, 0);

    if (next == BREAK) {
        g_array_remove_index(line->inbound, 0);
        sp_uart_tx_set_break(&line->tx, true);
        sp_timer_start(&line->break_timer, BREAK_TIME);
    } else if (!line->held) {
        g_array_remove_index(line->inbound, 0);
        line->characters_in++;
        sp_uart_tx_send(&line->tx, (uint8_t)next);
    }
}

static void linger(SpOutsideLine *line)
{
    if (line->ops->half_closes || sp_uart_tx_is_busy(&line->tx) ||
        !sp_timer_is_running(&line->linger_timer))
        sp_timer_start(&line->linger_timer,
                       LINGER_TIME + sp_format_character_time(&line->tx.format));
}

/* Brings the watches, the leads and the transmitter into line with the queues. */
static void update(SpOutsideLine *line)
{
    if (line->part.powered) {
        send_next(line);
        drive_leads(line);
        if (line->ended)
            linger(line);
    }
    watch(line, &line->read_watch, has_room(line), G_IO_IN, readable);
    watch(line, &line->write_watch, count_writable(line) > 0, G_IO_OUT, writable);
}

/* Nothing is read while `read_ahead` are waiting, and that bounds the queue. */
static void queue(SpOutsideLine *line, uint16_t character)
{
    g_array_append_val(line->inbound, character);
}

void sp_outside_line_to_bench(SpOutsideLine *line, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        queue(line, bytes[i]);
}

void sp_outside_line_read(SpOutsideLine *line)
{
    uint8_t bytes[READ_SIZE];
    ssize_t length = 1;

    /* The limit on turns is for a peer that sends nothing but protocol. */
    for (uint32_t turn = 0; turn < 8 && length > 0 && has_room(line); turn++) {
        length = sp_posix_read(line->fd, bytes, MIN(READ_SIZE, line->ops->read_ahead));
        if (length < 0 || (length == 0 && line->exited))
            line->ended = true;
        else if (line->ops->decode == NULL)
            sp_outside_line_to_bench(line, bytes, (size_t)length);
        else if (length > 0 && !line->ops->decode(line, bytes, (size_t)length))
            sp_outside_line_end_call(line);
    }
    update(line);
}

static gboolean readable(int fd, GIOCondition condition, void *data)
{
    sp_outside_line_read(data);
    return G_SOURCE_CONTINUE;
}

/* Returns false if the peer has gone. */
static bool flush(SpOutsideLine *line)
{
    const ssize_t sent = sp_posix_write(line->fd, line->outbound->data, count_writable(line));
    const uint32_t gone = sent < 0 ? line->outbound->len : (uint32_t)sent;

    g_byte_array_remove_range(line->outbound, 0, gone);
    line->before_fence -= MIN(gone, line->before_fence);
    return sent >= 0;
}

static gboolean writable(int fd, GIOCondition condition, void *data)
{
    SpOutsideLine *line = data;

    if (!flush(line) || (condition & (G_IO_HUP | G_IO_ERR)))
        g_byte_array_set_size(line->outbound, 0);
    update(line);
    return G_SOURCE_CONTINUE;
}

void sp_outside_line_to_peer(SpOutsideLine *line, const uint8_t *bytes, size_t length)
{
    if (line->outbound->len + length <= MAX_QUEUED)
        g_byte_array_append(line->outbound, bytes, (guint)length);
    else
        line->characters_lost++;
}

static void character_sent(void *data)
{
    SpOutsideLine *line = data;

    if (line->inbound->len == 0)
        sp_outside_line_read(line);
    else
        update(line);
}

static void forward(SpOutsideLine *line, uint8_t character)
{
    const bool was_idle = line->outbound->len == 0;

    line->characters_out++;
    if (line->ops->encode != NULL)
        line->ops->encode(line, character);
    else
        sp_outside_line_to_peer(line, &character, 1);
    /* What a departed peer sent last is still to be read, so only its end of file ends the call. */
    if (was_idle && !flush(line) && line->ended && line->inbound->len == 0)
        sp_outside_line_end_call(line);
}

static void hear_break(SpOutsideLine *line, bool on)
{
    if (line->hearing_break != on && line->fd >= 0 && line->ops->set_break != NULL)
        line->ops->set_break(line, on);
    line->hearing_break = on;
}

static void received(void *data, uint8_t character, uint32_t errors)
{
    SpOutsideLine *line = data;
    const uint8_t code = character & 0177;

    if (errors & SP_UART_BREAK)
        hear_break(line, true);
    else if (line->part.controls[SP_OUTSIDE_XON_XOFF] && (code == SP_XON || code == SP_XOFF))
        line->held = code == SP_XOFF;
    else if (line->fd >= 0)
        forward(line, character);
    update(line);
}

static void data_changed(void *data)
{
    hear_break(data, false);
}

void sp_outside_line_send_break(SpOutsideLine *line)
{
    queue(line, BREAK);
}

void sp_outside_line_fence(SpOutsideLine *line, bool up)
{
    line->fenced = up;
    line->before_fence = line->outbound->len;
    update(line);
}

/* The line then rests at mark for a character, so that the next start bit can be seen. */
static void break_over(void *data)
{
    SpOutsideLine *line = data;

    if (line->tx.breaking)
        sp_timer_start(&line->break_timer, sp_format_character_time(&line->tx.format));
    sp_uart_tx_set_break(&line->tx, false);
    update(line);
}

/* A line with no DTR wire has nothing to answer with, and is answered for. */
static void offer_call(void *data)
{
    SpOutsideLine *line = data;

    if (line->fd >= 0 && !line->answered && !sp_timer_is_running(&line->gap_timer)) {
        line->answered = line->ops->leads != SP_LEADS_MODEM ||
                         line->dtr.wave.kind == SP_WAVE_OPEN || sp_input_is_on(&line->dtr);
        if (line->answered) {
            line->bell = false;
            sp_timer_stop(&line->ring_timer);
        } else if (!sp_timer_is_running(&line->ring_timer)) {
            line->bell = !line->bell;
            sp_timer_start(&line->ring_timer, line->bell ? SP_RING_ON : SP_RING_OFF);
        }
    }
    update(line);
}

void sp_outside_line_begin_call(SpOutsideLine *line, int fd)
{
    line->fd = fd;
    offer_call(line);
}

void sp_outside_line_end_call(SpOutsideLine *line)
{
    if (line->fd < 0)
        return;
    flush(line);
    hear_break(line, false);
    sp_source_stop(&line->read_watch);
    sp_source_stop(&line->write_watch);
    line->ops->release(line);
    if (line->answered && line->part.powered)
        sp_timer_start(&line->gap_timer, GAP_TIME);
    line->fd = -1;
    line->ended = line->exited = line->answered = line->bell = line->fenced = false;
    /* A host that has hung up will not send the XON. */
    line->held = false;
    g_array_set_size(line->inbound, 0);
    line->characters_lost += line->outbound->len;
    g_byte_array_set_size(line->outbound, 0);
    sp_timer_stop(&line->linger_timer);
    sp_timer_stop(&line->ring_timer);
    sp_timer_stop(&line->dtr_timer);
    update(line);
}

static void hang_up(void *data)
{
    sp_outside_line_end_call(data);
}

/* Characters that XOFF holds keep the call up. The timer starts again when they move. */
static void linger_over(void *data)
{
    SpOutsideLine *line = data;

    if (line->inbound->len == 0)
        sp_outside_line_end_call(line);
}

static void leads_changed(void *data)
{
    SpOutsideLine *line = data;
    const bool on = sp_input_is_on(&line->dtr);

    if (on)
        sp_timer_stop(&line->dtr_timer);
    else if (line->dtr_was_on && line->answered && line->ops->leads == SP_LEADS_MODEM)
        sp_timer_start(&line->dtr_timer, DTR_LOSS_TIME);
    if (line->open && line->ops->leads_changed != NULL)
        line->ops->leads_changed(line);
    line->dtr_was_on = on;
    offer_call(line);
}

uint32_t sp_outside_line_baud(const SpOutsideLine *line)
{
    return (uint32_t)g_ascii_strtoull(sp_outside_speeds[line->part.controls[SP_OUTSIDE_SPEED]],
                                      NULL, 10);
}

static void set_format(SpOutsideLine *line)
{
    const int32_t *controls = line->part.controls;
    const uint32_t baud = sp_outside_line_baud(line);

    line->tx.format = (SpFormat){
        .bit_time = 2 * SP_PS_PER_SECOND / (2 * baud + (baud == 134)),
        .data_bits = (uint8_t)controls[SP_OUTSIDE_BITS],
        .parity = (SpParity)controls[SP_OUTSIDE_PARITY],
        .stop_halves = (uint8_t)(2 * controls[SP_OUTSIDE_STOP_BITS]),
    };
    sp_uart_rx_set_format(&line->rx, &line->tx.format);
    line->held = line->held && controls[SP_OUTSIDE_XON_XOFF];
}

char *sp_outside_line_request(const SpOutsideLine *line)
{
    g_autofree char *action = line->ops->request(line);

    return g_strdup_printf("%s: %s", line->part.name, action);
}

void sp_outside_line_say(SpOutsideLine *line, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_autofree char *message = g_strdup_vprintf(format, args);
    va_end(args);

    g_autofree char *text = g_strdup_printf("%s: %s", line->part.name, message);

    line->say(text, line->say_data);
}

bool sp_outside_line_open(SpOutsideLine *line, SpSayFunc say, void *data, GError **error)
{
    g_autoptr(GError) failure = NULL;

    line->say = say;
    line->say_data = data;
    line->open = true;
    if (line->ops->open(line, &failure))
        return true;
    sp_outside_line_close(&line->part);
    line->problem = g_strdup(failure->message);
    return sp_refuse(error, "%s: %s", line->part.name, line->problem);
}

void sp_outside_line_close(SpPart *part)
{
    SpOutsideLine *line = (SpOutsideLine *)part;
    const bool was_open = line->open;

    line->open = false;
    hang_up(line);
    if (was_open && line->ops->close != NULL)
        line->ops->close(line);
    g_clear_pointer(&line->problem, g_free);
    g_clear_pointer(&line->place, g_free);
}

void sp_outside_line_control_changed(SpPart *part, uint32_t control)
{
    SpOutsideLine *line = (SpOutsideLine *)part;

    set_format(line);
    /* A format that the port refuses is reported when the line is opened again. */
    if (control >= SP_OUTSIDE_OWN_CONTROLS || !line->open ||
        (line->ops->set_format != NULL && !line->ops->set_format(line, NULL)))
        sp_outside_line_close(part);
    update(line);
}

void sp_outside_line_power_on(SpPart *part)
{
    SpOutsideLine *line = (SpOutsideLine *)part;

    line->held = line->holding = false;
    line->dtr_was_on = sp_input_is_on(&line->dtr);
    sp_uart_tx_reset(&line->tx);
    sp_uart_rx_reset(&line->rx);
    set_format(line);
    update(line);
}

static const char *state_of(const SpOutsideLine *line)
{
    if (!line->open)
        return line->problem != NULL ? V_("failed") : V_("closed");
    if (line->fd < 0)
        return V_("waiting");
    return line->answered ? V_("connected") : V_("ringing");
}

void sp_outside_line_report(const SpPart *part, SpFacts *facts)
{
    const SpOutsideLine *line = (const SpOutsideLine *)part;

    sp_facts_add_word(facts, N_("state"), state_of(line));
    if (line->place != NULL)
        sp_facts_add(facts, N_("place"), "%s", line->place);
    if (line->problem != NULL)
        sp_facts_add(facts, N_("problem"), "%s", line->problem);
    sp_facts_add(facts, N_("characters-in"), "%" G_GUINT64_FORMAT, (guint64)line->characters_in);
    sp_facts_add(facts, N_("characters-out"), "%" G_GUINT64_FORMAT, (guint64)line->characters_out);
    sp_facts_add(facts, N_("characters-lost"), "%" G_GUINT64_FORMAT,
                 (guint64)line->characters_lost);
}

static void add_lead(SpOutsideLine *line, SpOutput *output, uint32_t pin)
{
    sp_output_init(output, &line->part, SP_LEVELS_EIA);
    sp_output_attach(output, line->part.ports, pin);
}

void sp_outside_line_init(SpPart *part)
{
    SpOutsideLine *line = (SpOutsideLine *)part;

    line->ops = part->model->variant;
    line->fd = -1;
    line->inbound = g_array_new(false, false, sizeof(uint16_t));
    line->outbound = g_byte_array_new();
    sp_uart_tx_init(&line->tx, part, SP_LEVELS_EIA, character_sent, line);
    sp_uart_rx_init(&line->rx, part, SP_LEVELS_EIA, received, line);
    line->rx.edge = data_changed;
    sp_input_init(&line->dtr, part, SP_LEVELS_EIA, leads_changed, line);
    sp_input_init(&line->rts, part, SP_LEVELS_EIA, leads_changed, line);
    sp_output_attach(&line->tx.output, part->ports, SP_EIA_RXD);
    sp_input_attach(&line->rx.input, part->ports, SP_EIA_TXD);
    sp_input_attach(&line->dtr, part->ports, SP_EIA_DTR);
    sp_input_attach(&line->rts, part->ports, SP_EIA_RTS);
    add_lead(line, &line->cts, SP_EIA_CTS);
    add_lead(line, &line->dsr, SP_EIA_DSR);
    add_lead(line, &line->carrier, SP_EIA_DCD);
    add_lead(line, &line->ring, SP_EIA_RING);
    sp_part_init_timer(part, &line->break_timer, break_over, line);
    sp_part_init_timer(part, &line->linger_timer, linger_over, line);
    sp_part_init_timer(part, &line->ring_timer, offer_call, line);
    sp_part_init_timer(part, &line->gap_timer, offer_call, line);
    sp_part_init_timer(part, &line->dtr_timer, hang_up, line);
}

void sp_outside_line_finalize(SpPart *part)
{
    SpOutsideLine *line = (SpOutsideLine *)part;

    sp_outside_line_close(part);
    g_array_unref(line->inbound);
    g_byte_array_unref(line->outbound);
    g_free(line->allowed);
}
