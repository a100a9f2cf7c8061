/* The operational code: network initialisation (3.7), flow control (3.8) and the status LEDs.
 * The manual gives no figures for the marks of a line's buffer, so these are chosen. */
#include "boards/dzs11/dzs11.h"

#define LINE_BUFFER 256
#define ENOUGH 64 /* While a line flows, the host is not asked for more than this. */
#define HIGH_MARK 192
#define LOW_MARK 64
#define TRICKLE_TIME (300 * SP_MS)
#define HEARTBEAT_TICKS 125
#define SILO_STATES 240

/* Input is refused while there is not room for a frame of nothing but compressed spaces. */
#define INPUT_HIGH_MARK (DZ_INPUT_SIZE - SP_MUX_MAX_INFO * SP_MUX_MAX_RUN - 2 * DZ_LINES)

static const DzProgram program;

bool dz_is_networking(const Dzs11 *dz)
{
    return dz->program == &program;
}

static void show_status(Dzs11 *dz)
{
    const SpLapbCounters *counters = &dz->network.link.counters;

    sp_part_set_leds(&dz->part, (dz->network.beat ? 0x40U : 0x80U) |
                                    counters->transmit_errors % 8U << 3 |
                                    counters->receive_errors % 8U);
}

static void feed_silo(void *data)
{
    Dzs11 *dz = data;
    DzNetwork *net = &dz->network;
    const uint16_t word = net->input[net->input_first];

    if (net->input_count == 0 || !dz_load_silo(dz, word >> 8, word & UINT8_MAX))
        return;
    net->input_first = (net->input_first + 1) % DZ_INPUT_SIZE;
    net->urgent_count -= net->urgent_count > 0;
    if (--net->input_count > 0)
        sp_timer_start(&net->silo_timer, DZ_STATES(SILO_STATES));
    if (net->input_count < INPUT_HIGH_MARK / 2)
        sp_lapb_set_busy(&net->link, false);
}

static void resume_input(Dzs11 *dz)
{
    dz_loop_unload(dz);
    if (dz->network.input_count > 0 && !sp_timer_is_running(&dz->network.silo_timer))
        sp_timer_start(&dz->network.silo_timer, DZ_STATES(SILO_STATES));
}

/* XON and XOFF jump the queue, or the host would go on sending while it read what came before. */
static void give_to_host(Dzs11 *dz, uint32_t line, uint8_t character, bool urgent)
{
    DzNetwork *net = &dz->network;
    uint32_t place = net->input_count;

    if (net->input_count == DZ_INPUT_SIZE)
        return;
    if (urgent) {
        net->input_first = (net->input_first + DZ_INPUT_SIZE - 1) % DZ_INPUT_SIZE;
        for (place = 0; place < net->urgent_count; place++)
            net->input[(net->input_first + place) % DZ_INPUT_SIZE] =
                net->input[(net->input_first + place + 1) % DZ_INPUT_SIZE];
        net->urgent_count++;
    }
    net->input[(net->input_first + place) % DZ_INPUT_SIZE] = (uint16_t)(line << 8 | character);
    if (++net->input_count > INPUT_HIGH_MARK)
        sp_lapb_set_busy(&net->link, true);
    resume_input(dz);
}

static bool is_open(const DzNetwork *net, const DzLine *line)
{
    return line->remote != DZ_UNMAPPED && !line->disabled &&
           !(line->remote > 0 && net->route_disabled);
}

/* 3.8.2.3 */
static bool wants_character(Dzs11 *dz, uint32_t number)
{
    DzNetwork *net = &dz->network;
    DzLine *line = &net->lines[number];
    const uint32_t count = line->output.count;

    if (line->xoff_given ? count < LOW_MARK : count >= HIGH_MARK) {
        line->xoff_given = !line->xoff_given;
        line->trickle_due = false;
        give_to_host(dz, number, line->xoff_given ? SP_XOFF : SP_XON, true);
    }
    if (!line->xoff_given)
        return count < ENOUGH || !is_open(net, line) || !sp_lapb_is_flowing(&net->link);
    if (!line->trickle_due && !sp_timer_is_running(&net->trickle_timer))
        sp_timer_start(&net->trickle_timer, TRICKLE_TIME);
    return line->trickle_due;
}

