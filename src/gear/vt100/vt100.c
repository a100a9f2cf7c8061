/* The line side of a VT100: its UART, its input silo, its keyboard queue and its flow control.
 *
 * Pins: transmit 2, receive 3, RTS 4, DTR 20. Known inaccuracies are listed in docs/vt100.md. */
#include "gear/vt100/terminal.h"
#include "serial/connectors.h"

#define BREAK_TIME (233 * SP_MS)
#define LONG_BREAK_TIME (3500 * SP_MS)
#define SMOOTH_SCROLL_TIME (SP_SECOND / 6)
#define SILO_XOFF 32
#define SILO_XON 16
#define MAX_KEYS (1024 * 1024)
#define MAX_REPLIES 256
#define KEYS_TO_LOCK 7 /* A real keyboard buffer is full at this many. */

typedef enum { LED_LOCKED = 1 << 4, LED_LOCAL = 1 << 5, LED_ON_LINE = 1 << 6 } Led;

static uint32_t count_queued(const SpVt100Queue *queue)
{
    return queue->bytes->len - queue->next;
}

static void enqueue(SpVt100Queue *queue, const uint8_t *bytes, size_t length)
{
    if (queue->next >= count_queued(queue)) {
        g_byte_array_remove_range(queue->bytes, 0, queue->next);
        queue->next = 0;
    }
    g_byte_array_append(queue->bytes, bytes, (guint)length);
}

static uint8_t dequeue(SpVt100Queue *queue)
{
    return queue->bytes->data[queue->next++];
}

static bool is_local(const SpVt100 *vt)
{
    return vt->part.controls[VT_MODE] != 0;
}

static bool has_flow_control(const SpVt100 *vt)
{
    return vt->part.controls[VT_XON_XOFF] != 0;
}

static void light_leds(SpVt100 *vt)
{
    const bool locked = count_queued(&vt->keys) >= (vt->held ? KEYS_TO_LOCK : MAX_KEYS);

    sp_part_set_leds(&vt->part, vt->modes.lights | (locked ? LED_LOCKED : 0) |
                                    (is_local(vt) ? LED_LOCAL : LED_ON_LINE));
}

/* Flow control goes first and is never held. Replies go ahead of a long paste. -1 is nothing. */
static int32_t take_character(SpVt100 *vt)
{
    const uint8_t flow = vt->flow;

    vt->flow = 0;
    if (flow != 0)
        return flow;
    if (!vt->held && count_queued(&vt->replies) > 0)
        return dequeue(&vt->replies);
    if (vt->held || count_queued(&vt->keys) == 0 || sp_timer_is_running(&vt->gap_timer))
        return -1;
    if (vt->part.controls[VT_KEY_GAP] > 0)
        sp_timer_start(&vt->gap_timer, vt->part.controls[VT_KEY_GAP] * SP_MS);
    return dequeue(&vt->keys);
}

static void send_next(void *data)
{
    SpVt100 *vt = data;

    if (!vt->part.powered)
        return;
    if (!is_local(vt) && !sp_timer_is_running(&vt->break_timer) && !sp_uart_tx_is_busy(&vt->tx)) {
        const int32_t character = take_character(vt);

        if (character >= 0)
            sp_uart_tx_send(&vt->tx, (uint8_t)character);
    }
    light_leds(vt);
}

static void show(SpVt100 *vt)
{
    SpScreen *screen = &vt->screen;

    sp_glass_move(screen, screen->row, screen->column);
    if (screen->glass.pending->len > 0)
        sp_part_display(&vt->part, (const uint8_t *)screen->glass.pending->str,
                        screen->glass.pending->len);
    g_string_truncate(screen->glass.pending, 0);
}

static void regulate(SpVt100 *vt)
{
    const bool full = vt->silo_count > (vt->holding ? SILO_XON : SILO_XOFF - 1U);
    const bool wanted = has_flow_control(vt) && (vt->no_scroll || full);

    if (vt->holding != wanted)
        vt->flow = wanted ? SP_XOFF : SP_XON;
    vt->holding = wanted;
    send_next(vt);
}

/* Takes characters from the silo until a smooth scroll or No Scroll makes them wait. */
static void drain_silo(void *data)
{
    SpVt100 *vt = data;
    uint32_t taken = 0;

    /* A bench that opens powered gets its window only afterwards. */
    if (!vt->look_sent && vt->silo_count > 0) {
        sp_glass_send_look(&vt->screen);
        vt->look_sent = true;
    }
    while (taken < vt->silo_count && !vt->no_scroll && !sp_timer_is_running(&vt->scroll_timer)) {
        const uint64_t scrolls = vt->screen.scrolls;

        sp_vt100_decode(vt, vt->silo[taken++]);
        if (vt->modes.smooth && vt->screen.scrolls != scrolls)
            sp_timer_start(&vt->scroll_timer, SMOOTH_SCROLL_TIME);
    }
    vt->silo_count -= taken;
    memmove(vt->silo, vt->silo + taken, vt->silo_count);
    show(vt);
    regulate(vt);
}

