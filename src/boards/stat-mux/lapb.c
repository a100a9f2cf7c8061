#include "boards/stat-mux/lapb.h"

#define WINDOW (SP_LAPB_MODULUS - 1)
#define HEADER 2

/* The longest frame, with flags, check sequence and the most zeros that can be inserted. */
#define LONGEST_FRAME_BITS ((HEADER + SP_MUX_MAX_INFO + 4) * 8 * 6 / 5)

static void transmit(SpLapb *link, const SpMuxFrame *frame)
{
    uint8_t bytes[HEADER + SP_MUX_MAX_INFO] = {frame->address, frame->control};

    memcpy(bytes + HEADER, frame->info, frame->length);
    link->counters.frames_sent++;
    link->ops->transmit(link->data, bytes, HEADER + frame->length);
}

static void send_supervisory(SpLapb *link, bool poll)
{
    uint8_t kind = link->busy ? SP_MUX_RNR : SP_MUX_RR;

    if (link->reject_due && !link->busy) {
        kind = SP_MUX_REJ;
    } else if (poll) {
        kind |= SP_MUX_POLL;
        link->poll_due = false;
    }
    link->reject_due = false;
    link->answer_due = link->status_due = false;
    transmit(link, &(SpMuxFrame){.control = (uint8_t)(kind | link->expected << 5)});
}

static void send_information(SpLapb *link)
{
    if (link->sent == link->held) {
        if (link->held == WINDOW)
            return;
        link->window[link->held] = (SpMuxFrame){0};
        if (!link->ops->fill(link->data, &link->window[link->held]))
            return;
        link->held++;
    }

    SpMuxFrame *frame = &link->window[link->sent];

    frame->control =
        (uint8_t)((link->oldest + link->sent++) % SP_LAPB_MODULUS << 1 | link->expected << 5);
    link->counters.data_sent++;
    if (!sp_timer_is_running(&link->timer))
        sp_timer_start(&link->timer, link->timeout);
    transmit(link, frame);
}

static void send_next(void *data)
{
    SpLapb *link = data;

    if (!link->ops->is_ready(link->data))
        return;
    if (link->queued > 0) {
        const SpMuxFrame frame = link->queue[0];

        memmove(link->queue, link->queue + 1, --link->queued * sizeof frame);
        transmit(link, &frame);
    } else if (link->state != SP_LAPB_UP) {
        return;
    } else if (link->reject_due || link->poll_due || link->status_due) {
        send_supervisory(link, link->poll_due);
    } else {
        const uint16_t before = link->counters.frames_sent;

        if (!link->stalled && !link->far_busy)
            send_information(link);
        if (link->counters.frames_sent != before)
            link->answer_due = false;
        else if (link->answer_due)
            send_supervisory(link, false);
    }
}

void sp_lapb_wake(SpLapb *link)
{
    if (!sp_timer_is_running(&link->kick))
        sp_timer_start(&link->kick, 0);
}

void sp_lapb_send_unnumbered(SpLapb *link, const SpMuxFrame *frame)
{
    /* With no clock nothing leaves, and one copy of each frame is enough to keep. */
    for (uint32_t i = 0; i < link->queued; i++) {
        if (link->queue[i].control == frame->control && link->queue[i].address == frame->address) {
            link->queue[i] = *frame;
            return;
        }
    }
    if (link->queued < SP_LAPB_QUEUE)
        link->queue[link->queued++] = *frame;
    sp_lapb_wake(link);
}

void sp_lapb_loop_back(SpLapb *link, const SpMuxFrame *frame)
{
    const bool repeated = frame->length == link->last_looped.length &&
                          memcmp(frame->info, link->last_looped.info, frame->length) == 0;

    link->last_looped = repeated ? (SpMuxFrame){.length = UINT32_MAX} : *frame;
    if (!repeated)
        sp_lapb_send_unnumbered(link, frame);
}

static void time_out(void *data)
{
    SpLapb *link = data;

    if (link->state == SP_LAPB_CALLING) {
        sp_lapb_send_unnumbered(link, &(SpMuxFrame){.control = SP_MUX_SABM});
    } else {
        /* Asking a busy end whether it is still busy is no error, until it fails to answer. */
        if (!link->far_busy || link->stalled) {
            link->counters.timeouts++;
            link->counters.transmit_errors++;
        }
        link->stalled = true;
        link->poll_due = true;
        sp_lapb_wake(link);
    }
    sp_timer_start(&link->timer, link->timeout);
    link->ops->changed(link->data);
}

void sp_lapb_init(SpLapb *link, SpPart *part, const SpLapbOps *ops, void *data)
{
    link->ops = ops;
    link->data = data;
    sp_part_init_timer(part, &link->timer, time_out, link);
    sp_part_init_timer(part, &link->kick, send_next, link);
}

