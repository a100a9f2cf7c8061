/* The Nova 1200 as a host: its processor, its front panel and the test set.
 *
 * Known inaccuracies: the lights of a running machine show one instruction, not a blur of them,
 * and there is no MEMORY STEP or PROGRAM LOAD. */
#include "hosts/nova/cpu.h"
#include "hosts/nova/disassemble.h"
#include "hosts/nova/tape.h"
#include "hosts/test-set/mighty-mux/platform.h"

typedef struct {
    SpHost host;
    SpNovaCpu cpu;
    uint32_t tape_start;
    uint16_t address_lights; /* While halted. */
    uint16_t data_lights;
} Nova;

static bool is_running(const SpHost *host)
{
    return ((const Nova *)host)->cpu.running;
}

static uint32_t get_pc(const SpHost *host)
{
    return ((const Nova *)host)->cpu.pc;
}

static void set_switches(SpHost *host, uint32_t word)
{
    ((Nova *)host)->cpu.switches = (uint16_t)word;
}

static void light_word(Nova *nova, uint32_t address)
{
    nova->address_lights = address & SP_NOVA_ADDRESS_MASK;
    nova->data_lights = sp_nova_read(nova->cpu.bus, address);
}

static void halted(void *data)
{
    Nova *nova = data;

    light_word(nova, nova->cpu.pc - 1U);
}

static void halt(SpHost *host)
{
    Nova *nova = (Nova *)host;

    if (nova->cpu.running)
        light_word(nova, nova->cpu.pc);
    sp_nova_cpu_stop(&nova->cpu);
}

static void resume(SpHost *host)
{
    sp_nova_cpu_run(&((Nova *)host)->cpu);
}

/* Unlike a PDP-11's, the Nova's START does not reset the bus. */
static bool start(SpHost *host, uint32_t address, GError **error)
{
    Nova *nova = (Nova *)host;

    if (address == SP_NO_ADDRESS)
        address = nova->tape_start;
    if (address == SP_NO_ADDRESS)
        return sp_refuse(error, _("no tape has given a start address; use \"start ADDRESS\""));
    sp_nova_cpu_stop(&nova->cpu);
    nova->cpu.pc = address & SP_NOVA_ADDRESS_MASK;
    resume(host);
    return true;
}

static void step(SpHost *host)
{
    Nova *nova = (Nova *)host;

    sp_nova_cpu_step(&nova->cpu);
    light_word(nova, nova->cpu.pc);
}

static bool load(SpHost *host, GBytes *tape, GError **error)
{
    Nova *nova = (Nova *)host;

    return sp_nova_load_tape(nova->cpu.bus, tape, &nova->tape_start, error);
}

static void describe_cpu(const SpHost *host, SpFacts *facts)
{
    static const char *const accumulators[] = {"ac0", "ac1", "ac2", "ac3"};
    const SpNovaCpu *cpu = &((const Nova *)host)->cpu;

    sp_facts_add_word(facts, N_("state"), cpu->running ? V_("running") : V_("halted"));
    sp_facts_add(facts, "pc", "%06o", cpu->pc);
    for (size_t i = 0; i < G_N_ELEMENTS(accumulators); i++)
        sp_facts_add(facts, accumulators[i], "%06o", cpu->ac[i]);
    sp_facts_add(facts, N_("carry"), "%u", cpu->carry);
    sp_facts_add(facts, "ion", "%d", cpu->interrupts_on);
    sp_facts_add(facts, N_("instructions"), "%" G_GUINT64_FORMAT, (guint64)cpu->instructions);
}

static uint32_t disassemble(const SpHost *host, uint32_t address, GString *line)
{
    const uint16_t word = sp_nova_read(((const Nova *)host)->cpu.bus, address);

    g_string_append_printf(line, "%06o: %06o  ", address, word);
    sp_nova_disassemble(line, address, word);
    return (address + 1) & SP_NOVA_ADDRESS_MASK;
}

static bool is_stopped(const SpHost *host, GError **error)
{
    return !is_running(host) ||
           sp_refuse(error, _("the processor is running; press \"stop\" or \"reset\" first"));
}

static bool press_stop(SpHost *host, GError **error)
{
    halt(host);
    return true;
}

static bool press_reset(SpHost *host, GError **error)
{
    SpPart *chassis = host->part.bench->chassis;

    halt(host);
    chassis->model->chassis->reset(chassis);
    return true;
}

static bool press_start(SpHost *host, GError **error)
{
    return is_stopped(host, error) && start(host, ((Nova *)host)->cpu.switches, error);
}

static bool press_continue(SpHost *host, GError **error)
{
    if (!is_running(host))
        resume(host);
    return true;
}

static bool press_step(SpHost *host, GError **error)
{
    halt(host);
    step(host);
    return true;
}

/* The keys for memory all work through the PC. */
static bool visit(SpHost *host, uint32_t address, bool deposit, GError **error)
{
    Nova *nova = (Nova *)host;

    if (!is_stopped(host, error))
        return false;
    nova->cpu.pc = address & SP_NOVA_ADDRESS_MASK;
    if (deposit)
        sp_nova_write(nova->cpu.bus, address, nova->cpu.switches);
    light_word(nova, address);
    return true;
}

static bool press_examine(SpHost *host, GError **error)
{
    return visit(host, ((Nova *)host)->cpu.switches, false, error);
}

static bool press_examine_next(SpHost *host, GError **error)
{
    return visit(host, get_pc(host) + 1, false, error);
}

static bool press_deposit(SpHost *host, GError **error)
{
    return visit(host, get_pc(host), true, error);
}

