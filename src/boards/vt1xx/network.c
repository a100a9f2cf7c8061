/* Initialisation (3.7), the two composite links, and route-through (D.2.3). A primary and a
 * secondary unit run the same code. */
#include "boards/vt1xx/vt1xx.h"

#define SELF_TEST_TIME (200 * SP_MS)
#define RIM_INTERVAL (2 * SP_SECOND)
#define LOOP_INTERVAL SP_SECOND

/* Frames waiting for the route-through link: more than the first stops the host (D.6.5). */
#define RELAY_HIGH_MARK 10
#define RELAY_LOW_MARK 2
#define RELAY_LIMIT 32

static SpLapb *link_of(Vt1xx *vt, VtSideName side)
{
    return &vt->sides[side].link;
}

static uint32_t waiting_for_route(const Vt1xx *vt)
{
    return vt->sides[VT_ROUTE].relayed.length + vt->sides[VT_ROUTE].link.held;
}

/* RNR is the last defence, for when the messages of D.6 have been delayed. */
void vt_update_busy(Vt1xx *vt)
{
    uint32_t buffered = 0;

    for (uint32_t number = 0; number < SP_MUX_PORTS; number++)
        buffered += vt->ports[number].output.count;
    sp_lapb_set_busy(link_of(vt, VT_MAIN),
                     buffered > VT_OUTPUT_POOL - SP_MUX_MAX_INFO * SP_MUX_MAX_RUN ||
                         waiting_for_route(vt) >= RELAY_LIMIT);
    sp_lapb_set_busy(link_of(vt, VT_ROUTE), vt->sides[VT_MAIN].relayed.length >= RELAY_HIGH_MARK);
    vt->route_full = waiting_for_route(vt) > (vt->route_full ? RELAY_LOW_MARK : RELAY_HIGH_MARK);
    if (vt->route_full != vt->told_route_full)
        sp_lapb_wake(link_of(vt, VT_MAIN));
}

static void relay(Vt1xx *vt, VtSideName side, const SpMuxFrame *frame, int32_t hop)
{
    SpMuxFrame moved = *frame;

    moved.address =
        (uint8_t)((frame->address & SP_MUX_MESSAGE) | ((frame->address + hop) & SP_MUX_HOPS));
    if (frame->control & 1) {
        sp_lapb_send_unnumbered(link_of(vt, side), &moved);
    } else {
        g_queue_push_tail(&vt->sides[side].relayed, g_memdup2(&moved, sizeof moved));
        sp_lapb_wake(link_of(vt, side));
    }
}

static bool take_relayed(void *data, SpMuxFrame *frame)
{
    VtSide *side = data;
    g_autofree SpMuxFrame *next = g_queue_pop_head(&side->relayed);

    if (next != NULL)
        *frame = *next;
    return next != NULL;
}

static bool fill_message(Vt1xx *vt, SpMuxFrame *frame)
{
    for (uint16_t number = 0; number < SP_MUX_PORTS; number++) {
        VtPort *port = &vt->ports[number];

        if (port->backed_up != port->told_backed_up) {
            port->told_backed_up = port->backed_up;
            sp_mux_make_message(frame, 0,
                                port->backed_up ? SP_MUX_TRANSMIT_DISABLE : SP_MUX_TRANSMIT_ENABLE,
                                number);
            return true;
        }
    }
    if (vt->route_full == vt->told_route_full)
        return false;
    vt->told_route_full = vt->route_full;
    sp_mux_make_message(frame, 0, vt->route_full ? SP_MUX_ROUTE_DISABLE : SP_MUX_ROUTE_ENABLE, 0);
    return true;
}

static bool fill_keys(Vt1xx *vt, SpMuxFrame *frame)
{
    for (uint32_t idle = 0; idle < SP_MUX_PORTS; idle++) {
        const uint32_t number = (vt->next_port + idle) % SP_MUX_PORTS;

        while (frame->length + 2 <= SP_MUX_MAX_INFO &&
               sp_mux_pack(frame, number, &vt->ports[number].input))
            vt_port_update(&vt->ports[number]);
    }
    vt->next_port = (vt->next_port + 1) % SP_MUX_PORTS;
    return frame->length > 0;
}

/* This unit's keys and the secondary's frames take turns. */
static bool fill_main(void *data, SpMuxFrame *frame)
{
    Vt1xx *vt = ((VtSide *)data)->vt;

    if (fill_message(vt, frame))
        return true;
    vt->relay_next = !vt->relay_next;

    const bool filled = (vt->relay_next && take_relayed(data, frame)) || fill_keys(vt, frame) ||
                        take_relayed(data, frame);

    vt_update_busy(vt);
    return filled;
}

