/* A Bell 103 data set with its telephone, and the dial-up line that joins two of them.
 *
 * Pins: transmit 2, receive 3, CTS 5, DSR 6, carrier 8, DTR 20, ring 22, force busy 25. Being full
 * duplex, it ignores RTS.
 *
 * Known inaccuracies: the line has no exchange, so dialling always reaches its other end. The tones
 * are carried as the levels that they stand for. */
#include "gear/modems/bell-103.h"

#include "core/bench.h"
#include "gear/cable.h"
#include "serial/connectors.h"

#define PICK_UP_TIME (500 * SP_MS)
#define QUIET_TIME (1500 * SP_MS) /* After answering, before the tone. */
#define LISTEN_TIME (450 * SP_MS) /* From hearing the far tone to passing data. */
#define CARRIER_LOSS_TIME (25 * SP_MS)
#define DTR_LOSS_TIME (50 * SP_MS)
#define ABANDON_TIME SP_MINUTE
#define SHORTEST_PULSE SP_BIT_TIME(450)
#define MEAN_DROP_OUT_MS 8000

enum { A, B };
typedef enum { PORT_LINE, PORT_PHONE } Port;
typedef enum { TONE_OUT = 1, TONE_IN, CALL_OUT, CALL_IN } PhonePin;
typedef enum { AUTO_ANSWER, BANDWIDTH } Control;
typedef enum { RINGER, MODULATOR, DEMODULATOR, DROP_OUT } Fault;
typedef enum { IDLE, RINGING, CALLING, ANSWERING, CONNECTED } State;
typedef enum { LED_TR = 1, LED_RI = 2, LED_OH = 4, LED_CD = 8 } Led;

typedef struct {
    SpPart part;
    State state;
    bool bell;
    bool toning;
    SpInput txd;
    SpInput dtr;
    SpInput busy;
    SpInput tone_in;
    SpInput call_in;
    SpOutput rxd;
    SpOutput cts;
    SpOutput dsr;
    SpOutput carrier;
    SpOutput ring;
    SpOutput tone_out;
    SpOutput call_out;
    SpTimer step_timer;  /* The next step of ringing or of the handshake. */
    SpTimer state_timer; /* Picks up a ringing call, or clears one that has failed. */
    SpTimer dtr_timer;
    SpTimer tone_timer;
} Modem;

static const SpConnector jack = {.name = "telephone", .pins = 4};

static bool is_off_hook(const Modem *modem)
{
    return modem->state >= CALLING;
}

static bool hears_tone(const Modem *modem)
{
    return modem->tone_in.wave.kind != SP_WAVE_OPEN;
}

/* The filters swallow any pulse that is too short for their band. */
static SpWave filter(SpWave wave)
{
    bool level = SP_MARK;

    for (uint32_t first = 0, end = 0; first < wave.count; first = end) {
        const bool wanted = sp_wave_bit(&wave, first);

        while (end < wave.count && sp_wave_bit(&wave, end) == wanted)
            end++;
        if (end == wave.count || (end - first) * wave.bit_time >= SHORTEST_PULSE)
            level = wanted;
        for (uint32_t i = first; i < end; i++)
            wave.bits = (wave.bits & ~(1U << i)) | (uint32_t)level << i;
    }
    return wave;
}

static void modulate(void *data)
{
    Modem *modem = data;
    SpWave wave = modem->txd.wave;

    if (!modem->toning || modem->part.faults[MODULATOR] != 0)
        wave = (SpWave){.kind = SP_WAVE_OPEN, .level = SP_MARK};
    else if (modem->state != CONNECTED ||
             (wave.kind != SP_WAVE_FRAME && wave.kind != SP_WAVE_LEVEL))
        wave = (SpWave){.kind = SP_WAVE_LEVEL, .level = SP_MARK};
    else if (wave.kind == SP_WAVE_FRAME && modem->part.controls[BANDWIDTH] == 0)
        wave = filter(wave);
    sp_output_send(&modem->tone_out, &wave);
}