void dz_network_update_enables(Dzs11 *dz)
{
    uint8_t enables = 0;

    for (uint32_t line = 0; line < DZ_LINES; line++)
        enables |= (uint8_t)(wants_character(dz, line) << line);
    dz_set_enables(dz, enables & dz_loop_enables(dz));
}

static void trickle(void *data)
{
    Dzs11 *dz = data;

    for (uint32_t line = 0; line < DZ_LINES; line++)
        dz->network.lines[line].trickle_due = true;
    dz_network_update_enables(dz);
}

static void written(Dzs11 *dz, DzWrite write)
{
    DzNetwork *net = &dz->network;
    const bool maintenance = (dz->bus.csr & DZ_CSR_MAINT) != 0;
    const uint32_t named = write.value & SP_LPR_LINE;

    if (write.offset == DZ_LPR && dz->parameters[named] != (write.value & SP_LPR_FORMAT)) {
        dz->parameters[named] = write.value & SP_LPR_FORMAT;
        net->lines[named].parameters_due = true;
    }
    if (write.offset == DZ_TCR && (write.lanes & SP_LANE_HIGH))
        dz->bus.msr = maintenance ? (write.value & SP_LANE_HIGH) | write.value >> 8 : 0;
    if (write.offset == DZ_TDR && (write.lanes & SP_LANE_HIGH) && !maintenance &&
        net->breaks != write.value >> 8) {
        net->breaks = (uint8_t)(write.value >> 8);
        net->breaks_due = UINT8_MAX;
    }
    if (write.offset == DZ_TDR && (write.lanes & SP_LANE_LOW) && maintenance) {
        dz_loop_character(dz, write.line, (uint8_t)write.value);
    } else if (write.offset == DZ_TDR && (write.lanes & SP_LANE_LOW)) {
        net->lost += !sp_ring_put(&net->lines[write.line].output, (uint8_t)write.value);
        net->lines[write.line].trickle_due = false;
        dz_network_update_enables(dz);
    }
    sp_lapb_wake(&net->link);
}

static bool fill_message(Dzs11 *dz, SpMuxFrame *frame)
{
    DzNetwork *net = &dz->network;
    const uint32_t reachable = net->route_disabled ? 1 : net->remotes;

    for (uint32_t number = 0; number < DZ_LINES; number++) {
        DzLine *line = &net->lines[number];

        if (line->parameters_due && line->remote < reachable) {
            line->parameters_due = false;
            sp_mux_make_message(frame, line->remote, SP_MUX_LINE_PARAMETERS,
                                dz->parameters[number] | line->port);
            return true;
        }
    }
    for (uint32_t remote = 0; remote < reachable; remote++) {
        uint16_t ports = 0;

        if (!(net->breaks_due >> remote & 1))
            continue;
        net->breaks_due &= ~(1 << remote);
        for (uint32_t number = 0; number < DZ_LINES; number++) {
            if (net->lines[number].remote == remote && (net->breaks >> number & 1))
                ports |= 1 << net->lines[number].port;
        }
        sp_mux_make_message(frame, (uint8_t)remote, SP_MUX_BREAK, ports);
        return true;
    }
    return false;
}

/* Lines take turns, a sub-field at a time. The first with characters decides whose frame it is. */
static bool fill(void *data, SpMuxFrame *frame)
{
    Dzs11 *dz = data;
    DzNetwork *net = &dz->network;
    uint32_t first = DZ_LINES;

    if (fill_message(dz, frame))
        return true;
    for (uint32_t number = net->next_line, idle = 0; idle < DZ_LINES;
         number = (number + 1) % DZ_LINES) {
        DzLine *line = &net->lines[number];

        idle++;
        if (is_open(net, line) && (frame->length == 0 || line->remote == frame->address) &&
            sp_mux_pack(frame, line->port, &line->output)) {
            frame->address = line->remote;
            first = first < DZ_LINES ? first : number;
            idle = 0;
        }
    }
    if (frame->length > 0)
        net->next_line = (first + 1) % DZ_LINES;
    dz_network_update_enables(dz);
    return frame->length > 0;
}