static void take_character(void *data, uint32_t number, uint8_t character)
{
    Vt1xx *vt = data;

    if (vt->ports[number].line != VT_UNMAPPED)
        vt_port_output(&vt->ports[number], character);
}

static void obey_message(Vt1xx *vt, uint16_t word)
{
    VtPort *port = &vt->ports[word % SP_MUX_PORTS];

    if (word >> SP_MUX_TYPE_SHIFT == SP_MUX_LINE_PARAMETERS) {
        const bool new_format = ((word ^ port->parameters) & SP_LPR_FORMAT & ~SP_LPR_RX_ON) != 0;

        vt_port_configure(port, word);
        if (port == vt->ports && new_format)
            vt_request_report(vt);
    } else if (word >> SP_MUX_TYPE_SHIFT == SP_MUX_BREAK) {
        for (uint32_t number = 0; number < vt_port_count(vt); number++)
            sp_uart_tx_set_break(&vt->ports[number].tx, (word >> number & 1) != 0);
    }
}

static void deliver_main(void *data, const SpMuxFrame *frame)
{
    Vt1xx *vt = ((VtSide *)data)->vt;

    if (frame->address & SP_MUX_HOPS)
        relay(vt, VT_ROUTE, frame, -1);
    else if (frame->address & SP_MUX_MESSAGE)
        obey_message(vt, sp_mux_word(frame, 0));
    else
        sp_mux_unpack(frame, take_character, vt);
}

static void deliver_route(void *data, const SpMuxFrame *frame)
{
    relay(((VtSide *)data)->vt, VT_MAIN, frame, 1);
}

/* The host VT100 is asked for its Set-Up only now, because its speed is not known before. */
static void initialise(Vt1xx *vt, const SpMuxFrame *sim)
{
    for (uint32_t i = 0; i < sim->length / 2; i++) {
        const uint16_t word = sp_mux_word(sim, i);
        VtPort *port = &vt->ports[word % SP_MUX_PORTS];

        port->line = (uint8_t)(word >> SP_MUX_TYPE_SHIFT);
        vt_port_configure(port, word);
    }
    vt->state = VT_RUNNING;
    sp_timer_stop(&vt->timer);
    sp_lapb_listen(link_of(vt, VT_MAIN));
    vt_request_report(vt);
}

static SpMuxFrame loop_frame(const Vt1xx *vt)
{
    return (SpMuxFrame){
        .control = SP_MUX_LPBK, .info = {vt->loop_sequence, 0x55, 0xaa, 0xff, 0x00}, .length = 5};
}

static void unnumbered_main(void *data, const SpMuxFrame *frame)
{
    Vt1xx *vt = ((VtSide *)data)->vt;

    if (vt->state == VT_LOOP_TESTING) {
        const SpMuxFrame sent = loop_frame(vt);

        if (frame->control == SP_MUX_LPBK && memcmp(frame->info, sent.info, sizeof sent.info) == 0)
            vt->loop_good = vt->loop_answered = true;
    } else if (frame->address != 0) {
        relay(vt, VT_ROUTE, frame, -1);
        if (frame->address == 1 && frame->control == SP_MUX_RIM_SIM)
            sp_lapb_call(link_of(vt, VT_ROUTE));
    } else if (frame->control == SP_MUX_RSET) {
        vt_restart(vt);
    } else if (frame->control == SP_MUX_LPBK) {
        sp_lapb_loop_back(link_of(vt, VT_MAIN), frame);
    } else if (frame->control == SP_MUX_RIM_SIM && frame->length % 2 == 0 &&
               vt->state == VT_WAITING) {
        initialise(vt, frame);
    }
}

static void unnumbered_route(void *data, const SpMuxFrame *frame)
{
    Vt1xx *vt = ((VtSide *)data)->vt;

    if (frame->control == SP_MUX_LPBK) {
        sp_lapb_loop_back(link_of(vt, VT_ROUTE), frame);
    } else if (frame->control == SP_MUX_RIM_SIM && frame->length == 1) {
        sp_timer_stop(&vt->reset_timer);
        if (vt->state == VT_RUNNING)
            relay(vt, VT_MAIN, frame, 1);
    }
}

static void link_changed(void *data)
{
    Vt1xx *vt = ((VtSide *)data)->vt;

    vt_update_busy(vt);
    vt_update_lamps(vt);
}

static bool is_ready(void *data)
{
    return sp_composite_is_ready(&((const VtSide *)data)->port);
}

