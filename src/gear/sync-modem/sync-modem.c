/* A synchronous leased-line modem, and the four-wire line between two of them.
 *
 * The modem gives its terminal both clocks (pins 15 and 17) and samples pin 2 with them, so data
 * at any other rate is garbled. It is no particular maker's, and it has no training delay. */
#include "gear/cable.h"
#include "serial/connectors.h"

typedef enum { SPEED, LOOPBACK } Control;
typedef enum { NO_LOOP, LOCAL_LOOP, REMOTE_LOOP } Loopback;
typedef enum { MODULATOR, DEMODULATOR, CLOCK } Fault;
typedef enum { DTE_PORT, LINE_PORT } Port;
typedef enum { SEND_PAIR = 1, RECEIVE_PAIR } LinePin;
typedef enum { POWER_LAMP = 1 << 0, CARRIER_LAMP = 1 << 1, TEST_LAMP = 1 << 2 } Lamp;
typedef enum { TO_DTE, TX_CLOCK, RX_CLOCK, CTS, DSR, DCD, TO_LINE, OUTPUTS } Output;

typedef struct {
    SpPart part;
    SpInput from_dte;
    SpInput from_line;
    SpOutput outputs[OUTPUTS];
    GByteArray *bits;
} Modem;

static const SpConnector four_wire = {.name = "four-wire line", .pins = 2};
static const char *const speed_names[] = {"1200", "1800", "2400",  "3600", "4800",
                                          "7200", "9600", "19200", NULL};

static int64_t bit_time(const Modem *modem)
{
    if (modem->part.faults[CLOCK] != 0)
        return 0;
    return SP_BIT_TIME(g_ascii_strtoll(speed_names[modem->part.controls[SPEED]], NULL, 10));
}

static void pass_on(Modem *modem, const SpWave *heard, Output to)
{
    const int64_t period = bit_time(modem);
    SpWave wave = {
        .kind = SP_WAVE_STREAM, .level = SP_MARK, .start = heard->start, .bit_time = period};

    g_byte_array_set_size(modem->bits, 0);
    for (int64_t offset = period / 2; period != 0 && offset < heard->bit_time * heard->count;
         offset += period) {
        const uint8_t bit = sp_wave_bit(heard, (uint32_t)(offset / heard->bit_time));

        g_byte_array_append(modem->bits, &bit, 1);
    }
    wave.stream = modem->bits->data;
    wave.count = modem->bits->len;
    if (wave.count > 0)
        sp_output_send(&modem->outputs[to], &wave);
    else
        sp_output_set_level(&modem->outputs[to], SP_MARK);
}

static void update_signals(Modem *modem)
{
    const Loopback loop = (Loopback)modem->part.controls[LOOPBACK];
    const bool carrier = loop == LOCAL_LOOP || modem->from_line.wave.kind != SP_WAVE_OPEN;

    sp_output_set_clock(&modem->outputs[TX_CLOCK], bit_time(modem));
    sp_output_set_clock(&modem->outputs[RX_CLOCK], bit_time(modem));
    sp_output_set_on(&modem->outputs[CTS], true);
    sp_output_set_on(&modem->outputs[DSR], loop == NO_LOOP);
    sp_output_set_on(&modem->outputs[DCD], carrier);
    sp_part_set_leds(&modem->part,
                     POWER_LAMP | (carrier ? CARRIER_LAMP : 0) | (loop != NO_LOOP ? TEST_LAMP : 0));
}

static void dte_changed(void *data)
{
    Modem *modem = data;
    const Loopback loop = (Loopback)modem->part.controls[LOOPBACK];

    if (loop != REMOTE_LOOP)
        pass_on(modem, &modem->from_dte.wave, loop == LOCAL_LOOP ? TO_DTE : TO_LINE);
}

static void line_changed(void *data)
{
    Modem *modem = data;
    const Loopback loop = (Loopback)modem->part.controls[LOOPBACK];

    update_signals(modem);
    if (loop != LOCAL_LOOP)
        pass_on(modem, &modem->from_line.wave, loop == REMOTE_LOOP ? TO_LINE : TO_DTE);
}

