/* The EDS-310: the Mighty-Mux's common logic, eight ports and the master teletype interface, with
 * the options of the User's Manual, appendix B. */
#include "boards/mighty-mux/async-port.h"
#include "boards/mighty-mux/gear.h"
#include "boards/mighty-mux/logic.h"
#include "bus/nova/teletype.h"

#define CODE_BIT_0 040

/* DS and I are bits 0 to 3 of a device code. Bit 4 is wired to zero. */
typedef enum {
    DS = SP_MUX_BENCH_SUPPLY + 1,
    DS5,
    I,
    I5,
    MASK,
    MASTER_TTY,
    BLOCK_SIZE,
    BASE,
    SET,
    PROM_OUTPUT,
    PROM_HALF,
    MSB_OPTION,
    IN_BOARD_POWER,
} Control;

typedef enum { FUSE = SP_MUX_PORT_FAULTS, FINGERS, CRYSTAL, STACK, DATA_BIT, PROM } Fault;
typedef enum { STATUS_WORD, BASE_REGISTER, FLAGS } Register;

typedef struct {
    SpMuxBoard board;
    SpMuxLogic logic;
    SpMuxAsyncPort ports[SP_MUX_SET_SIZE];
    SpNovaTeletype tty;
    SpOutput reader;
} Eds310;

static const uint16_t block_sizes[] = {040, 020, 010};

static uint32_t code_of(const SpPart *part, Control bank)
{
    return sp_part_read_bank(part, bank) << 2 | (uint32_t)part->controls[bank + 1];
}

static uint32_t count_ports(const SpPart *part)
{
    return SP_MUX_SET_SIZE;
}

static uint32_t set_of(const SpPart *part, uint32_t group)
{
    return sp_part_read_bank(part, SET);
}

static bool is_connected(const SpPart *part)
{
    return part->powered && part->faults[FUSE] == 0 && part->faults[FINGERS] == 0;
}

static bool makes_own_supply(const SpPart *part)
{
    return part->controls[IN_BOARD_POWER] != 0;
}

static void tty_send(void *data, uint8_t character)
{
    SpMuxPort *port = &((Eds310 *)data)->ports[0].port;

    port->ops->load(port, character, SP_MUX_DATA);
}

static void tty_received(void *data, uint8_t character)
{
    sp_nova_teletype_received(data, character);
}

static void tty_sent(void *data)
{
    sp_nova_teletype_sent(data);
}

static void reader_changed(void *data)
{
    Eds310 *mux = data;

    sp_output_set_on(&mux->reader, (mux->tty.input.flags & SP_NOVA_BUSY) != 0);
}

/* With jumper T, port 0 is the master teletype whenever the Mux is off (B.3). */
static void mode_changed(void *data)
{
    Eds310 *mux = data;
    const SpPart *part = &mux->board.part;
    const bool tty = is_connected(part) && part->controls[MASTER_TTY] && !mux->logic.on;

    mux->ports[0].received = tty ? tty_received : NULL;
    mux->ports[0].sent = tty ? tty_sent : NULL;
    sp_nova_teletype_connect(&mux->tty, tty, SP_NOVA_TTI | (code_of(part, DS) & CODE_BIT_0),
                             SP_NOVA_TTI | (code_of(part, I) & CODE_BIT_0));
    for (uint32_t number = 0; number < SP_MUX_PORTS; number++) {
        for (SpMuxPort *port = mux->logic.ports[number]; port != NULL; port = port->twin) {
            if (port->synchronous)
                port->ops->refresh(port);
        }
    }
}

static void read_jumpers(SpMuxLogic *logic, const SpPart *part)
{
    logic->device.code = (uint8_t)code_of(part, DS);
    logic->device.acknowledge_code = (uint8_t)code_of(part, I);
    logic->device.mask_bit = (uint16_t)SP_NOVA_BIT(part->controls[MASK]);
    logic->default_base = (uint16_t)(sp_part_read_bank(part, BASE) << 8);
    logic->block_size = block_sizes[part->controls[BLOCK_SIZE]];
    logic->prom_output = (uint8_t)part->controls[PROM_OUTPUT];
    logic->prom_half = (SpMuxPromHalf)part->controls[PROM_HALF];
    logic->sets_msb = part->controls[MSB_OPTION] == 0;
}

