#include "gear/instruments/breakout.h"

#include "core/wire.h"
#include "gear/cabling.h"
#include "gear/loop/loop.h"
#include "serial/connectors.h"

enum { A, B, SIDES };

#define LAST_PIN 25
#define LAMPS (SIDES * SP_BREAKOUT_SIGNALS)
#define MAX_LEADS 12

/* A lamp shows data for this long after the last bit, so that one character can be seen. */
#define AFTERGLOW (100 * SP_MS)

/* clang-format off */
#define EACH_SIGNAL(X, side)                                                                       \
    X(side, "TXD", SP_EIA_TXD) X(side, "RXD", SP_EIA_RXD) X(side, "RTS", SP_EIA_RTS)               \
    X(side, "CTS", SP_EIA_CTS) X(side, "DSR", SP_EIA_DSR) X(side, "DCD", SP_EIA_DCD)               \
    X(side, "TXC", SP_EIA_TX_CLOCK) X(side, "RXC", SP_EIA_RX_CLOCK) X(side, "DTR", SP_EIA_DTR)     \
    X(side, "RI", SP_EIA_RING) X(side, "XTC", SP_EIA_EXT_CLOCK)
#define SIGNAL(side, name, pin) {(name), (pin)},
#define LAMP(side, name, pin) {side name, N_("Lit by a signal that is on, by data, or by a clock")},

const SpBreakoutSignal sp_breakout_signals[SP_BREAKOUT_SIGNALS] = {EACH_SIGNAL(SIGNAL, "")};

static const SpLabel lamp_labels[] = {EACH_SIGNAL(LAMP, "a-") EACH_SIGNAL(LAMP, "b-") {0}};
/* clang-format on */

typedef struct {
    SpInput input;
    SpTimer afterglow;
    uint32_t number;
} Lamp;

typedef struct {
    SpPart part;
    Lamp lamps[LAMPS];
    SpOutput battery[MAX_LEADS];
} Box;

/* A patch lead between two pins, or from the battery to one, in which case `pin_a` is 0. */
typedef SpLink Lead;

static const char *read_lamp(const Lamp *lamp)
{
    const SpWave *wave = &lamp->input.wave;
    const bool data = lamp->input.wave.kind == SP_WAVE_FRAME || wave->kind == SP_WAVE_STREAM;

    if (wave->kind == SP_WAVE_OPEN)
        return V_("open");
    if (wave->kind == SP_WAVE_CLOCK)
        return V_("clock");
    if (data && sp_timer_is_running(&lamp->afterglow))
        return V_("data");
    if (sp_breakout_signals[lamp->number % SP_BREAKOUT_SIGNALS].pin <= SP_EIA_RXD)
        return wave->level == SP_MARK ? V_("mark") : V_("space");
    return wave->level == SP_MARK ? V_("off") : V_("on");
}

static void update_lamp(void *data)
{
    const Lamp *lamp = data;
    const SpWave *wave = &lamp->input.wave;
    SpPart *part = lamp->input.part;
    const bool lit = wave->kind == SP_WAVE_CLOCK || wave->level == SP_SPACE ||
                     (wave->count > 0 && sp_timer_is_running(&lamp->afterglow));

    sp_part_set_leds(part, (part->leds & ~(1U << lamp->number)) | (uint32_t)lit << lamp->number);
}

static void signal_changed(void *data)
{
    Lamp *lamp = data;
    const SpWave *wave = &lamp->input.wave;

    if (wave->count > 0)
        sp_timer_start_at(&lamp->afterglow, sp_wave_bit_start(wave, wave->count) + AFTERGLOW);
    update_lamp(lamp);
}

/* "a4" */
static bool parse_end(const char *word, uint8_t *side, uint8_t *pin)
{
    const char letter = g_ascii_tolower(word[0]);
    guint64 number = 0;

    if ((letter != 'a' && letter != 'b') ||
        !g_ascii_string_to_unsigned(word + 1, 10, SP_BREAKOUT_FIRST_PIN, LAST_PIN, &number, NULL))
        return false;
    *side = letter == 'a' ? A : B;
    *pin = (uint8_t)number;
    return true;
}