static void demodulate(Modem *modem)
{
    if (modem->state == CONNECTED && hears_tone(modem) && modem->part.faults[DEMODULATOR] == 0)
        sp_output_send(&modem->rxd, &modem->tone_in.wave);
    else
        sp_output_set_level(&modem->rxd, SP_MARK);
}

static void drive(Modem *modem)
{
    const bool connected = modem->state == CONNECTED;

    sp_output_set_on(&modem->ring, modem->bell);
    sp_output_set_on(&modem->dsr, modem->state >= ANSWERING);
    sp_output_set_on(&modem->carrier, connected);
    sp_output_set_on(&modem->cts, connected);
    sp_output_set_on(&modem->call_out, modem->state == CALLING);
    modulate(modem);
    demodulate(modem);
    sp_part_set_leds(&modem->part,
                     (sp_input_is_on(&modem->dtr) ? LED_TR : 0) | (modem->bell ? LED_RI : 0) |
                         (is_off_hook(modem) ? LED_OH : 0) | (connected ? LED_CD : 0));
}

static void plan_drop_out(Modem *modem)
{
    const uint32_t ms = sp_random_below(&modem->part.bench->random, 2 * MEAN_DROP_OUT_MS);

    sp_timer_start(&modem->state_timer, SP_SECOND + ms * SP_MS);
}

static void enter(Modem *modem, State state)
{
    modem->state = state;
    modem->bell = state == RINGING;
    modem->toning = state == CONNECTED;
    sp_timer_stop(&modem->step_timer);
    sp_timer_stop(&modem->state_timer);
    sp_timer_stop(&modem->tone_timer);
    if (state == RINGING || state == ANSWERING)
        sp_timer_start(&modem->step_timer, state == RINGING ? SP_RING_ON : QUIET_TIME);
    if (state == RINGING)
        sp_timer_start(&modem->state_timer, PICK_UP_TIME);
    else if (state == CALLING || state == ANSWERING)
        sp_timer_start(&modem->state_timer, ABANDON_TIME);
    else if (state == CONNECTED && modem->part.faults[DROP_OUT] != 0)
        plan_drop_out(modem);
    drive(modem);
}

static void watch_ringing(void *data)
{
    Modem *modem = data;
    const bool called = sp_input_is_on(&modem->call_in) && !sp_input_is_on(&modem->busy) &&
                        modem->part.faults[RINGER] == 0;

    if (!is_off_hook(modem) && called != (modem->state == RINGING))
        enter(modem, called ? RINGING : IDLE);
}

static void clear_call(Modem *modem)
{
    enter(modem, IDLE);
    watch_ringing(modem);
}

static void step(void *data)
{
    Modem *modem = data;

    if (modem->state == RINGING) {
        modem->bell = !modem->bell;
        sp_timer_start(&modem->step_timer, modem->bell ? SP_RING_ON : SP_RING_OFF);
    } else {
        modem->toning = true;
    }
    drive(modem);
}

static void state_expired(void *data)
{
    Modem *modem = data;

    if (modem->state != RINGING)
        clear_call(modem);
    else if (modem->part.controls[AUTO_ANSWER] && sp_input_is_on(&modem->dtr))
        enter(modem, ANSWERING);
}

/* The far tone has been there for long enough, or gone for long enough. */
static void tone_settled(void *data)
{
    Modem *modem = data;

    if (modem->state == CONNECTED)
        clear_call(modem);
    else
        enter(modem, CONNECTED);
}

static void tone_changed(void *data)
{
    Modem *modem = data;
    const bool connected = modem->state == CONNECTED;

    demodulate(modem);
    if (!is_off_hook(modem) || hears_tone(modem) == connected)
        sp_timer_stop(&modem->tone_timer);
    else if (!sp_timer_is_running(&modem->tone_timer))
        /* The answering end is ready at once, because the caller may begin to send. */
        sp_timer_start(&modem->tone_timer, connected                 ? CARRIER_LOSS_TIME
                                           : modem->state == CALLING ? LISTEN_TIME
                                                                     : 0);
}