static bool press_deposit_next(SpHost *host, GError **error)
{
    return visit(host, get_pc(host) + 1, true, error);
}

static bool visit_accumulator(SpHost *host, uint32_t number, bool deposit, GError **error)
{
    Nova *nova = (Nova *)host;

    if (!is_stopped(host, error))
        return false;
    if (deposit)
        nova->cpu.ac[number] = nova->cpu.switches;
    nova->data_lights = nova->cpu.ac[number];
    return true;
}

#define ACCUMULATOR_KEYS(number)                                                                   \
    static bool examine_ac##number(SpHost *host, GError **error)                                   \
    {                                                                                              \
        return visit_accumulator(host, number, false, error);                                      \
    }                                                                                              \
    static bool deposit_ac##number(SpHost *host, GError **error)                                   \
    {                                                                                              \
        return visit_accumulator(host, number, true, error);                                       \
    }

ACCUMULATOR_KEYS(0)
ACCUMULATOR_KEYS(1)
ACCUMULATOR_KEYS(2)
ACCUMULATOR_KEYS(3)

/* The test set stands for a running program, so the keys that stop one stop it too. */
static const SpPanelKey keys[] = {
    {"reset", press_reset, true},         {"stop", press_stop, true},
    {"start", press_start, true},         {"continue", press_continue, true},
    {"inst-step", press_step, true},      {"examine", press_examine},
    {"examine-next", press_examine_next}, {"deposit", press_deposit},
    {"deposit-next", press_deposit_next}, {"examine-ac0", examine_ac0},
    {"examine-ac1", examine_ac1},         {"examine-ac2", examine_ac2},
    {"examine-ac3", examine_ac3},         {"deposit-ac0", deposit_ac0},
    {"deposit-ac1", deposit_ac1},         {"deposit-ac2", deposit_ac2},
    {"deposit-ac3", deposit_ac3},         {0},
};

static const SpProcessorOps processor = {
    .max_switches = UINT16_MAX,
    .max_address = SP_NOVA_ADDRESS_MASK,
    .is_running = is_running,
    .pc = get_pc,
    .set_switches = set_switches,
    .start = start,
    .halt = halt,
    .resume = resume,
    .step = step,
    .load = load,
    .describe = describe_cpu,
    .disassemble = disassemble,
    .keys = keys,
};

static void report(const SpPart *part, SpFacts *facts)
{
    const Nova *nova = (const Nova *)part;
    const SpNovaCpu *cpu = &nova->cpu;

    if (cpu->bus == NULL)
        return;
    describe_cpu(&nova->host, facts);
    sp_facts_add_word(
        facts, N_("program"),
        part->model->controls[SP_HOST_PROGRAM].choices[part->controls[SP_HOST_PROGRAM]]);
    sp_facts_add(facts, N_("address lights"), "%06o",
                 cpu->running ? cpu->pc : nova->address_lights);
    sp_facts_add(facts, N_("data lights"), "%06o",
                 cpu->running ? sp_nova_read(cpu->bus, cpu->pc) : nova->data_lights);
    sp_facts_add(facts, N_("switches"), "%06o", cpu->switches);
    if (nova->tape_start != SP_NO_ADDRESS)
        sp_facts_add(facts, N_("tape start"), "%06o", nova->tape_start);
    sp_facts_add_word(facts, N_("cycle"),
                      cpu->bus->channel_hung ? V_("channel")
                      : cpu->deferring       ? V_("defer")
                                             : V_("fetch"));
}

static void interrupts_off(void *data)
{
    SpNovaCpu *cpu = data;

    cpu->interrupts_on = false;
    cpu->interrupts_held = false;
}

static void control_changed(SpPart *part, uint32_t control)
{
    SpHost *host = (SpHost *)part;

    if (part->controls[SP_HOST_PROGRAM] == SP_PROGRAM_TEST_SET)
        halt(host);
    sp_test_set_update(host->test_set);
}

/* Core keeps its contents without power. */
static void power_changed(SpPart *part)
{
    Nova *nova = (Nova *)part;

    sp_nova_cpu_stop(&nova->cpu);
    interrupts_off(&nova->cpu);
    nova->address_lights = 0;
    nova->data_lights = 0;
    sp_test_set_update(nova->host.test_set);
}

static void init(SpPart *part)
{
    Nova *nova = (Nova *)part;
    SpNovaBus *bus = sp_nova_bus_of(part);

    nova->host.processor = &processor;
    nova->host.test_set = sp_test_set_new(&nova->host, &sp_nova_platform);
    nova->tape_start = SP_NO_ADDRESS;
    sp_nova_cpu_init(&nova->cpu, part, halted, nova);
    if (bus != NULL) {
        bus->attention = sp_nova_cpu_wake;
        bus->attention_data = &nova->cpu;
        bus->was_reset = interrupts_off;
        bus->was_reset_data = &nova->cpu;
    }
}

static void finalize(SpPart *part)
{
    SpNovaBus *bus = sp_nova_bus_of(part);

    sp_test_set_free(((SpHost *)part)->test_set);
    if (bus != NULL)
        bus->attention = NULL;
}

const SpModel sp_nova_1200_model = {
    .name = "nova-1200",
    .title = "Nova 1200",
    .summary = N_("The host of a Nova system"),
    .kind = SP_KIND_HOST,
    .bus = "nova",
    .size = sizeof(Nova),
    .controls = (const SpControl[]){SP_HOST_PROGRAM_ROW, SP_NOVA_HOST_SHEET_ROWS, {0}},
    .init = init,
    .finalize = finalize,
    .power_on = power_changed,
    .power_off = power_changed,
    .control_changed = control_changed,
    .report = report,
};