static DzLine *find_line(DzNetwork *net, uint32_t remote, uint32_t port)
{
    for (uint32_t number = 0; number < DZ_LINES; number++) {
        if (net->lines[number].remote == remote && net->lines[number].port == port)
            return &net->lines[number];
    }
    return NULL;
}

static void take_character(void *data, uint32_t port, uint8_t character)
{
    Dzs11 *dz = data;
    DzNetwork *net = &dz->network;
    const DzLine *line = find_line(net, net->delivering_remote, port);

    if (line != NULL && (dz->parameters[line - net->lines] & SP_LPR_RX_ON) &&
        !(dz->bus.csr & DZ_CSR_MAINT))
        give_to_host(dz, (uint32_t)(line - net->lines), character, false);
}

static void deliver(void *data, const SpMuxFrame *frame)
{
    Dzs11 *dz = data;
    DzNetwork *net = &dz->network;

    net->delivering_remote = frame->address & SP_MUX_HOPS;
    if (!(frame->address & SP_MUX_MESSAGE)) {
        sp_mux_unpack(frame, take_character, dz);
        return;
    }

    const uint32_t type = sp_mux_word(frame, 0) >> SP_MUX_TYPE_SHIFT;
    DzLine *line = find_line(net, net->delivering_remote, sp_mux_word(frame, 0) % SP_MUX_PORTS);

    if (line != NULL && (type == SP_MUX_TRANSMIT_ENABLE || type == SP_MUX_TRANSMIT_DISABLE))
        line->disabled = type == SP_MUX_TRANSMIT_DISABLE;
    else if (net->delivering_remote == 0 &&
             (type == SP_MUX_ROUTE_ENABLE || type == SP_MUX_ROUTE_DISABLE))
        net->route_disabled = type == SP_MUX_ROUTE_DISABLE;
}

/* 3.7.3: a remote's active ports take the lowest lines that nearer remotes have left. */
static void answer_rim(Dzs11 *dz, uint8_t remote, uint8_t active)
{
    DzNetwork *net = &dz->network;
    SpMuxFrame sim = {.address = remote, .control = SP_MUX_RIM_SIM};
    uint8_t port = 0;

    for (uint32_t number = 0; number < DZ_LINES; number++) {
        DzLine *line = &net->lines[number];

        if (line->remote < remote)
            continue;
        while (port < SP_MUX_PORTS && !(active >> port & 1))
            port++;
        line->remote = port < SP_MUX_PORTS ? remote : DZ_UNMAPPED;
        line->disabled = line->parameters_due = false;
        if (line->remote == remote) {
            line->port = port++;
            sp_mux_put_word(&sim, (uint16_t)(number << SP_MUX_TYPE_SHIFT | dz->parameters[number] |
                                             line->port));
        }
    }
    net->remotes = remote + 1U;
    net->breaks_due |= (uint8_t)((net->breaks != 0) << remote);
    sp_lapb_send_unnumbered(&net->link, &sim);
    if (remote == 0) {
        net->route_disabled = false;
        sp_timer_stop(&net->reset_timer);
        sp_lapb_call(&net->link);
    }
}

static void unnumbered(void *data, const SpMuxFrame *frame)
{
    Dzs11 *dz = data;

    if (frame->control == SP_MUX_LPBK)
        sp_lapb_loop_back(&dz->network.link, frame);
    else if (frame->control == SP_MUX_RIM_SIM && frame->length == 1 &&
             frame->address <= dz->network.remotes && frame->address < DZ_MAX_REMOTES)
        answer_rim(dz, frame->address, frame->info[0]);
}