/* A full silo loses the character and shows that with SUB. It also repeats its XOFF. */
static void store(SpVt100 *vt, uint8_t character)
{
    if (vt->silo_count < VT_SILO_SIZE) {
        vt->silo[vt->silo_count++] = character;
        return;
    }
    if (vt->holding && vt->silo[VT_SILO_SIZE - 1] != VT_SUB)
        vt->flow = SP_XOFF;
    vt->silo[VT_SILO_SIZE - 1] = VT_SUB;
}

static void received(void *data, uint8_t character, uint32_t errors)
{
    SpVt100 *vt = data;

    character = errors != 0 ? VT_SUB : character & 0177;
    if (character == 0 || is_local(vt))
        return;
    sp_part_receive(&vt->part, character);
    if (character == SP_XON || character == SP_XOFF)
        vt->held = character == SP_XOFF && has_flow_control(vt);
    else if (character != 0177)
        store(vt, character);
    drain_silo(vt);
}

static void type_locally(SpVt100 *vt, const uint8_t *keys, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        sp_part_receive(&vt->part, keys[i] & 0177);
        sp_vt100_decode(vt, keys[i] & 0177);
        show(vt);
    }
    light_leds(vt);
}

void sp_vt100_type(SpPart *part, const uint8_t *keys, size_t length)
{
    SpVt100 *vt = (SpVt100 *)part;
    const size_t kept = MIN(length, (size_t)MAX_KEYS - count_queued(&vt->keys));

    if (is_local(vt)) {
        if (part->powered)
            type_locally(vt, keys, length);
        return;
    }
    if (vt->no_scroll && length == 1 && keys[0] == SP_XON) {
        sp_vt100_toggle_no_scroll(vt);
        return;
    }
    enqueue(&vt->keys, keys, kept);
    vt->keys_lost += length - kept;
    send_next(vt);
}

void sp_vt100_reply(SpVt100 *vt, const char *text)
{
    if (!is_local(vt) && count_queued(&vt->replies) < MAX_REPLIES)
        enqueue(&vt->replies, (const uint8_t *)text, strlen(text));
}

void sp_vt100_toggle_no_scroll(SpVt100 *vt)
{
    vt->no_scroll = !vt->no_scroll && has_flow_control(vt) && !is_local(vt);
    drain_silo(vt);
}

static void drive_dtr(SpVt100 *vt)
{
    sp_output_set_on(&vt->dtr, vt->part.controls[VT_DTR] && !is_local(vt) && !vt->hanging_up);
}

/* The line then rests at mark for a character, so that the next start bit can be seen. */
static void end_break(void *data)
{
    SpVt100 *vt = data;

    if (vt->tx.breaking)
        sp_timer_start(&vt->break_timer, sp_format_character_time(&vt->tx.format));
    vt->hanging_up = false;
    drive_dtr(vt);
    sp_uart_tx_set_break(&vt->tx, false);
    send_next(vt);
}

static void send_break(SpPart *part)
{
    SpVt100 *vt = (SpVt100 *)part;

    if (part->powered && !is_local(vt)) {
        sp_uart_tx_set_break(&vt->tx, true);
        sp_timer_start(&vt->break_timer, vt->hanging_up ? LONG_BREAK_TIME : BREAK_TIME);
    }
}

void sp_vt100_long_break(SpVt100 *vt)
{
    vt->hanging_up = !is_local(vt);
    drive_dtr(vt);
    send_break(&vt->part);
}

static void set_up_line(SpVt100 *vt)
{
    const SpFormat receiving = sp_vt100_format(vt, true);

    vt->tx.format = sp_vt100_format(vt, false);
    sp_uart_rx_set_format(&vt->rx, &receiving);
    drive_dtr(vt);
    if (!has_flow_control(vt) || is_local(vt))
        vt->held = vt->no_scroll = false;
    drain_silo(vt);
}

static void control_changed(SpPart *part, uint32_t control)
{
    SpVt100 *vt = (SpVt100 *)part;

    if (!part->powered)
        return;
    sp_vt100_recall(vt, (SpVt100Control)control);
    if (vt->modes.unsolicited)
        sp_vt100_report_parameters(vt);
    set_up_line(vt);
}

void sp_vt100_cancel_keys(SpVt100 *vt)
{
    vt->keys.next = vt->keys.bytes->len;
    light_leds(vt);
}