static void dtr_lost(void *data)
{
    Modem *modem = data;

    if (is_off_hook(modem))
        clear_call(modem);
}

static void dtr_changed(void *data)
{
    Modem *modem = data;

    if (sp_input_is_on(&modem->dtr))
        sp_timer_stop(&modem->dtr_timer);
    else if (!sp_timer_is_running(&modem->dtr_timer))
        sp_timer_start(&modem->dtr_timer, DTR_LOSS_TIME);
    if (modem->state == RINGING && !sp_timer_is_running(&modem->state_timer))
        sp_timer_start(&modem->state_timer, 0);
    drive(modem);
}

static bool can_go_off_hook(const Modem *modem, GError **error)
{
    const char *name = modem->part.name;

    if (!modem->part.powered)
        return sp_refuse(error, _("%s has no power; switch it on first"), name);
    if (is_off_hook(modem))
        return sp_refuse(error, _("%s is already on a call; hang up first"), name);
    return true;
}

/* Without Data Terminal Ready the call drops as soon as the handset goes down. */
static void go_off_hook(Modem *modem, State state)
{
    enter(modem, state);
    dtr_changed(modem);
}

bool sp_bell_103_dial(SpPart *part, GError **error)
{
    if (!can_go_off_hook((Modem *)part, error))
        return false;
    go_off_hook((Modem *)part, CALLING);
    return true;
}

bool sp_bell_103_answer(SpPart *part, GError **error)
{
    Modem *modem = (Modem *)part;

    if (!can_go_off_hook(modem, error))
        return false;
    if (modem->state != RINGING)
        return sp_refuse(error, _("%s is not ringing; dial from the other modem first"),
                         part->name);
    go_off_hook(modem, ANSWERING);
    return true;
}

bool sp_bell_103_hang_up(SpPart *part, GError **error)
{
    if (is_off_hook((Modem *)part))
        clear_call((Modem *)part);
    return true;
}

static void damage_changed(SpPart *part)
{
    Modem *modem = (Modem *)part;

    if (!part->powered)
        return;
    if (modem->state == CONNECTED)
        enter(modem, CONNECTED);
    watch_ringing(modem);
    drive(modem);
}

static void control_changed(SpPart *part, uint32_t control)
{
    if (part->powered)
        dtr_changed(part);
}

static void power_on(SpPart *part)
{
    clear_call((Modem *)part);
}

static void power_off(SpPart *part)
{
    ((Modem *)part)->state = IDLE;
}

static void report(const SpPart *part, SpFacts *facts)
{
    static const char *const names[] = {V_("idle"), V_("ringing"), V_("calling"), V_("answering"),
                                        V_("connected")};

    sp_facts_add_word(facts, N_("state"), names[((const Modem *)part)->state]);
}

static char *caption(const SpPart *part)
{
    static const char *const captions[] = {N_("On hook"), N_("Ringing"), N_("Calling"),
                                           N_("Answering"), N_("Connected")};

    return g_strdup(part->powered ? _(captions[((const Modem *)part)->state]) : _("No power"));
}

static SpLevels levels_of(Port port)
{
    return port == PORT_LINE ? SP_LEVELS_EIA : SP_LEVELS_ANALOG;
}

static void add_input(Modem *modem, SpInput *input, Port port, uint32_t pin, SpCallback changed)
{
    sp_input_init(input, &modem->part, levels_of(port), changed, modem);
    sp_input_attach(input, &modem->part.ports[port], pin);
}

static void add_output(Modem *modem, SpOutput *output, Port port, uint32_t pin)
{
    sp_output_init(output, &modem->part, levels_of(port));
    sp_output_attach(output, &modem->part.ports[port], pin);
}

