/* The DHV11 (M3104): two 8051 microcomputers, four SC2681 DUARTs and 1K words of common RAM.
 *
 * Known inaccuracies: the ROMs are lost, so they hold filler with a good checksum, and the
 * firmware is written from chapter 4 of the Technical Manual. The self-test takes the same time
 * whatever it finds. */
#include "boards/dhv11/dhv.h"
#include "boards/dhv11/kit.h"

#define ROM_BYTES 4096
#define INTERNAL_RAM_BYTES 128
#define ROM_VERSION 2
#define BAD_ROM_BYTE 0x5a3
#define BAD_RAM_BYTE 0x47

/* From the reset: 3.3.10.3 and 4.8.1.2. */
#define SKIP_CHECK (16 * SP_MS)
#define SKIP_DONE (30 * SP_MS)
#define FLASH_ON (30 * SP_MS)
#define FLASH_OFF (230 * SP_MS)
#define TEST_DONE (1430 * SP_MS)

typedef enum { E58, E43, W1, W2 } Control;

typedef enum {
    FIFO = SP_DHV_COMMON_FAULTS,
    DATA_PATH,
    DUART,
    PROC1_ROM,
    PROC2_ROM,
    PROC1_RAM,
    PROC2_RAM,
    PROC1_PORT,
    PROC2_PORT,
    PROC1_TIMER,
    PROC2_TIMER,
    PROC1_DEAD,
} Fault;

/* Table 3-3. PROC2's code is two more than PROC1's. */
typedef enum {
    CODE_DATA_PATH = 0211,
    CODE_UART = 0213,
    CODE_FIFO = 0217,
    CODE_COMMON_RAM = 0225,
    CODE_INTERNAL_RAM = 0231,
    CODE_ROM = 0235,
} Code;

typedef struct {
    uint8_t rom[ROM_BYTES];
    uint8_t ram[INTERNAL_RAM_BYTES];
    uint8_t ram_stuck_high[INTERNAL_RAM_BYTES];
    uint8_t port_stuck_low; /* Its transceivers to the common RAM. */
    bool timer_stopped;
} Micro;

typedef struct {
    SpDhv dhv;
    Micro procs[2];
    uint8_t bus_stuck_low; /* PROC2's data bus to the DUARTs. */
    bool proc1_clocked;
} Dhv11;

static uint8_t checksum(const Micro *proc)
{
    uint8_t sum = 0;

    for (uint32_t i = 0; i < ROM_BYTES; i++)
        sum += proc->rom[i];
    return sum;
}

static void mask_rom(Micro *proc, uint32_t number)
{
    SpRandom filler = {number};

    for (uint32_t i = 0; i < ROM_BYTES; i++)
        proc->rom[i] = (uint8_t)sp_random_next(&filler);
    proc->rom[ROM_BYTES - 1] -= checksum(proc);
}

static bool test_internal_ram(Micro *proc)
{
    for (uint32_t pattern = 0125; pattern <= 0252; pattern += 0125) {
        for (uint32_t i = 0; i < INTERNAL_RAM_BYTES; i++) {
            proc->ram[i] = (uint8_t)pattern | proc->ram_stuck_high[i];
            if (proc->ram[i] != pattern)
                return false;
        }
    }
    return true;
}

/* Walks a one across the bus, to a DUART's mode register and back. */
static bool test_data_path(const Dhv11 *board)
{
    for (uint32_t bit = 1; bit <= 0200; bit <<= 1) {
        if ((bit & ~board->bus_stuck_low) != bit)
            return false;
    }
    return true;
}

/* The host sees nothing of this, as it is over within one step. */
static bool test_fifo(SpDhv *dhv)
{
    const uint16_t csr = dhv->csr;
    bool sound = true;

    dhv->csr &= (uint16_t)~SP_DHV_CSR_RXIE;
    sp_dhv_fifo_clear(dhv);
    for (uint16_t word = 0; word < SP_DHV_FIFO_SIZE; word++)
        sound &= sp_dhv_fifo_put(dhv, word);
    for (uint16_t word = 0; word < SP_DHV_FIFO_SIZE; word++)
        sound &= sp_dhv_fifo_take(dhv) == (word | SP_DHV_DATA_VALID);
    dhv->csr = csr;
    return sound;
}

