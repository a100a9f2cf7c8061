#include "gear/instruments/line-monitor.h"

#include "gear/instruments/breakout.h"
#include "gear/loop/loop.h"
#include "serial/connectors.h"
#include "serial/sync.h"

#define AUTO 0
#define MODEM_EDGES_KEPT 1024

const char *const sp_probe_names[SP_N_PROBES] = {"TXD", "RXD", "RTS", "CTS",
                                                 "DSR", "DCD", "DTR", "RI"};

static const char *const speeds[] = {V_("auto"), "50",   "75",   "110",   "134.5", "150",  "200",
                                     "300",      "600",  "1200", "1800",  "2000",  "2400", "3600",
                                     "4800",     "7200", "9600", "19200", "38400", NULL};

typedef struct Monitor Monitor;

typedef struct {
    Monitor *monitor;
    SpProbe probe;
    SpInput input;
    SpWave wave; /* Its edges have been kept up to `kept_until`. */
    GByteArray *stream;
    SpTime kept_until;
} Clip;

/* A clip passes each wave on to the decoder that suits it. */
typedef struct {
    Clip *clip;
    SpOutput to_uart;
    SpOutput to_sync;
    SpUartRx uart;
    SpSyncRx sync;
    SpHdlcDecoder hdlc;
} Decoder;

struct Monitor {
    SpPart part;
    SpPort *port;
    SpTimer find_timer;
    Clip clips[SP_N_PROBES];
    Decoder decoders[SP_DATA_PROBES];
    uint8_t signals;
    SpLineCapture capture;
};

void sp_line_event_clear(void *event)
{
    g_clear_pointer(&((SpLineEvent *)event)->frame, g_bytes_unref);
}

static void add_event(const Clip *clip, SpLineEvent event)
{
    event.probe = clip->probe;
    event.signals = clip->monitor->signals;
    *(SpLineEvent *)sp_history_add(&clip->monitor->capture.events) = event;
}

static void add_edge(const Clip *clip, SpTime time, bool level)
{
    SpHistory *edges = &clip->monitor->capture.edges[clip->probe];
    const bool high = clip->probe < SP_DATA_PROBES ? level == SP_MARK : level == SP_SPACE;
    SpEdge *last = edges->end > edges->first ? sp_history_at(edges, edges->end - 1) : NULL;

    if (last != NULL && last->high == high)
        return;
    /* A pulse of no width is no pulse. */
    if (last != NULL && edges->end - edges->first > 1 && last->time == time)
        edges->end--;
    else
        *(SpEdge *)sp_history_add(edges) = (SpEdge){time, high};
}

/* A wave tells of the future, and may be cut short, so its edges are kept only once they are past.
 */
static void keep_edges(Clip *clip)
{
    const SpWave *wave = &clip->wave;
    const SpTime now = sp_part_now(&clip->monitor->part);

    add_edge(clip, clip->kept_until, sp_wave_level_at(wave, clip->kept_until));
    for (uint32_t i = 0; wave->count > 0 && i <= wave->count; i++) {
        const SpTime time = sp_wave_bit_start(wave, i);

        if (time > now)
            break;
        if (time > clip->kept_until)
            add_edge(clip, time, sp_wave_bit(wave, i));
    }
    clip->kept_until = now;
}

static void character_heard(void *data, uint8_t character, uint32_t errors)
{
    const Decoder *decoder = data;
    const SpPart *part = &decoder->clip->monitor->part;
    SpLineEvent event = {
        .kind = SP_LINE_CHARACTER, .format = decoder->uart.format, .character = character};
    const int64_t bits = 2 + event.format.data_bits + (event.format.parity != SP_PARITY_NONE);

    /* The receiver speaks up in the middle of the stop bit. */
    event.start = sp_part_now(part) - event.format.bit_time * (2 * bits - 1) / 2 / SP_PS_PER_NS;
    event.end = event.start + sp_format_character_time(&event.format);
    event.errors = errors;
    if (part->controls[SP_MONITOR_PARITY] == AUTO && (errors & SP_UART_PARITY_ERROR)) {
        event.format.parity = SP_PARITY_ODD;
        event.errors &= ~SP_UART_PARITY_ERROR;
    }
    add_event(decoder->clip, event);
}