static void transmit(void *data, const uint8_t *bytes, size_t length)
{
    sp_composite_send(&((VtSide *)data)->port, bytes, length, true);
}

static bool is_listening(const Vt1xx *vt)
{
    return vt->state == VT_WAITING || vt->state == VT_RUNNING || vt->state == VT_LOOP_TESTING;
}

static void port_ready(void *data)
{
    VtSide *side = data;

    if (is_listening(side->vt))
        sp_lapb_wake(&side->link);
}

static void frame_received(void *data, SpHdlcResult result, const uint8_t *bytes, size_t length)
{
    VtSide *side = data;

    if (is_listening(side->vt))
        sp_lapb_receive(&side->link, result, bytes, length);
}

static void send_reset(void *data)
{
    Vt1xx *vt = data;

    sp_lapb_send_unnumbered(link_of(vt, VT_ROUTE), &(SpMuxFrame){.control = SP_MUX_RSET});
    sp_timer_start(&vt->reset_timer, SP_MUX_RESET_INTERVAL);
}

/* A stuck cell holds a one whatever is written. */
static bool ram_is_good(Vt1xx *vt)
{
    uint8_t *cell = vt->ports[0].output_bytes;

    *cell = vt->part.faults[VT_FAULT_RAM] != 0;
    return *cell == 0;
}

static void end_self_test(Vt1xx *vt)
{
    if (!ram_is_good(vt)) {
        vt->state = VT_FAILED;
        return;
    }
    vt->state = vt->part.controls[VT_LOOP_TEST] ? VT_LOOP_TESTING : VT_WAITING;
    vt->active =
        (uint8_t)((uint32_t)vt->part.controls[VT_ACTIVE] & ((1U << vt_port_count(vt)) - 1));
    for (uint32_t number = 0; number < SP_MUX_PORTS; number++)
        vt_port_update(&vt->ports[number]);
    if (vt->state == VT_WAITING)
        send_reset(vt);
}

static void tick(void *data)
{
    Vt1xx *vt = data;

    if (vt->state == VT_SELF_TEST)
        end_self_test(vt);
    if (vt->state == VT_WAITING) {
        sp_lapb_send_unnumbered(
            link_of(vt, VT_MAIN),
            &(SpMuxFrame){.control = SP_MUX_RIM_SIM, .info = {vt->active}, .length = 1});
        sp_timer_start(&vt->timer, RIM_INTERVAL);
    } else if (vt->state == VT_LOOP_TESTING) {
        vt->loop_good = vt->loop_answered;
        vt->loop_answered = false;
        vt->loop_sequence++;

        const SpMuxFrame frame = loop_frame(vt);

        sp_lapb_send_unnumbered(link_of(vt, VT_MAIN), &frame);
        sp_timer_start(&vt->timer, LOOP_INTERVAL);
    }
    vt_update_lamps(vt);
}

void vt_network_stop(Vt1xx *vt)
{
    vt->state = VT_OFF;
    for (uint32_t side = 0; side < VT_SIDES; side++) {
        sp_lapb_reset(&vt->sides[side].link);
        g_queue_clear_full(&vt->sides[side].relayed, g_free);
    }
    sp_timer_stop(&vt->reset_timer);
    vt->route_full = vt->told_route_full = vt->loop_good = vt->loop_answered = false;
    vt->lost = 0;
}

void vt_restart(Vt1xx *vt)
{
    vt_network_stop(vt);
    vt->state = VT_SELF_TEST;
    for (uint32_t side = 0; side < VT_SIDES; side++)
        sp_composite_reset(&vt->sides[side].port);
    vt_ports_reset(vt);
    vt_update_lamps(vt);
    sp_timer_start(&vt->timer, SELF_TEST_TIME);
}

void vt_network_init(Vt1xx *vt)
{
    static const SpCompositeOps port_ops = {port_ready, port_ready, frame_received};
    static const SpLapbOps link_ops[VT_SIDES] = {
        [VT_MAIN] = {is_ready, transmit, fill_main, deliver_main, unnumbered_main, link_changed},
        [VT_ROUTE] = {is_ready, transmit, take_relayed, deliver_route, unnumbered_route,
                      link_changed},
    };

    for (uint32_t i = 0; i < VT_SIDES; i++) {
        VtSide *side = &vt->sides[i];

        side->vt = vt;
        sp_composite_init(&side->port, &vt->part, &port_ops, side);
        sp_lapb_init(&side->link, &vt->part, &link_ops[i], side);
    }
    sp_part_init_timer(&vt->part, &vt->timer, tick, vt);
    sp_part_init_timer(&vt->part, &vt->reset_timer, send_reset, vt);
}