/* Numbering starts again. Frames that were never acknowledged are kept, and go again. */
static void restart(SpLapb *link, SpLapbState state)
{
    sp_timer_stop(&link->timer);
    link->state = state;
    link->sent = 0;
    link->oldest = 0;
    link->expected = 0;
    link->answer_due = link->status_due = link->reject_due = link->rejecting = false;
    link->poll_due = link->stalled = link->far_busy = false;
}

void sp_lapb_reset(SpLapb *link)
{
    restart(link, SP_LAPB_DOWN);
    sp_timer_stop(&link->kick);
    link->counters = (SpLapbCounters){0};
    link->held = 0;
    link->queued = 0;
    link->busy = false;
    link->last_looped.length = UINT32_MAX;
}

void sp_lapb_set_rate(SpLapb *link, uint32_t rate)
{
    /* A frame goes, waits behind one coming back, and is acknowledged in the next. */
    link->timeout = 100 * SP_MS + 3 * SP_SECOND * LONGEST_FRAME_BITS / rate;
}

void sp_lapb_call(SpLapb *link)
{
    restart(link, SP_LAPB_CALLING);
    time_out(link);
}

void sp_lapb_listen(SpLapb *link)
{
    if (link->state == SP_LAPB_DOWN)
        link->state = SP_LAPB_LISTENING;
}

void sp_lapb_set_busy(SpLapb *link, bool busy)
{
    if (link->busy == busy)
        return;
    link->busy = busy;
    link->status_due = true;
    sp_lapb_wake(link);
}

static void acknowledge(SpLapb *link, uint8_t control)
{
    const uint32_t count = (uint32_t)((control >> 5) - link->oldest) % SP_LAPB_MODULUS;

    if (count == 0 || count > link->held)
        return;
    link->held -= count;
    link->sent -= MIN(count, link->sent);
    link->oldest = control >> 5;
    memmove(link->window, link->window + count, link->held * sizeof link->window[0]);
    sp_timer_stop(&link->timer);
}

static void receive_information(SpLapb *link, const SpMuxFrame *frame)
{
    link->counters.data_received++;
    link->answer_due = true;
    if (link->busy) {
        link->status_due = true;
    } else if ((frame->control >> 1) % SP_LAPB_MODULUS == link->expected) {
        link->expected = (link->expected + 1) % SP_LAPB_MODULUS;
        link->rejecting = link->reject_due = false;
        link->ops->deliver(link->data, frame);
    } else if (!link->rejecting) {
        link->rejecting = link->reject_due = true;
    }
}

static void receive_numbered(SpLapb *link, const SpMuxFrame *frame)
{
    const uint8_t kind = frame->control & 0x0f;
    const bool supervisory = (kind & 1) != 0;

    acknowledge(link, frame->control);
    if (link->stalled || kind == SP_MUX_REJ || (supervisory && link->far_busy))
        link->sent = 0;
    link->stalled = false;
    if (supervisory) {
        link->counters.transmit_errors += kind == SP_MUX_REJ;
        link->far_busy = kind == SP_MUX_RNR;
        link->status_due |= (frame->control & SP_MUX_POLL) != 0;
    } else {
        receive_information(link, frame);
    }
    if (link->held == 0 && !link->far_busy)
        sp_timer_stop(&link->timer);
    else if (!sp_timer_is_running(&link->timer) || link->sent == 0)
        sp_timer_start(&link->timer, link->timeout);
}

static void receive_frame(SpLapb *link, const SpMuxFrame *frame)
{
    link->counters.frames_received++;
    if ((frame->control & 3) != 3) {
        if (link->state == SP_LAPB_UP)
            receive_numbered(link, frame);
    } else if (frame->control == SP_MUX_SABM) {
        if (link->state == SP_LAPB_LISTENING || link->state == SP_LAPB_UP) {
            restart(link, SP_LAPB_UP);
            sp_lapb_send_unnumbered(link, &(SpMuxFrame){.control = SP_MUX_UA});
        }
    } else if (frame->control == SP_MUX_UA) {
        if (link->state == SP_LAPB_CALLING)
            restart(link, SP_LAPB_UP);
    } else {
        link->ops->unnumbered(link->data, frame);
    }
}

void sp_lapb_receive(SpLapb *link, SpHdlcResult result, const uint8_t *bytes, size_t length)
{
    if (result == SP_HDLC_GOOD && length <= HEADER + SP_MUX_MAX_INFO) {
        SpMuxFrame frame = {bytes[0], bytes[1], .length = (uint32_t)length - HEADER};

        memcpy(frame.info, bytes + HEADER, frame.length);
        receive_frame(link, &frame);
        sp_lapb_wake(link);
    } else {
        link->counters.receive_errors++;
        link->counters.crc_errors += result == SP_HDLC_CRC_ERROR;
    }
    link->ops->changed(link->data);
}

const char *sp_lapb_describe(const SpLapb *link)
{
    if (link->state != SP_LAPB_UP)
        return V_("down");
    return link->stalled ? V_("stalled") : V_("up");
}