static void burst_heard(void *data, const uint8_t *bits, uint32_t count)
{
    Decoder *decoder = data;
    const int64_t bit_time = decoder->sync.bit_time;
    const SpTime now = sp_part_now(decoder->sync.input.part);
    SpTime start = now - bit_time * count / SP_PS_PER_NS;

    for (uint32_t i = 0; i < count; i++) {
        const SpHdlcResult result = sp_hdlc_decode(&decoder->hdlc, bits[i] != 0);
        const SpTime end = now - bit_time * (count - 1 - i) / SP_PS_PER_NS;
        const bool whole = result == SP_HDLC_GOOD || result == SP_HDLC_CRC_ERROR;

        if (result == SP_HDLC_NOTHING)
            continue;
        add_event(
            decoder->clip,
            (SpLineEvent){
                .kind = SP_LINE_FRAME,
                .start = start,
                .end = end,
                .format.bit_time = bit_time,
                .result = result,
                .frame = whole ? g_bytes_new(decoder->hdlc.frame, decoder->hdlc.length) : NULL,
            });
        start = end;
    }
}

/* The format that the controls ask for. What they leave on auto follows the frame on the wire. */
static SpFormat choose_format(const SpPart *part, int64_t bit_time, uint32_t payload)
{
    const int32_t *controls = part->controls;
    SpFormat format = {.bit_time = bit_time, .stop_halves = 2};
    uint32_t bits = 4U + (uint32_t)controls[SP_MONITOR_BITS];

    if (controls[SP_MONITOR_SPEED] != AUTO)
        format.bit_time = (int64_t)((double)SP_PS_PER_SECOND /
                                    g_ascii_strtod(speeds[controls[SP_MONITOR_SPEED]], NULL));
    if (controls[SP_MONITOR_PARITY] != AUTO)
        format.parity = (SpParity)(controls[SP_MONITOR_PARITY] - 1);
    if (controls[SP_MONITOR_BITS] == AUTO)
        bits = CLAMP(payload - (format.parity != SP_PARITY_NONE), 5U, 8U);
    if (controls[SP_MONITOR_PARITY] == AUTO && payload > bits)
        format.parity = SP_PARITY_EVEN;
    format.data_bits = (uint8_t)bits;
    return format;
}

static void decode(Decoder *decoder, const SpWave *wave)
{
    if (wave->kind == SP_WAVE_STREAM) {
        decoder->sync.bit_time = wave->bit_time;
        sp_output_set_level(&decoder->to_uart, SP_MARK);
        sp_output_send(&decoder->to_sync, wave);
        return;
    }
    if (wave->kind == SP_WAVE_FRAME && wave->count > 2) {
        const SpFormat format =
            choose_format(decoder->uart.input.part, wave->bit_time, wave->count - 2);

        sp_uart_rx_set_format(&decoder->uart, &format);
    }
    sp_output_set_level(&decoder->to_sync, SP_MARK);
    sp_output_send(&decoder->to_uart, wave);
}

static void signal_changed(void *data)
{
    Clip *clip = data;
    Monitor *monitor = clip->monitor;
    const SpWave *heard = &clip->input.wave;
    const SpTime now = sp_part_now(&monitor->part);

    keep_edges(clip);
    clip->wave = *heard;
    if (heard->kind == SP_WAVE_STREAM) {
        g_byte_array_set_size(clip->stream, 0);
        clip->wave.stream = g_byte_array_append(clip->stream, heard->stream, heard->count)->data;
    }
    if (clip->probe < SP_DATA_PROBES) {
        decode(&monitor->decoders[clip->probe], &clip->wave);
    } else if ((heard->level == SP_SPACE) != (monitor->signals >> clip->probe & 1)) {
        monitor->signals ^= 1U << clip->probe;
        add_event(clip, (SpLineEvent){.kind = SP_LINE_SIGNAL, .start = now, .end = now});
    }
}

