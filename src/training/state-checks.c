/* The checks on how the bench stands now. None of them disturbs it. */
#include "bus/dec-bus.h"
#include "gear/cabling.h"
#include "hosts/processor.h"
#include "training/check.h"

/* PART.PORT names whatever is in that port, so it is no mistake for it to be missing. */
static const SpPart *find_part(const SpBench *bench, const char *name, GError **error)
{
    return sp_find_part(bench, name, strchr(name, '.') == NULL ? error : NULL);
}

static bool control_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const bool direct = strchr(check->args[0], '.') == strrchr(check->args[0], '.');
    SpItem control;
    const SpPart *part = sp_find_control(bench, check->args[0], &control, direct ? error : NULL);
    bool any = false;

    for (uint32_t i = 1; part != NULL && i < check->n_args; i++) {
        const char *text = part->texts[control.row];
        int32_t value = 0;

        if (text == NULL &&
            !sp_control_parse(&part->model->controls[control.row], check->args[i], &value, error))
            return false;
        any = any || (text != NULL ? sp_same_word(text, check->args[i])
                                   : value == sp_part_get_control(part, control));
    }
    return any;
}

GStrv sp_pattern_commands(const SpBench *bench, const char *first, const char *bits, GError **error)
{
    SpItem start;
    const SpPart *part = sp_find_control(bench, first, &start, error);

    if (part == NULL)
        return NULL;

    g_autoptr(GArray) controls = sp_model_list_controls(part->model);
    g_autoptr(GStrvBuilder) commands = g_strv_builder_new();
    uint32_t index = 0;

    while (memcmp(&g_array_index(controls, SpItem, index), &start, sizeof start) != 0)
        index++;
    for (const char *bit = bits; *bit != '\0'; bit++, index++) {
        const SpItem control = g_array_index(controls, SpItem, MIN(index, controls->len - 1));
        const SpControl *row = &part->model->controls[control.row];

        if (index >= controls->len || !sp_control_has_two_positions(row) || !strchr("01xX", *bit)) {
            sp_refuse(error, _("a pattern has a 1, 0 or x for each switch or jumper from %s on"),
                      first);
            return NULL;
        }
        if (g_ascii_isdigit(*bit) && *bit - '0' != sp_part_get_control(part, control)) {
            g_autofree char *name = sp_model_control_name(part->model, control);
            g_autofree char *value = sp_control_format(row, *bit - '0');
            g_autofree char *command = g_strdup_printf("set %s.%s %s", part->name, name, value);

            g_strv_builder_add(commands, command);
        }
    }
    return g_strv_builder_end(commands);
}

static bool pattern_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    g_auto(GStrv) changes = sp_pattern_commands(bench, check->args[0], check->args[1], error);

    return changes != NULL && changes[0] == NULL;
}

/* Takes the facts. `args` is KEY and then VALUE... or "between LOW HIGH". */
static bool fact_holds(SpFacts *taken, char *const *args, GError **error)
{
    g_autoptr(SpFacts) facts = taken;
    const char *value = NULL;

    for (uint32_t i = 0; i < facts->len; i++) {
        if (sp_same_word(g_array_index(facts, SpFact, i).key, args[0]))
            value = g_array_index(facts, SpFact, i).value;
    }
    if (value == NULL)
        return false;
    if (sp_same_word(args[1], "between") && args[2] != NULL && args[3] != NULL)
        return sp_check_within(g_ascii_strtod(value, NULL), args[2], args[3], error);
    for (uint32_t i = 1; args[i] != NULL; i++) {
        if (sp_same_word(value, args[i]))
            return true;
    }
    return false;
}

static bool config_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpPart *part = find_part(bench, check->args[0], error);

    return part != NULL && fact_holds(sp_part_config(part), check->args + 1, error);
}

static bool status_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpPart *part = find_part(bench, check->args[0], error);

    return part != NULL && fact_holds(sp_part_status(part), check->args + 1, error);
}

static bool cpu_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpHost *host = (const SpHost *)bench->host;

    if (host->processor == NULL)
        return sp_refuse(error, _("this system has no processor"));

    SpFacts *facts = sp_facts_new();

    host->processor->describe(host, facts);
    return fact_holds(facts, check->args, error);
}

static bool power_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const bool on = sp_same_word(check->args[0], "on");

    if (!on && !sp_same_word(check->args[0], "off"))
        return sp_refuse(error, _("power is \"on\" or \"off\", not \"%s\""), check->args[0]);

    const SpPart *part =
        check->n_args > 1 ? find_part(bench, check->args[1], error) : bench->chassis;

    return part != NULL && part->powered == on;
}

static bool seated_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpPart *part = find_part(bench, check->args[0], error);
    bool any = check->n_args == 1;

    for (uint32_t i = 1; part != NULL && i < check->n_args; i++) {
        uint32_t slot = 0;

        if (!sp_parse_number(check->args[i], 10, SP_MAX_SLOTS, &slot, error))
            return false;
        any = any || slot == part->slot;
    }
    return part != NULL && part->slot != 0 && any;
}

static bool is_called(const SpPart *part, const char *name)
{
    return sp_same_word(part->name, name) || sp_same_word(part->model->name, name);
}

static bool slot_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    uint32_t slot = 0;

    if (!sp_parse_number(check->args[0], 10, SP_MAX_SLOTS, &slot, error))
        return false;

    const SpPart *board = slot != 0 ? bench->slots[slot] : NULL;

    return board == NULL ? sp_same_word(check->args[1], "empty") : is_called(board, check->args[1]);
}