static void link_changed(void *data)
{
    show_status(data);
    dz_network_update_enables(data);
}

static bool is_ready(void *data)
{
    return !((const Dzs11 *)data)->network.transmitting;
}

static void transmit(void *data, const uint8_t *bytes, size_t length)
{
    Dzs11 *dz = data;

    for (uint32_t i = 0; i < length; i++)
        dz_write(dz, (uint16_t)(DZ_TX_BUFFER + i), bytes[i]);
    dz->network.transmitting = true;
    dz_transmit(dz, DZ_TX_BUFFER, (uint32_t)length);
}

static void sent(Dzs11 *dz, bool underrun)
{
    dz->network.transmitting = false;
    dz->network.link.counters.transmit_errors += underrun;
    sp_lapb_wake(&dz->network.link);
    show_status(dz);
}

static void received(Dzs11 *dz, SpHdlcResult result, uint32_t length)
{
    uint8_t bytes[DZ_BUFFER_SIZE];

    for (uint32_t i = 0; i < length; i++)
        bytes[i] = dz_read(dz, (uint16_t)(DZ_RX_BUFFER + i));
    sp_lapb_receive(&dz->network.link, result, bytes, length);
}

static void send_reset(void *data)
{
    DzNetwork *net = &((Dzs11 *)data)->network;

    sp_lapb_send_unnumbered(&net->link, &(SpMuxFrame){.control = SP_MUX_RSET});
    sp_timer_start(&net->reset_timer, SP_MUX_RESET_INTERVAL);
}

static void heartbeat(Dzs11 *dz)
{
    dz->network.beat = !dz->network.beat;
    dz_set_rate(dz, dz_switched_rate(dz), dz_switched_external(dz));
    sp_lapb_set_rate(&dz->network.link, dz_switched_rate(dz));
    show_status(dz);
    resume_input(dz);
    dz_after(dz, HEARTBEAT_TICKS * dz_tick(dz), heartbeat);
}

static const DzProgram program = {
    .name = V_("network"),
    .switch_moved = dz_obey_test_switch,
    .written = written,
    .silo_read = resume_input,
    .sent = sent,
    .received = received,
};

void dz_network_start(Dzs11 *dz)
{
    dz_enter(dz, &program);
    dz_receive_into(dz, DZ_RX_BUFFER, DZ_BUFFER_SIZE);
    dz->network.beat = true;
    heartbeat(dz);
    dz_network_update_enables(dz);
    send_reset(dz);
}

void dz_network_stop(Dzs11 *dz)
{
    DzNetwork *net = &dz->network;

    sp_lapb_reset(&net->link);
    sp_timer_stop(&net->reset_timer);
    sp_timer_stop(&net->trickle_timer);
    sp_timer_stop(&net->silo_timer);
    for (uint32_t line = 0; line < DZ_LINES; line++) {
        uint8_t *buffer = &dz->micro.ram[DZ_LINE_BUFFERS - DZ_RAM_BASE + line * LINE_BUFFER];

        net->lines[line] = (DzLine){.output = {buffer, LINE_BUFFER}, .remote = DZ_UNMAPPED};
    }
    net->remotes = net->input_count = net->urgent_count = net->lost = 0;
    net->breaks = net->breaks_due = 0;
    net->route_disabled = net->transmitting = false;
}

void dz_network_init(Dzs11 *dz)
{
    static const SpLapbOps ops = {is_ready, transmit, fill, deliver, unnumbered, link_changed};
    DzNetwork *net = &dz->network;

    sp_lapb_init(&net->link, &dz->part, &ops, dz);
    sp_part_init_timer(&dz->part, &net->reset_timer, send_reset, dz);
    sp_part_init_timer(&dz->part, &net->trickle_timer, trickle, dz);
    sp_part_init_timer(&dz->part, &net->silo_timer, feed_silo, dz);
    dz_network_stop(dz);
}