const SpLineCapture *sp_line_monitor_capture(SpPart *monitor)
{
    Monitor *self = (Monitor *)monitor;

    for (uint32_t i = 0; i < SP_N_PROBES; i++)
        keep_edges(&self->clips[i]);
    self->capture.until = sp_part_now(monitor);
    return &self->capture;
}

static void reset_decoders(Monitor *monitor)
{
    const SpFormat format = choose_format(&monitor->part, SP_BIT_TIME(9600), 8);

    for (uint32_t i = 0; i < SP_DATA_PROBES; i++) {
        sp_uart_rx_set_format(&monitor->decoders[i].uart, &format);
        sp_uart_rx_reset(&monitor->decoders[i].uart);
        sp_sync_rx_reset(&monitor->decoders[i].sync);
        monitor->decoders[i].hdlc = (SpHdlcDecoder){0};
    }
}

void sp_line_monitor_restart(SpPart *monitor)
{
    Monitor *self = (Monitor *)monitor;

    self->capture.epoch++;
    self->capture.began = sp_part_now(monitor);
    sp_history_forget(&self->capture.events);
    for (uint32_t i = 0; i < SP_N_PROBES; i++) {
        sp_history_forget(&self->capture.edges[i]);
        self->clips[i].kept_until = self->capture.began;
    }
    reset_decoders(self);
}

bool sp_line_monitor_fits(SpPort *port, GError **error)
{
    g_autofree char *path = sp_port_path(port);

    return sp_find_joint(port, true) != NULL ||
           sp_refuse(error,
                     _("there is no DB25 or current loop connector along the cables from %s; name "
                       "a line that has its cable"),
                     path);
}

static void clip_on(Monitor *monitor, SpPort *port)
{
    static const uint8_t eia[SP_N_PROBES] = {SP_EIA_TXD, SP_EIA_RXD, SP_EIA_RTS, SP_EIA_CTS,
                                             SP_EIA_DSR, SP_EIA_DCD, SP_EIA_DTR, SP_EIA_RING};
    static const uint8_t loop[SP_N_PROBES] = {SP_LOOP_TX, SP_LOOP_RX};
    const uint8_t *pins = port != NULL && port->spec->connector == &sp_db25 ? eia : loop;

    monitor->port = port;
    for (uint32_t i = 0; i < SP_N_PROBES; i++)
        sp_input_attach(&monitor->clips[i].input, pins[i] != 0 ? port : NULL, pins[i]);
}

static void find_port(void *data)
{
    Monitor *monitor = data;
    g_auto(GStrv) path = g_strsplit(monitor->part.texts[SP_MONITOR_PORT], ".", 2);
    const SpPart *part =
        g_strv_length(path) == 2 ? sp_bench_find(monitor->part.bench, path[0], NULL) : NULL;
    SpPort *port = part != NULL ? sp_part_find_port(part, path[1], NULL) : NULL;

    port = port != NULL ? sp_find_joint(port, true) : NULL;
    if (port == monitor->port)
        return;
    clip_on(monitor, port);
    if (port != NULL)
        sp_line_monitor_restart(&monitor->part);
}

/* A saved bench names the port before its cables are in, and a cable may be replaced, so the
 * monitor looks again as soon as the clock moves. */
static void control_changed(SpPart *part, uint32_t control)
{
    Monitor *monitor = (Monitor *)part;

    find_port(monitor);
    reset_decoders(monitor);
    sp_timer_start(&monitor->find_timer, 0);
}

static void part_deleted(SpPart *part, void *data)
{
    Monitor *monitor = data;

    if (monitor->port != NULL && monitor->port->part == part) {
        clip_on(monitor, NULL);
        sp_timer_start(&monitor->find_timer, 0);
    }
}

static const SpObserver observer = {.deleting = part_deleted};

/* A monitor loses power only as it leaves the bench, while the part under its clips is still there.
 */
static void power_off(SpPart *part)
{
    clip_on((Monitor *)part, NULL);
}