static bool granted_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpPart *part = find_part(bench, check->args[0], error);
    const SpBus *bus = sp_bus_of(bench->chassis);

    if (part != NULL && bus == NULL)
        return sp_refuse(error, _("only the UNIBUS and the Q-bus have grants"));
    return part != NULL && part->slot != 0 && bus->grants[part->slot].interrupts &&
           bus->grants[part->slot].dma;
}

/* Follows the cables from a port, looking for a part, a model or another port. */
static bool port_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const char *wanted = check->args[1];
    SpPort *port = sp_find_port(bench, check->args[0], error);
    SpPort *goal = NULL;

    if (port == NULL)
        return false;
    if (strchr(wanted, '.') != NULL) {
        goal = sp_find_port(bench, wanted, error);
        goal = goal != NULL ? sp_cabling_reach(goal, false, NULL) : NULL;
    }
    port = sp_cabling_reach(port, false, NULL);
    if (port == NULL || port->peer == NULL)
        return sp_same_word(wanted, "empty");

    const SpPort *far = port->peer;

    for (uint32_t hops = 0; far != NULL && hops < SP_MAX_PARTS; hops++) {
        const SpPart *part = far->part;

        if (far == goal || is_called(part, wanted))
            return true;
        if ((part->model->kind != SP_KIND_CABLE && part->model->kind != SP_KIND_INSTRUMENT) ||
            part->n_ports != 2)
            break;
        far = part->ports[far == part->ports ? 1 : 0].peer;
    }
    return false;
}

/* `args` is "WORD [mask WORD]". */
static bool word_matches(const SpBench *bench, uint32_t word, char *const *args, GError **error)
{
    const uint32_t radix = bench->chassis->model->chassis->radix;
    uint32_t wanted = 0;
    uint32_t mask = UINT32_MAX;

    if (args[1] != NULL && (!sp_same_word(args[1], "mask") || args[2] == NULL))
        return sp_refuse(error, _("only \"mask WORD\" may follow the word"));
    return sp_parse_number(args[0], radix, UINT32_MAX, &wanted, error) &&
           (args[1] == NULL || sp_parse_number(args[2], radix, UINT32_MAX, &mask, error)) &&
           ((word ^ wanted) & mask) == 0;
}

static bool word_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpChassisOps *ops = bench->chassis->model->chassis;
    const SpBus *bus = sp_bus_of(bench->chassis);
    uint32_t address = 0;
    uint32_t word = 0;

    if (!sp_parse_number(check->args[0], ops->radix, 077777777, &address, error) ||
        !ops->resolve(bench->chassis, address, &address, error))
        return false;
    if (bus != NULL && address >= bus->io_page)
        return sp_refuse(error, _("reading a register could disturb it; use \"register\""));

    const bool answered = ops->examine(bench->chassis, address, &word);

    return word_matches(bench, word, check->args + 1, error) && answered;
}

static bool register_holds(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpPart *part = find_part(bench, check->args[0], error);

    if (part == NULL)
        return false;

    const SpRegister *registers = part->model->registers;
    g_autoptr(GString) known = g_string_new(NULL);

    for (uint32_t i = 0; registers != NULL && registers[i].name != NULL; i++) {
        if (sp_same_word(registers[i].name, check->args[1]))
            return word_matches(bench, part->model->peek(part, i), check->args + 2, error);
        sp_list_append(known, registers[i].name);
    }
    return sp_refuse(error, _("%s has no register \"%s\"; it has %s"), part->name, check->args[1],
                     known->str);
}

static bool leds_hold(const SpCheck *check, const SpBench *bench, GError **error)
{
    const SpPart *part = find_part(bench, check->args[0], error);
    bool any = false;

    for (uint32_t i = 1; part != NULL && i < check->n_args; i++) {
        uint32_t lit = 0;
        uint32_t mask = 0;

        if (!sp_model_parse_leds(part->model, check->args[i], &lit, &mask, error))
            return false;
        any = any || (part->leds & mask) == lit;
    }
    return any;
}

const SpCheckKind sp_state_checks[] = {
    {"control", "PART.CONTROL VALUE...", 2, SP_MANY, true, control_holds},
    {"pattern", "PART.CONTROL BITS", 2, 2, true, pattern_holds},
    {"config", "PART KEY VALUE...", 3, SP_MANY, true, config_holds},
    {"status", "PART KEY VALUE...", 3, SP_MANY, false, status_holds},
    {"cpu", "KEY VALUE...", 2, SP_MANY, false, cpu_holds},
    {"power", "on|off [PART]", 1, 2, false, power_holds},
    {"seated", "PART [SLOT...]", 1, SP_MANY, true, seated_holds},
    {"slot", "SLOT PART|MODEL|empty", 2, 2, true, slot_holds},
    {"granted", "PART", 1, 1, true, granted_holds},
    {"port", "PORT PART|MODEL|PORT|empty", 2, 2, true, port_holds},
    {"word", "ADDRESS WORD [mask WORD]", 2, 4, false, word_holds},
    {"register", "PART NAME WORD [mask WORD]", 3, 5, false, register_holds},
    {"leds", "PART PATTERN...", 2, SP_MANY, false, leds_hold},
    {0},
};