static void conclude(SpDhv *dhv)
{
    Dhv11 *board = (Dhv11 *)dhv;
    const bool uarts_sound = sp_dhv_end_uart_test(dhv);
    bool ram_sound = true;

    if (sp_dhv_verify(dhv, test_data_path(board), CODE_DATA_PATH))
        sp_dhv_verify(dhv, uarts_sound, CODE_UART);
    for (uint8_t i = 0; i < 2; i++)
        ram_sound &= sp_dhv_verify(dhv, sp_dhv_test_ram(dhv, board->procs[i].port_stuck_low),
                                   CODE_COMMON_RAM + 2 * i);
    if (ram_sound)
        sp_dhv_verify(dhv, test_fifo(dhv), CODE_FIFO);
    sp_dhv_verify(dhv, !dhv->failure_asked, CODE_INTERNAL_RAM);
    for (uint8_t i = 0; i < 2; i++) {
        sp_dhv_verify(dhv, test_internal_ram(&board->procs[i]), CODE_INTERNAL_RAM + 2 * i);
        sp_dhv_verify(dhv, checksum(&board->procs[i]) == 0, CODE_ROM + 2 * i);
    }
    sp_dhv_finish_reset(dhv);
}

static void end_flash(SpDhv *dhv)
{
    sp_dhv_set_led(dhv, false);
    sp_dhv_begin_uart_test(dhv);
    sp_dhv_step_at(dhv, TEST_DONE, conclude);
}

static void begin_flash(SpDhv *dhv)
{
    sp_dhv_set_led(dhv, true);
    sp_dhv_step_at(dhv, FLASH_OFF, end_flash);
}

static void look_for_skip(SpDhv *dhv)
{
    if (dhv->skip_asked) {
        sp_dhv_set_led(dhv, true);
        sp_dhv_step_at(dhv, SKIP_DONE, sp_dhv_finish_reset);
    } else {
        sp_dhv_step_at(dhv, FLASH_ON, begin_flash);
    }
}

static void self_test(SpDhv *dhv)
{
    if (((Dhv11 *)dhv)->proc1_clocked)
        sp_dhv_step_at(dhv, SKIP_CHECK, look_for_skip);
}

static bool is_ticking(const SpDhv *dhv)
{
    const Dhv11 *board = (const Dhv11 *)dhv;

    return board->proc1_clocked && !board->procs[0].timer_stopped && !board->procs[1].timer_stopped;
}

static void damage_micro(Micro *proc, const uint64_t *faults, uint32_t number)
{
    mask_rom(proc, number);
    proc->rom[BAD_ROM_BYTE] ^= faults[PROC1_ROM + number] ? 010 : 0;
    proc->ram_stuck_high[BAD_RAM_BYTE] = faults[PROC1_RAM + number] ? 2 : 0;
    proc->port_stuck_low = faults[PROC1_PORT + number] ? 0100 : 0;
    proc->timer_stopped = faults[PROC1_TIMER + number] != 0;
}

static void damage_changed(SpPart *part)
{
    Dhv11 *board = (Dhv11 *)part;
    SpDhvDamage damage = sp_dhv_common_damage(part);

    for (uint32_t i = 0; i < 2; i++)
        damage_micro(&board->procs[i], part->faults, i);
    board->bus_stuck_low = part->faults[DATA_PATH] ? 040 : 0;
    board->proc1_clocked = part->faults[PROC1_DEAD] == 0;
    damage.fill_stuck_low = part->faults[FIFO] ? 0200 : 0;
    damage.rx_stuck_low = board->bus_stuck_low | board->procs[1].port_stuck_low;
    damage.tx_stuck_low = damage.rx_stuck_low | board->procs[0].port_stuck_low;
    damage.scan_stopped = board->procs[0].timer_stopped || !board->proc1_clocked;
    damage.led_frozen = !board->proc1_clocked;
    damage.feed_stopped = board->procs[1].timer_stopped;
    for (uint32_t line = 0; line < SP_DHV_LINES; line++)
        damage.dead_uarts |= (uint8_t)((part->faults[DUART] >> line / 2 & 1) << line);
    if (!board->proc1_clocked)
        sp_timer_stop(&board->dhv.step_timer);
    sp_dhv_set_damage(&board->dhv, &damage);
}

/* E58-1 to 8 are A12 to A5, and E43-1 is A4. */
static uint32_t address_of(const SpPart *part)
{
    return SP_IO_PAGE_18 | sp_part_read_bank(part, E58) << 5 |
           sp_part_read_bank(part, E43) >> 7 << 4;
}

/* E43-3 to 8 are V8 to V3. */
static uint32_t vector_of(const SpPart *part)
{
    return (sp_part_read_bank(part, E43) & 077) << 3;
}

static void control_changed(SpPart *part, uint32_t control)
{
    sp_dhv_place((SpDhv *)part, address_of(part), vector_of(part), true);
    sp_qbus_declare(part, &(SpQbusModule){.load = {4250, 520, 29, 10},
                                          .quad = true,
                                          .passes_interrupts = part->controls[W1] != 0,
                                          .passes_dma = part->controls[W2] != 0});
}

