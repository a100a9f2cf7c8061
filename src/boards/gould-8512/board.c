/* The Gould 8512-2 Eight-Line Asynchronous Communications Multiplexer, board 160-103768.
 *
 * J1 and J2 carry lines 0 to 3 and 4 to 7 to an 8580 panel. J3 and J4 carry the same lines' data
 * and inputs to an 8582, and J5 its power. docs/boards/gould-8512.md has the known inaccuracies. */
#include "boards/gould-8512/firmware.h"
#include "boards/gould-8512/gear.h"

typedef enum { F17, S1 } Control;

typedef enum {
    DEAD_ACE,
    DEAD_DRIVER,
    DEAD_RECEIVER,
    NOISY_RECEIVER,
    SLOW_CLOCK,
    UNDIVIDED_CLOCK,
    INPUT_RAM,
    OUTPUT_RAM,
    BAD_PROM,
    DEAD_DMA,
    DEAD_REQUEST,
    BUS_CONTACT,
} Fault;

#define SLOW_CLOCK_PERCENT 85
#define RECEIVER_NOISE 60
#define BUS_NOISE 50
#define STUCK_BIT 0x04

typedef struct {
    SpPart part;
    SpGouldFirmware firmware;
    SpOutput loop_supply;
    bool address_loaded; /* The Z80 has got as far as giving the 8291 its address. */
} Board;

static bool has_fault(const SpPart *part, Fault fault, uint32_t line)
{
    return sp_part_has_fault(part, (SpItem){fault, line});
}

static void join_bus(Board *board)
{
    board->firmware.controller.on_line = board->address_loaded && board->part.controls[S1] != 0;
    sp_gould_firmware_wake(&board->firmware);
}

static void read_jumpers(void *data)
{
    Board *board = data;

    board->firmware.controller.address = (uint8_t)sp_part_read_bank(&board->part, F17);
    board->address_loaded = !has_fault(&board->part, BAD_PROM, 0);
    join_bus(board);
}

static void control_changed(SpPart *part, uint32_t control)
{
    join_bus((Board *)part);
}

static SpPort *header_of(SpPart *part, uint32_t line)
{
    return &part->ports[SP_GOULD_J1 + line / SP_GOULD_LINES_PER_RIBBON];
}

static void damage_line(Board *board, uint32_t number)
{
    SpPart *part = &board->part;
    SpGouldLine *line = &board->firmware.lines[number];
    const bool no_supply = part->bench->rail_failed[SP_RAIL_MINUS];
    const uint32_t oscillator = has_fault(part, SLOW_CLOCK, 0) ? SLOW_CLOCK_PERCENT : 100;
    const uint32_t clock = has_fault(part, UNDIVIDED_CLOCK, 0) ? 2 * oscillator : oscillator;

    sp_output_set_disabled(&line->ace.tx.output, no_supply || has_fault(part, DEAD_DRIVER, number));
    sp_output_set_disabled(&line->ace.rts, no_supply);
    sp_output_set_disabled(&line->ace.dtr, no_supply);
    sp_input_attach(&line->ace.rx.input,
                    has_fault(part, DEAD_RECEIVER, number) ? NULL : header_of(part, number),
                    sp_gould_ribbon_pin(number, SP_GOULD_RXD));
    sp_input_set_noise(&line->ace.rx.input,
                       has_fault(part, NOISY_RECEIVER, number) ? RECEIVER_NOISE : 0);
    sp_gould_line_set_clock(line, has_fault(part, DEAD_ACE, number) ? 0 : clock);
}

static void damage_changed(SpPart *part)
{
    Board *board = (Board *)part;

    board->firmware.damage = (SpGouldDamage){
        .input_ram_stuck = has_fault(part, INPUT_RAM, 0) ? STUCK_BIT : 0,
        .output_ram_stuck = has_fault(part, OUTPUT_RAM, 0) ? STUCK_BIT : 0,
        .bus_noise = has_fault(part, BUS_CONTACT, 0) ? BUS_NOISE : 0,
        .no_dma = has_fault(part, DEAD_DMA, 0),
        .no_request = has_fault(part, DEAD_REQUEST, 0),
    };
    for (uint32_t number = 0; number < SP_GOULD_LINES; number++)
        damage_line(board, number);
    sp_output_set_on(&board->loop_supply, !part->bench->rail_failed[SP_RAIL_PLUS]);
    board->address_loaded = !has_fault(part, BAD_PROM, 0);
    join_bus(board);
}