static void apply_damage(SpMuxLogic *logic, const SpPart *part)
{
    logic->has_5v = part->faults[FUSE] == 0;
    logic->crystal = part->faults[CRYSTAL] != 0 ? SP_MUX_CRYSTAL / 8 * 7 : SP_MUX_CRYSTAL;
    logic->stuck_stack_bits = part->faults[STACK] != 0 ? SP_NOVA_BIT(10) : 0;
    logic->stuck_data_bits = part->faults[DATA_BIT] != 0 ? SP_NOVA_BIT(13) : 0;
    sp_mux_program_prom(logic->prom);
    if (part->faults[PROM] != 0)
        memset(logic->prom, 0, sizeof logic->prom);
}

static void update(SpPart *part)
{
    Eds310 *mux = (Eds310 *)part;
    const bool was_connected = mux->logic.device.connected;

    read_jumpers(&mux->logic, part);
    apply_damage(&mux->logic, part);
    sp_nova_connect_device(&mux->logic.device, is_connected(part));
    sp_mux_rewire(part);
    if (was_connected != is_connected(part))
        sp_mux_logic_reset(&mux->logic);
    mode_changed(mux);
}

static void control_changed(SpPart *part, uint32_t control)
{
    SpMuxLogic *logic = &((Eds310 *)part)->logic;

    update(part);
    if (control == BASE && !logic->on)
        logic->base = logic->default_base;
}

static void init(SpPart *part)
{
    Eds310 *mux = (Eds310 *)part;

    mux->board.own_logic = &mux->logic;
    sp_mux_board_init(&mux->board);
    sp_mux_logic_init(&mux->logic, part, mode_changed, mux);
    for (uint32_t i = 0; i < SP_MUX_SET_SIZE; i++)
        sp_mux_async_port_init(&mux->ports[i], &mux->board);
    mux->ports[0].data = &mux->tty;
    sp_nova_teletype_init(&mux->tty, part, tty_send, mux);
    mux->tty.reader_changed = reader_changed;
    sp_output_init(&mux->reader, part, SP_LEVELS_EIA);
    sp_output_attach(&mux->reader, part->ports, SP_RIBBON_READER);
    read_jumpers(&mux->logic, part);
    apply_damage(&mux->logic, part);
}

static void finalize(SpPart *part)
{
    Eds310 *mux = (Eds310 *)part;

    sp_nova_teletype_clear(&mux->tty);
    sp_nova_remove_device(&mux->logic.device);
}

static void describe_special_set(const SpMuxLogic *logic, SpFacts *facts)
{
    static const char *const sets[][4] = {
        {"0", "0", "0", "0"},
        {"1", "1", "1", "1"},
        {V_("2a in, 2 out"), "2", "2a", V_("2 below 200, 2a above")},
        {"3", V_("3 (output set)"), V_("3 (input set)"),
         V_("3 (output set below 200, input set above)")},
    };

    sp_facts_add_word(facts, N_("special set"), sets[logic->prom_output][logic->prom_half]);
}

static void describe(const SpPart *part, SpFacts *facts)
{
    const SpMuxLogic *logic = &((const Eds310 *)part)->logic;
    const uint32_t tti = SP_NOVA_TTI | (code_of(part, DS) & CODE_BIT_0);

    sp_facts_add(facts, N_("device"), "%o", code_of(part, DS));
    sp_facts_add(facts, N_("INTA code"), "%o", code_of(part, I));
    sp_facts_add(facts, N_("mask bit"), "%d", part->controls[MASK]);
    sp_facts_add(facts, N_("base"), "%o", logic->default_base);
    sp_facts_add(facts, N_("block size"), "%o", logic->block_size);
    sp_mux_board_describe_ports(part, facts);
    if (part->controls[MASTER_TTY])
        sp_facts_add(facts, N_("master TTY"), "%o, %o", tti, tti + 1);
    else
        sp_facts_add_word(facts, N_("master TTY"), V_("off"));
    describe_special_set(logic, facts);
    sp_facts_add_word(facts, N_("ASCII msb"), logic->sets_msb ? V_("set") : V_("unchanged"));
    sp_facts_add_word(facts, N_("supply"),
                      makes_own_supply(part) ? V_("in-board") : V_("external"));
}