static bool parse_lead(const char *word, Lead *lead)
{
    g_auto(GStrv) ends = g_strsplit(word, "-", 2);

    *lead = (Lead){0};
    return g_strv_length(ends) == 2 &&
           (sp_same_word(ends[0], "on") || parse_end(ends[0], &lead->port_a, &lead->pin_a)) &&
           parse_end(ends[1], &lead->port_b, &lead->pin_b);
}

static bool parse_patch(const char *text, Lead *leads, uint32_t *count, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, " ,\t", -1);

    *count = 0;
    for (char **word = words; *word != NULL; word++) {
        if (**word == '\0')
            continue;
        if (*count == MAX_LEADS)
            return sp_refuse(error, _("the box has %d patch leads"), MAX_LEADS);
        if (!parse_lead(*word, &leads[(*count)++]))
            return sp_refuse(error,
                             _("\"%.40s\" is not a patch lead; join two pins from 2 to 25, as in "
                               "a4-b5, or hold one on, as in on-a6"),
                             *word);
    }
    return true;
}

static bool check(const SpPart *part, uint32_t control, int32_t value, const char *text,
                  GError **error)
{
    Lead leads[MAX_LEADS];
    uint32_t count = 0;

    return control != SP_BREAKOUT_PATCH || parse_patch(text, leads, &count, error);
}

/* The pin of side b that a pin of side a leads to. */
static uint8_t cross(const SpPart *part, uint8_t pin)
{
    static const uint8_t pairs[][2] = {
        {SP_EIA_TXD, SP_EIA_RXD}, {SP_EIA_RTS, SP_EIA_CTS}, {SP_EIA_DTR, SP_EIA_DSR}};

    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        if (part->controls[SP_BREAKOUT_CROSS_DATA + i] &&
            (pin == pairs[i][0] || pin == pairs[i][1]))
            return pairs[i][pin == pairs[i][0]];
    }
    return pin;
}

static void wire(SpPart *part, uint32_t control)
{
    Box *box = (Box *)part;
    SpLink links[LAST_PIN + MAX_LEADS];
    Lead leads[MAX_LEADS];
    uint32_t n_leads = 0;
    uint32_t count = 0;
    uint32_t held[SIDES] = {0};

    for (uint8_t pin = SP_BREAKOUT_FIRST_PIN; pin <= LAST_PIN; pin++) {
        if (part->controls[SP_BREAKOUT_PINS] >> (pin - SP_BREAKOUT_FIRST_PIN) & 1)
            links[count++] = (SpLink){A, pin, B, cross(part, pin)};
    }
    for (uint32_t i = 0; i < MAX_LEADS && control == SP_BREAKOUT_PATCH; i++)
        sp_output_attach(&box->battery[i], NULL, 0);
    parse_patch(part->texts[SP_BREAKOUT_PATCH], leads, &n_leads, NULL);
    for (uint32_t i = 0; i < n_leads; i++) {
        const Lead lead = leads[i];

        if (lead.pin_a != 0) {
            links[count++] = lead;
        } else if (!(held[lead.port_b] >> lead.pin_b & 1)) {
            held[lead.port_b] |= 1U << lead.pin_b;
            sp_output_set_on(&box->battery[i], true);
            sp_output_attach(&box->battery[i], &part->ports[lead.port_b], lead.pin_b);
        }
    }
    sp_part_set_links(part, links, count, 0);
}

static void init(SpPart *part)
{
    Box *box = (Box *)part;

    for (uint32_t i = 0; i < MAX_LEADS; i++)
        sp_output_init(&box->battery[i], part, SP_LEVELS_EIA);
    for (uint32_t i = 0; i < LAMPS; i++) {
        Lamp *lamp = &box->lamps[i];

        lamp->number = i;
        sp_part_init_timer(part, &lamp->afterglow, update_lamp, lamp);
        sp_input_init(&lamp->input, part, SP_LEVELS_ANY, signal_changed, lamp);
        sp_input_attach(&lamp->input, &part->ports[i / SP_BREAKOUT_SIGNALS],
                        sp_breakout_signals[i % SP_BREAKOUT_SIGNALS].pin);
    }
    wire(part, SP_BREAKOUT_PATCH);
}

static void report(const SpPart *part, SpFacts *facts)
{
    for (uint32_t i = 0; i < LAMPS; i++)
        sp_facts_add_word(facts, lamp_labels[i].name, read_lamp(&((const Box *)part)->lamps[i]));
}