static void power_on(SpPart *part)
{
    sp_gould_firmware_clear(&((Board *)part)->firmware);
    damage_changed(part);
}

static void init(SpPart *part)
{
    Board *board = (Board *)part;
    SpLink etch[SP_GOULD_LINES * SP_GOULD_SIGNALS];

    sp_gould_firmware_init(&board->firmware, part, SP_GOULD_LINES, read_jumpers);
    for (uint32_t line = 0; line < SP_GOULD_LINES; line++) {
        const uint8_t ribbon = (uint8_t)(line / SP_GOULD_LINES_PER_RIBBON);
        uint8_t pins[SP_GOULD_SIGNALS];

        for (uint32_t signal = 0; signal < SP_GOULD_SIGNALS; signal++) {
            pins[signal] = sp_gould_ribbon_pin(line, signal);
            etch[line * SP_GOULD_SIGNALS + signal] =
                (SpLink){SP_GOULD_J1 + ribbon, pins[signal], SP_GOULD_J3 + ribbon, pins[signal]};
        }
        sp_ace_attach(&board->firmware.lines[line].ace, header_of(part, line), pins);
    }
    sp_part_set_links(part, etch, G_N_ELEMENTS(etch), 0);
    sp_output_init(&board->loop_supply, part, SP_LEVELS_EIA);
    sp_output_attach(&board->loop_supply, &part->ports[SP_GOULD_J5], SP_GOULD_LOOP_SUPPLY_PIN);
}

static void finalize(SpPart *part)
{
    sp_mp_remove_controller(&((Board *)part)->firmware.controller);
}

static void describe(const SpPart *part, SpFacts *facts)
{
    const uint32_t address = sp_part_read_bank(part, F17);

    sp_facts_add(facts, N_("address"), "%X", address);
    sp_facts_add_phrase(facts, N_("read subchannels"), N_("%X0 to %X7"), address, address);
    sp_facts_add_phrase(facts, N_("write subchannels"), N_("%X8 to %XF"), address, address);
    sp_facts_add_word(facts, N_("mode"), part->controls[S1] ? V_("on line") : V_("off line"));
}

static void report(const SpPart *part, SpFacts *facts)
{
    const SpGouldFirmware *firmware = &((const Board *)part)->firmware;
    g_autoptr(GString) held = g_string_new(NULL);

    if (!part->powered)
        return;
    for (uint32_t line = 0; line < SP_GOULD_LINES; line++)
        g_string_append_printf(held, " %u", firmware->lines[line].state.input.count);
    sp_facts_add(facts, N_("address"), "%X", firmware->controller.address);
    sp_facts_add(facts, N_("type-ahead"), "%s", held->str + 1);
}

/* Two registers for each line: sense bytes 0 to 3, and 4 and 5. */
static uint32_t peek(const SpPart *part, uint32_t reg)
{
    uint8_t sense[SP_GOULD_SENSE_BYTES];
    uint32_t value = 0;

    sp_gould_line_sense(&((const Board *)part)->firmware.lines[reg / 2], sense);
    for (uint32_t i = reg % 2 ? 4 : 0; i < (reg % 2 ? 6 : 4); i++)
        value = value << 8 | sense[i];
    return part->powered ? value : 0;
}

static const SpField sense_fields[] = {
    {"REJECT", 31, 1},
    {"BUS.OUT", 29, 1},
    {"EQUIPMENT", 28, 1},
    {"DATA", 27, 1},
    {"CONTROL", 23, 1},
    {"SPECIAL", 22, 1},
    {"ETX", 21, 1},
    {"BREAK", 20, 1},
    {"FRAMING", 19, 1},
    {"PARITY", 18, 1},
    {"OVERRUN", 17, 1},
    {"WAKE.UP", 16, 1},
    {"DCD", 15, 1},
    {"RI", 14, 1},
    {"DSR", 13, 1},
    {"CTS", 12, 1},
    {"DCD.LOST", 11, 1},
    {"RING", 10, 1},
    {"DELTA.DSR", 9, 1},
    {"CTS.LOST", 8, 1},
    {"HALF.DUPLEX", 7, 1},
    {"RING.ENABLE", 6, 1},
    {"DEFINED", 5, 1},
    {"LOOP", 4, 1},
    {"OUT2", 3, 1},
    {"OUT1", 2, 1},
    {"RTS", 1, 1},
    {"DTR", 0, 1},
    {0},
};