static void report(const SpPart *part, SpFacts *facts)
{
    const SpMuxLogic *logic = &((const Eds310 *)part)->logic;

    sp_facts_add_word(facts, N_("state"),
                      !logic->on      ? V_("off")
                      : logic->paused ? V_("paused")
                                      : V_("on"));
    sp_facts_add(facts, N_("interrupts waiting"), "%u", logic->stack_count);
    sp_facts_add(facts, N_("characters in"), "%" G_GUINT64_FORMAT, (guint64)logic->characters_in);
    sp_facts_add(facts, N_("characters out"), "%" G_GUINT64_FORMAT, (guint64)logic->characters_out);
    sp_mux_async_report(part, facts);
}

static uint32_t peek(const SpPart *part, uint32_t reg)
{
    const SpMuxLogic *logic = &((const Eds310 *)part)->logic;

    if (reg == STATUS_WORD)
        return sp_mux_logic_status_word(logic);
    if (reg == BASE_REGISTER)
        return logic->base;
    return logic->device.flags | (uint32_t)logic->device.masked << 2 |
           (uint32_t)sp_timer_is_running(&logic->clock_timer) << 3;
}

static const char *const left_is_1[] = {"0|right", "1|left", NULL};
static const char *const left_is_0[] = {"0|left", "1|right", NULL};
static const char *const bits[] = {"0", "1",  "2",  "3",  "4",  "5",  "6",  "7", "8",
                                   "9", "10", "11", "12", "13", "14", "15", NULL};

/* In a bank's initial value, bit 0 is the first jumper: the most significant. */
static const SpControl controls[] = {
    SP_MUX_BENCH_SUPPLY_ROW,
    [DS] = {"DS", N_("A bit of the device code, at 3B. Bit 0 also moves the teletype to 50 and 51"),
            SP_CONTROL_CHOICE, 0, 4, 012, .choices = left_is_1, .inner = true},
    [DS5] = {"DS5", N_("The last bit of the device code, at 3B"), SP_CONTROL_CHOICE, .initial = 1,
             .choices = left_is_1, .inner = true},
    [I] = {"I", N_("A bit of the code that answers INTA, at 10F. It must match DS"),
           SP_CONTROL_CHOICE, 0, 4, 012, .choices = left_is_1, .inner = true},
    [I5] = {"I5", N_("The last bit of the code that answers INTA, at 10F"), SP_CONTROL_CHOICE,
            .initial = 1, .choices = left_is_1, .inner = true},
    [MASK] = {"M", N_("The bit of MSKO that disables interrupts, beside 9C"), SP_CONTROL_CHOICE,
              .initial = 5, .choices = bits, .inner = true},
    [MASTER_TTY] = {"T", N_("Port 0 is the master teletype while the Mux is off, beside 3C"),
                    SP_CONTROL_JUMPER, .inner = true},
    [BLOCK_SIZE] = {"13B", N_("Words in each port control block, in octal"), SP_CONTROL_CHOICE,
                    .choices = (const char *const[]){"40", "20", "10", NULL}, .inner = true},
    [BASE] = {"BA", N_("A bit of the control blocks' default address, at 14N and 12N"),
              SP_CONTROL_CHOICE, 0, 8, 074, .choices = left_is_0, .inner = true},
    [SET] = {"12C-", N_("A bit of the set that this board's ports form"), SP_CONTROL_CHOICE, 0, 4,
             .choices = (const char *const[]){"0", "1", NULL}, .inner = true},
    [PROM_OUTPUT] = {"9H", N_("The option number of the special character set"), SP_CONTROL_CHOICE,
                     .choices = (const char *const[]){"0", "1", "2", "3", NULL}, .inner = true},
    [PROM_HALF] = {"9H-15",
                   N_("What picks the half of the PROM: ground for set 2, pull-up for set 2a"),
                   SP_CONTROL_CHOICE,
                   .choices = (const char *const[]){"Q0", V_("ground"), V_("pull-up"), "msb", NULL},
                   .inner = true},
    [MSB_OPTION] = {"A", N_("ASCII mode leaves a character's top bit alone, beside 14B"),
                    SP_CONTROL_JUMPER, .inner = true},
    [IN_BOARD_POWER] = {"in-board-power",
                        N_("The board makes its own 12 V from VINH and from -15 V on pin B93"),
                        SP_CONTROL_JUMPER, .inner = true},
    {0},
};