static void describe(const SpPart *part, SpFacts *facts)
{
    g_autoptr(GString) open = g_string_new(NULL);
    g_autoptr(GString) crossed = g_string_new(NULL);
    const char *patch = part->texts[SP_BREAKOUT_PATCH];

    for (uint8_t pin = SP_BREAKOUT_FIRST_PIN; pin <= LAST_PIN; pin++) {
        if (!(part->controls[SP_BREAKOUT_PINS] >> (pin - SP_BREAKOUT_FIRST_PIN) & 1))
            g_string_append_printf(open, " %u", pin);
        if (cross(part, pin) > pin)
            g_string_append_printf(crossed, " %u/%u", pin, cross(part, pin));
    }
    sp_facts_add_or_none(facts, N_("open"), g_strchug(open->str));
    sp_facts_add_or_none(facts, N_("crossed"), g_strchug(crossed->str));
    sp_facts_add_or_none(facts, N_("patch"), patch);
}

const SpModel sp_breakout_model = {
    .name = "breakout",
    .title = N_("Breakout box"),
    .summary = N_("Shows the signals in an RS-232 cable, and opens or crosses its conductors"),
    .kind = SP_KIND_INSTRUMENT,
    .size = sizeof(Box),
    .controls =
        (const SpControl[]){
            [SP_BREAKOUT_PINS] = {"pin-", N_("Off opens this pin's conductor, on side a"),
                                  SP_CONTROL_SWITCH, .first = SP_BREAKOUT_FIRST_PIN,
                                  .count = LAST_PIN - 1, .initial = (1 << (LAST_PIN - 1)) - 1},
            [SP_BREAKOUT_CROSS_DATA] = {"cross-2-3", N_("Crosses TXD and RXD"), SP_CONTROL_SWITCH},
            [SP_BREAKOUT_CROSS_RTS] = {"cross-4-5", N_("Crosses RTS and CTS"), SP_CONTROL_SWITCH},
            [SP_BREAKOUT_CROSS_DTR] = {"cross-6-20", N_("Crosses DSR and DTR"), SP_CONTROL_SWITCH},
            [SP_BREAKOUT_PATCH] = {"patch",
                                   N_("Patch leads: a4-b5 joins two pins, and on-a6 holds one on"),
                                   SP_CONTROL_TEXT},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            {"a", N_("Towards the port that it was put in at"), &sp_db25, .role = "dce"},
            {"b", N_("Towards the rest of the cable"), &sp_db25, .role = "dte"},
            {0},
        },
    .leds = lamp_labels,
    .init = init,
    .check = check,
    .control_changed = wire,
    .describe = describe,
    .report = report,
};

bool sp_is_joint(const SpPortSpec *spec, bool loops)
{
    return spec->connector == &sp_db25 || (loops && spec->connector == &sp_mate_n_lok);
}

SpPort *sp_find_joint(SpPort *port, bool loops)
{
    port = sp_cabling_reach(port, false, NULL);
    /* The count ends the walk round a ring of cables. */
    for (uint32_t hops = 0; port != NULL && hops < SP_MAX_PARTS; hops++) {
        const SpPort *peer = port->peer;

        if (sp_is_joint(port->spec, loops))
            return port;
        if (peer == NULL || peer->part->model->kind != SP_KIND_CABLE || peer->part->n_ports != 2)
            break;
        port = &peer->part->ports[peer == peer->part->ports];
    }
    return NULL;
}

void sp_breakout_bypass(SpPart *box)
{
    SpPort *near = box->ports[A].peer;
    SpPort *far = box->ports[B].peer;

    sp_port_unmate(&box->ports[A]);
    sp_port_unmate(&box->ports[B]);
    if (near != NULL && far != NULL && near->part != box)
        sp_port_mate(near, far);
}

bool sp_breakout_insert(SpPart *box, SpPort *port, GError **error)
{
    g_autofree char *path = sp_port_path(port);
    SpPort *near = sp_find_joint(port, false);

    if (near == NULL || near->part == box)
        return sp_refuse(error,
                         _("there is no DB25 connector for the box along the cables from %s; name "
                           "an RS-232 line that has its cable"),
                         path);
    sp_breakout_bypass(box);

    SpPort *far = near->peer;

    sp_port_unmate(near);
    sp_port_mate(near, &box->ports[A]);
    if (far != NULL)
        sp_port_mate(far, &box->ports[B]);
    return true;
}