static void init(SpPart *part)
{
    Modem *modem = (Modem *)part;

    add_input(modem, &modem->txd, PORT_LINE, SP_EIA_TXD, modulate);
    add_input(modem, &modem->dtr, PORT_LINE, SP_EIA_DTR, dtr_changed);
    add_input(modem, &modem->busy, PORT_LINE, SP_EIA_BUSY, watch_ringing);
    add_input(modem, &modem->tone_in, PORT_PHONE, TONE_IN, tone_changed);
    add_input(modem, &modem->call_in, PORT_PHONE, CALL_IN, watch_ringing);
    add_output(modem, &modem->rxd, PORT_LINE, SP_EIA_RXD);
    add_output(modem, &modem->cts, PORT_LINE, SP_EIA_CTS);
    add_output(modem, &modem->dsr, PORT_LINE, SP_EIA_DSR);
    add_output(modem, &modem->carrier, PORT_LINE, SP_EIA_DCD);
    add_output(modem, &modem->ring, PORT_LINE, SP_EIA_RING);
    add_output(modem, &modem->tone_out, PORT_PHONE, TONE_OUT);
    add_output(modem, &modem->call_out, PORT_PHONE, CALL_OUT);
    sp_part_init_timer(part, &modem->step_timer, step, modem);
    sp_part_init_timer(part, &modem->state_timer, state_expired, modem);
    sp_part_init_timer(part, &modem->dtr_timer, dtr_lost, modem);
    sp_part_init_timer(part, &modem->tone_timer, tone_settled, modem);
}

const SpModel sp_bell_103_model = {
    .name = "bell-103",
    .title = "Bell 103",
    .summary = N_("Dial-up modem for 300 baud, with its telephone"),
    .kind = SP_KIND_MODEM,
    .own_supply = true,
    .size = sizeof(Modem),
    .controls =
        (const SpControl[]){
            [AUTO_ANSWER] = {"auto-answer", N_("Answers a call when Data Terminal Ready is on"),
                             SP_CONTROL_SWITCH, .initial = 1},
            [BANDWIDTH] = {"bandwidth", N_("The highest baud rate that gets through whole"),
                           SP_CONTROL_CHOICE,
                           .choices = (const char *const[]){"300", V_("unlimited"), NULL}},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            [PORT_LINE] = {"line", N_("The EIA connector"), &sp_db25, .role = "dce"},
            [PORT_PHONE] = {"phone", N_("The telephone line"), &jack, .role = "phone"},
            {0},
        },
    .faults =
        (const SpFault[]){
            [RINGER] = {"ring-detector", N_("The ring detector is dead")},
            [MODULATOR] = {"modulator", N_("The tone oscillator is dead")},
            [DEMODULATOR] = {"demodulator", N_("The discriminator is stuck at mark")},
            [DROP_OUT] = {"line-relay", N_("The relay that holds the line lets go now and then")},
            {0},
        },
    .leds =
        (const SpLabel[]){
            {"TR", N_("Data Terminal Ready")},
            {"RI", N_("Ringing")},
            {"OH", N_("Off hook")},
            {"CD", N_("Carrier")},
            {0},
        },
    .actions =
        (const SpLabel[]){
            {"dial", N_("Dial")}, {"answer", N_("Answer")}, {"hangup", N_("Hang Up")}, {0}},
    .init = init,
    .power_on = power_on,
    .power_off = power_off,
    .control_changed = control_changed,
    .damage_changed = damage_changed,
    .report = report,
    .caption = caption,
};

const SpModel sp_phone_line_model = {
    .name = "phone-line",
    .title = N_("Telephone line"),
    .summary = N_("A dial-up line between two modems"),
    .kind = SP_KIND_CABLE,
    .stock = true,
    .ports = SP_TWO_ENDS(&jack, "phone", "phone"),
    .links =
        (const SpLink[]){
            {A, TONE_OUT, B, TONE_IN},
            {A, TONE_IN, B, TONE_OUT},
            {A, CALL_OUT, B, CALL_IN},
            {A, CALL_IN, B, CALL_OUT},
            {0},
        },
    SP_PASSIVE(4),
};