const SpModel sp_eds_310_model = {
    .name = "eds-310",
    .title = "EDS-310",
    .summary = N_("Mighty-Mux data channel multiplexer with eight ports"),
    .kind = SP_KIND_BOARD,
    .bus = "nova",
    .size = sizeof(Eds310),
    .variant = &(const SpMuxBoardKind){SP_MUX_SET_SIZE, "eds-322", count_ports, set_of,
                                       is_connected, makes_own_supply},
    .controls = controls,
    .ports =
        (const SpPortSpec[]){
            {"J", N_("The ribbon to the junction panel"), &sp_mux_ribbon, 1, 1, "mux-board"},
            {"line", N_("A connector of the junction panel"), NULL, 0, SP_MUX_SET_SIZE,
             .reach = sp_mux_board_reach},
            {0},
        },
    .faults =
        (const SpFault[]){
            SP_MUX_PORT_FAULT_ROWS("uart", N_("The port's 1602 UART is dead"), SP_MUX_SET_SIZE),
            [FUSE] = {"no-5v", N_("The +5 V etch is burnt through")},
            [FINGERS] = {"fingers", N_("The edge fingers do not reach the backplane's contacts")},
            [CRYSTAL] = {"crystal", N_("The crystal runs an eighth slow")},
            [STACK] = {"stack", N_("The interrupt stack loses the last bit of each port's number")},
            [DATA_BIT] = {"data-bit", N_("The data channel driver for bit 13 is dead")},
            [PROM] = {"prom", N_("The special character PROM reads as all zeros")},
            {0},
        },
    .registers =
        (const SpRegister[]){
            [STATUS_WORD] = {"DIA", N_("Mux Status Word"), 16,
                             (const SpField[]){{"RTI", 15, 1},
                                               {"SOV", 14, 1},
                                               {"PID", 13, 1},
                                               {"POD", 12, 1},
                                               {"PORT", 5, 7},
                                               {0}},
                             .access = SP_ACCESS_READ},
            [BASE_REGISTER] = {"DOA", N_("Where the port control blocks begin"), 16,
                               .access = SP_ACCESS_WRITE},
            [FLAGS] = {"FLAGS", N_("The device's flags"), 4,
                       (const SpField[]){
                           {"RTC", 3, 1}, {"MASKED", 2, 1}, {"DONE", 1, 1}, {"BUSY", 0, 1}, {0}}},
            {0},
        },
    .test_points =
        (const SpLabel[]){
            {"uart-1", N_("+5 V, at pin 1 of a UART")},
            {"uart-2", N_("-12 V, at pin 2 of a UART")},
            {"1488-14", N_("+12 V, at pin 14 of a line driver")},
            {0},
        },
    .init = init,
    .finalize = finalize,
    .power_on = update,
    .power_off = update,
    .control_changed = control_changed,
    .damage_changed = update,
    .port_changed = sp_mux_board_port_changed,
    .describe = describe,
    .report = report,
    .peek = peek,
    .measure = sp_mux_board_measure,
};