static const SpField format_fields[] = {
    {"BREAK", 14, 1},     {"FORCED", 13, 1}, {"EVEN", 12, 1},
    {"PARITY", 11, 1},    {"STOP", 10, 1},   {"LENGTH", 8, 2},
    {"NO.WAKE.UP", 5, 1}, {"RATE", 0, 4},    {0},
};

/* clang-format off */
#define LINE_REGISTERS(line)                                                                       \
    {"SENSE" #line, N_("A line's sense bytes 0 to 3"), 32, sense_fields},                          \
    {"FORMAT" #line, N_("A line's sense bytes 4 and 5"), 16, format_fields}

static const SpRegister registers[] = {
    LINE_REGISTERS(0), LINE_REGISTERS(1), LINE_REGISTERS(2), LINE_REGISTERS(3),
    LINE_REGISTERS(4), LINE_REGISTERS(5), LINE_REGISTERS(6), LINE_REGISTERS(7), {0},
};
/* clang-format on */

static const SpFault faults[] = {
    [DEAD_ACE] = {"ace", N_("The baud generator in this line's ACE has stopped"),
                  .count = SP_GOULD_LINES},
    [DEAD_DRIVER] = {"driver", N_("This line's transmit driver is dead"), .count = SP_GOULD_LINES},
    [DEAD_RECEIVER] = {"receiver", N_("This line's receive buffer is dead"),
                       .count = SP_GOULD_LINES},
    [NOISY_RECEIVER] = {"noisy-receiver", N_("This line's receive buffer drops a bit now and then"),
                        .count = SP_GOULD_LINES},
    [SLOW_CLOCK] = {"clock-slow", N_("The baud oscillator at E22 runs slow")},
    [UNDIVIDED_CLOCK] = {"clock-fast", N_("The baud clock is no longer divided by two")},
    [INPUT_RAM] = {"ram-f06", N_("A data bit is stuck in the RAM that holds the input buffers")},
    [OUTPUT_RAM] = {"ram-f10", N_("A data bit is stuck in the RAM that holds the output buffers")},
    [BAD_PROM] = {"prom", N_("The PROM at F02 is bad, so the Z80 runs no firmware")},
    [DEAD_DMA] = {"dma", N_("The DMA controller moves no data")},
    [DEAD_REQUEST] = {"srq", N_("The service request driver at B15 is dead")},
    [BUS_CONTACT] = {"bus-contact", N_("A dirty edge contact drops a bus data bit now and then")},
    {0},
};

const SpModel sp_gould_8512_model = {
    .name = "gould-8512-2",
    .title = "Gould 8512-2",
    .summary = N_("Eight-line asynchronous multiplexer for the multipurpose bus"),
    .kind = SP_KIND_BOARD,
    .bus = "gould",
    .size = sizeof(Board),
    .controls =
        (const SpControl[]){
            [F17] = {"F17-",
                     N_("Address and polling priority, read at each reset. Jumpers 1 to 4 are "
                        "worth 8, 4, 2 and 1 when in."),
                     SP_CONTROL_JUMPER, .first = 1, .count = 4, .inner = true},
            [S1] = {"S1", N_("Off takes the board off line"), SP_CONTROL_CHOICE, .initial = 1,
                    .choices = (const char *const[]){"off|offline", "on|online", NULL}},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            {"J", N_("Four lines, to an 8580 panel"), &sp_gould_header_60, .first = 1, .count = 2,
             .role = "header"},
            {"J", N_("Four lines, to an 8582 panel"), &sp_gould_header_40, .first = 3, .count = 2,
             .role = "header"},
            {"J5", N_("Power for an 8582 panel"), &sp_gould_header_14, .role = "header"},
            {"line", N_("A line's connector on the distribution panel"), .count = SP_GOULD_LINES,
             .reach = sp_gould_reach_line},
            {0},
        },
    .faults = faults,
    .registers = registers,
    .init = init,
    .finalize = finalize,
    .power_on = power_on,
    .control_changed = control_changed,
    .damage_changed = damage_changed,
    .describe = describe,
    .report = report,
    .peek = peek,
};