static void update(SpPart *part)
{
    Modem *modem = (Modem *)part;

    sp_input_attach(&modem->from_line,
                    part->faults[DEMODULATOR] != 0 ? NULL : &part->ports[LINE_PORT], RECEIVE_PAIR);
    sp_output_set_disabled(&modem->outputs[TO_LINE], part->faults[MODULATOR] != 0);
    if (!part->powered)
        return;
    sp_output_set_level(&modem->outputs[TO_LINE], SP_MARK);
    sp_output_set_level(&modem->outputs[TO_DTE], SP_MARK);
    update_signals(modem);
}

static void control_changed(SpPart *part, uint32_t control)
{
    update(part);
}

static void init(SpPart *part)
{
    static const uint8_t pins[OUTPUTS] = {SP_EIA_RXD, SP_EIA_TX_CLOCK, SP_EIA_RX_CLOCK, SP_EIA_CTS,
                                          SP_EIA_DSR, SP_EIA_DCD,      SEND_PAIR};
    Modem *modem = (Modem *)part;

    modem->bits = g_byte_array_new();
    for (uint32_t i = 0; i < OUTPUTS; i++) {
        sp_output_init(&modem->outputs[i], part, i == TO_LINE ? SP_LEVELS_ANALOG : SP_LEVELS_EIA);
        sp_output_attach(&modem->outputs[i], &part->ports[i == TO_LINE ? LINE_PORT : DTE_PORT],
                         pins[i]);
    }
    sp_input_init(&modem->from_dte, part, SP_LEVELS_EIA, dte_changed, modem);
    sp_input_init(&modem->from_line, part, SP_LEVELS_ANALOG, line_changed, modem);
    sp_input_attach(&modem->from_dte, &part->ports[DTE_PORT], SP_EIA_TXD);
    update(part);
}

static void finalize(SpPart *part)
{
    g_byte_array_unref(((Modem *)part)->bits);
}

static char *caption(const SpPart *part)
{
    if (!part->powered)
        return g_strdup(_("Dark: the unit has no power"));
    if (part->leds & TEST_LAMP)
        return g_strdup(_("In a loopback test"));
    return g_strdup(part->leds & CARRIER_LAMP ? _("Carrier from the far modem") : _("No carrier"));
}

const SpModel sp_sync_modem_model = {
    .name = "sync-modem",
    .title = N_("Synchronous modem"),
    .summary = N_("Leased-line modem for a composite link"),
    .kind = SP_KIND_MODEM,
    .own_supply = true,
    .size = sizeof(Modem),
    .controls =
        (const SpControl[]){
            [SPEED] = {"speed", N_("The rate of the line and of both clocks"), SP_CONTROL_CHOICE,
                       .initial = 6, .choices = speed_names},
            [LOOPBACK] = {"loopback",
                          N_("Local returns the terminal's data to it. Remote returns the line's "
                             "data to the line."),
                          SP_CONTROL_CHOICE,
                          .choices =
                              (const char *const[]){V_("off"), V_("local"), V_("remote"), NULL}},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            [DTE_PORT] = {"dte", N_("To the multiplexer"), &sp_db25, .role = "dce"},
            [LINE_PORT] = {"line", N_("To the other modem"), &four_wire, .role = "leased"},
            {0},
        },
    .faults =
        (const SpFault[]){
            [MODULATOR] = {"modulator", N_("The modem sends no carrier")},
            [DEMODULATOR] = {"demodulator", N_("The modem hears no carrier")},
            [CLOCK] = {"clock", N_("The modem's clock has stopped")},
            {0},
        },
    .leds =
        (const SpLabel[]){
            {"PWR", N_("Power")}, {"CD", N_("Carrier detected")}, {"TM", N_("Test mode")}, {0}},
    .init = init,
    .finalize = finalize,
    .power_on = update,
    .control_changed = control_changed,
    .damage_changed = update,
    .caption = caption,
};

const SpModel sp_leased_line_model = {
    .name = "leased-line",
    .title = N_("Leased line"),
    .summary = N_("Four-wire telephone circuit between two synchronous modems"),
    .kind = SP_KIND_CABLE,
    .stock = true,
    .ports = SP_TWO_ENDS(&four_wire, "leased", "leased"),
    .links =
        (const SpLink[]){{0, SEND_PAIR, 1, RECEIVE_PAIR}, {0, RECEIVE_PAIR, 1, SEND_PAIR}, {0}},
    SP_PASSIVE(2),
};