static void init_decoder(Decoder *decoder, Clip *clip, SpPart *part)
{
    decoder->clip = clip;
    sp_output_init(&decoder->to_uart, part, SP_LEVELS_TTL);
    sp_output_init(&decoder->to_sync, part, SP_LEVELS_TTL);
    sp_uart_rx_init(&decoder->uart, part, SP_LEVELS_TTL, character_heard, decoder);
    sp_sync_rx_init(&decoder->sync, part, SP_LEVELS_TTL, burst_heard, decoder);
    sp_input_divert(&decoder->uart.input, &decoder->to_uart);
    sp_input_divert(&decoder->sync.input, &decoder->to_sync);
}

static void init(SpPart *part)
{
    Monitor *monitor = (Monitor *)part;

    sp_history_init(&monitor->capture.events, sizeof(SpLineEvent), SP_LINE_EVENTS_KEPT,
                    sp_line_event_clear);
    for (uint32_t i = 0; i < SP_N_PROBES; i++) {
        Clip *clip = &monitor->clips[i];

        *clip = (Clip){.monitor = monitor, .probe = (SpProbe)i, .stream = g_byte_array_new()};
        sp_input_init(&clip->input, part, SP_LEVELS_ANY, signal_changed, clip);
        clip->wave = clip->input.wave;
        sp_history_init(&monitor->capture.edges[i], sizeof(SpEdge),
                        i < SP_DATA_PROBES ? SP_LINE_EDGES_KEPT : MODEM_EDGES_KEPT, NULL);
        if (i < SP_DATA_PROBES)
            init_decoder(&monitor->decoders[i], clip, part);
    }
    sp_part_init_timer(part, &monitor->find_timer, find_port, monitor);
    sp_bench_observe(part->bench, &observer, monitor);
    sp_line_monitor_restart(part);
}

static void finalize(SpPart *part)
{
    Monitor *monitor = (Monitor *)part;

    sp_bench_unobserve(part->bench, &observer, monitor);
    sp_history_clear(&monitor->capture.events);
    for (uint32_t i = 0; i < SP_N_PROBES; i++) {
        sp_history_clear(&monitor->capture.edges[i]);
        g_byte_array_unref(monitor->clips[i].stream);
        if (i < SP_DATA_PROBES)
            sp_sync_rx_clear(&monitor->decoders[i].sync);
    }
}

static void report(const SpPart *part, SpFacts *facts)
{
    const Monitor *monitor = (const Monitor *)part;
    const SpHistory *events = &monitor->capture.events;
    g_autofree char *path = monitor->port != NULL ? sp_port_path(monitor->port) : NULL;

    sp_facts_add_or_none(facts, N_("connector"), path);
    sp_facts_add(facts, N_("events"), "%u", (uint32_t)(events->end - events->first));
}

const SpModel sp_line_monitor_model = {
    .name = "line-monitor",
    .title = N_("Line monitor"),
    .summary = N_("Records the waveforms on a line, and decodes characters and HDLC frames"),
    .kind = SP_KIND_INSTRUMENT,
    .size = sizeof(Monitor),
    .controls =
        (const SpControl[]){
            [SP_MONITOR_PORT] = {"port", N_("The port that it is clipped on to"), SP_CONTROL_TEXT},
            [SP_MONITOR_SPEED] = {"speed", N_("Baud rate"), SP_CONTROL_CHOICE, .choices = speeds},
            [SP_MONITOR_BITS] = {"bits", N_("Data bits"), SP_CONTROL_CHOICE,
                                 .choices =
                                     (const char *const[]){V_("auto"), "5", "6", "7", "8", NULL}},
            [SP_MONITOR_PARITY] = {"parity", N_("Parity"), SP_CONTROL_CHOICE,
                                   .choices = (const char *const[]){V_("auto"), V_("none"),
                                                                    V_("odd"), V_("even"), NULL}},
            {0},
        },
    .init = init,
    .finalize = finalize,
    .power_off = power_off,
    .control_changed = control_changed,
    .report = report,
};