static void describe(const SpPart *part, SpFacts *facts)
{
    sp_facts_add(facts, N_("address"), "%o", address_of(part));
    sp_facts_add(facts, N_("vector"), "%o", vector_of(part));
    sp_facts_add_word(facts, N_("C-D interrupt grant"),
                      part->controls[W1] ? V_("passed") : V_("open"));
    sp_facts_add_word(facts, N_("C-D DMA grant"), part->controls[W2] ? V_("passed") : V_("open"));
}

static const SpDhvDesign design = {
    .scan_period = 780 * SP_US,
    .dma_turns = 4,
    .feed_period = 480 * SP_US,
    .paired_rates = true,
    .versions = {ROM_VERSION << 2 | 3, ROM_VERSION << 2 | 1},
    .codes =
        (const SpDhvCode[]){
            {CODE_DATA_PATH, N_("basic data path error from PROC2")},
            {CODE_UART, N_("UART error")},
            {CODE_FIFO, N_("FIFO logic error")},
            {CODE_COMMON_RAM, N_("PROC1 to common RAM error")},
            {CODE_COMMON_RAM + 2, N_("PROC2 to common RAM error")},
            {CODE_INTERNAL_RAM, N_("PROC1 internal RAM error")},
            {CODE_INTERNAL_RAM + 2, N_("PROC2 internal RAM error")},
            {CODE_ROM, N_("PROC1 ROM error")},
            {CODE_ROM + 2, N_("PROC2 ROM error")},
            {0},
        },
    .self_test = self_test,
    .is_ticking = is_ticking,
};

const SpModel sp_dhv11_model = {
    .name = "dhv11",
    .title = "DHV11",
    .summary = N_("Eight-line asynchronous multiplexer with DMA output (M3104)"),
    .kind = SP_KIND_BOARD,
    .bus = "qbus",
    .size = sizeof(Dhv11),
    .variant = &design,
    .controls =
        (const SpControl[]){
            [E58] = {"E58-", N_("Address bits A12 (switch 1) to A5 (switch 8). ON is 1."),
                     SP_CONTROL_SWITCH, 1, 8, .initial = 0220, .inner = true},
            [E43] = {"E43-",
                     N_("Switch 1 is address bit A4, 2 is unused, and 3 to 8 are vector bits V8 to "
                        "V3. ON is 1."),
                     SP_CONTROL_SWITCH, 1, 8, .initial = 030, .inner = true},
            [W1] = {"W1", N_("Passes the interrupt grant (BIAK) across the C-D half of a Q/Q row"),
                    SP_CONTROL_JUMPER, .initial = 1, .inner = true},
            [W2] = {"W2", N_("Passes the DMA grant (BDMG) across the C-D half of a Q/Q row"),
                    SP_CONTROL_JUMPER, .initial = 1, .inner = true},
            {0},
        },
    .ports = (const SpPortSpec[]){SP_DHV_PORT_ROWS, {0}},
    .faults =
        (const SpFault[]){
            SP_DHV_FAULT_ROWS,
            [FIFO] = {"fifo", N_("The top bit of the FIFO's fill counter is stuck low")},
            [DATA_PATH] = {"data-path", N_("One bit of PROC2's bus to the DUARTs is stuck low")},
            [DUART] = {"duart", N_("This DUART's clock has stopped"), 0, SP_DHV_LINES / 2},
            [PROC1_ROM] = {"proc1-rom", N_("A byte of PROC1's ROM is wrong")},
            [PROC2_ROM] = {"proc2-rom", N_("A byte of PROC2's ROM is wrong")},
            [PROC1_RAM] = {"proc1-ram", N_("A bit of PROC1's internal RAM is stuck")},
            [PROC2_RAM] = {"proc2-ram", N_("A bit of PROC2's internal RAM is stuck")},
            [PROC1_PORT] = {"proc1-port", N_("One bit of PROC1's path to the RAM is stuck low")},
            [PROC2_PORT] = {"proc2-port", N_("One bit of PROC2's path to the RAM is stuck low")},
            [PROC1_TIMER] = {"proc1-timer", N_("PROC1's timer no longer interrupts it")},
            [PROC2_TIMER] = {"proc2-timer", N_("PROC2's timers no longer interrupt it")},
            [PROC1_DEAD] = {"proc1-clock", N_("PROC1 has no clock")},
            {0},
        },
    .leds = sp_dhv_leds,
    .registers = sp_dhv_registers,
    .init = sp_dhv_init,
    .finalize = sp_dhv_finalize,
    .power_on = sp_dhv_power_on,
    .control_changed = control_changed,
    .damage_changed = damage_changed,
    .describe = describe,
    .report = sp_dhv_report,
    .caption = sp_dhv_caption,
    .peek = sp_dhv_peek,
};