static void forget(SpPart *part)
{
    SpVt100 *vt = (SpVt100 *)part;

    vt->keys.next = vt->keys.bytes->len;
    vt->replies.next = vt->replies.bytes->len;
    vt->held = vt->no_scroll = false;
    vt->silo_count = 0;
}

void sp_vt100_restart(SpVt100 *vt)
{
    forget(&vt->part);
    sp_vt100_reset_modes(vt);
    set_up_line(vt);
}

/* A host that was left holding is sent XON now. */
static void power_on(SpPart *part)
{
    SpVt100 *vt = (SpVt100 *)part;

    vt->hanging_up = vt->look_sent = false;
    sp_uart_tx_reset(&vt->tx);
    sp_uart_rx_reset(&vt->rx);
    sp_output_set_on(&vt->rts, true);
    sp_vt100_reset_modes(vt);
    set_up_line(vt);
}

static void report(const SpPart *part, SpFacts *facts)
{
    const SpVt100 *vt = (const SpVt100 *)part;

    sp_facts_add(facts, N_("columns"), "%d", vt->screen.columns);
    sp_facts_add(facts, N_("row"), "%d", vt->screen.row + 1);
    sp_facts_add_word(facts, N_("emulation"), vt->modes.vt52 ? V_("vt52") : V_("ansi"));
    sp_facts_add_word(facts, N_("keypad"), vt->modes.keypad ? V_("application") : V_("numeric"));
    sp_facts_add_word(facts, N_("no-scroll"), vt->no_scroll ? V_("on") : V_("off"));
    sp_facts_add(facts, N_("keys-waiting"), "%u", count_queued(&vt->keys));
    sp_facts_add(facts, N_("keys-lost"), "%" G_GUINT64_FORMAT, (guint64)vt->keys_lost);
}

char *sp_vt100_screen_text(const SpPart *part)
{
    return sp_screen_text(&((const SpVt100 *)part)->screen);
}

static void init(SpPart *part)
{
    SpVt100 *vt = (SpVt100 *)part;

    vt->keys.bytes = g_byte_array_new();
    vt->replies.bytes = g_byte_array_new();
    vt->screen.glass.pending = g_string_new(NULL);
    vt->screen.columns = SP_SCREEN_NARROW;
    sp_uart_tx_init(&vt->tx, part, SP_LEVELS_EIA, send_next, vt);
    sp_uart_rx_init(&vt->rx, part, SP_LEVELS_EIA, received, vt);
    sp_output_init(&vt->rts, part, SP_LEVELS_EIA);
    sp_output_init(&vt->dtr, part, SP_LEVELS_EIA);
    sp_output_attach(&vt->tx.output, part->ports, SP_EIA_TXD);
    sp_input_attach(&vt->rx.input, part->ports, SP_EIA_RXD);
    sp_output_attach(&vt->rts, part->ports, SP_EIA_RTS);
    sp_output_attach(&vt->dtr, part->ports, SP_EIA_DTR);
    sp_part_init_timer(part, &vt->break_timer, end_break, vt);
    sp_part_init_timer(part, &vt->scroll_timer, drain_silo, vt);
    sp_part_init_timer(part, &vt->gap_timer, send_next, vt);
}

static void finalize(SpPart *part)
{
    SpVt100 *vt = (SpVt100 *)part;

    g_byte_array_unref(vt->keys.bytes);
    g_byte_array_unref(vt->replies.bytes);
    g_string_free(vt->screen.glass.pending, true);
}

const SpModel sp_vt100_model = {
    .name = "vt100",
    .title = "VT100",
    .summary = N_("Video terminal"),
    .kind = SP_KIND_TERMINAL,
    .own_supply = true,
    .size = sizeof(SpVt100),
    .controls = sp_vt100_controls,
    .ports =
        (const SpPortSpec[]){
            {.name = "line", .help = N_("The EIA connector"), .connector = &sp_db25, .role = "dte"},
            {0}},
    .leds =
        (const SpLabel[]){
            {"L1", N_("Lit by the host")},
            {"L2", N_("Lit by the host")},
            {"L3", N_("Lit by the host")},
            {"L4", N_("Lit by the host")},
            {"KBD LOCKED", N_("Keys are waiting for the host's XON")},
            {"LOCAL", N_("Keys go to the screen, and not to the line")},
            {"ON LINE", N_("Keys go to the line")},
            {0},
        },
    .init = init,
    .finalize = finalize,
    .power_on = power_on,
    .power_off = forget,
    .check = sp_vt100_check,
    .control_changed = control_changed,
    .report = report,
    .terminal = &(const SpTerminalOps){sp_vt100_type, send_break},
};
