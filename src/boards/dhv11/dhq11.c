/* The DHQ11 (M3107): a control chip of sequencers, an OCTART and 2K bytes of RAM.
 *
 * Known inaccuracies: the User Guide gives neither the rate at which the LED flickers nor what the
 * manufacturing self-test does. Here it checks the modem signals through a loopback connector. */
#include "boards/dhv11/dhv.h"
#include "boards/dhv11/kit.h"

#define REVISION_CODE 0105 /* Revision 1 of the control chip. The OCTART's code is two more. */

/* From the reset: 3.3.10.3 and 4.4.1. */
#define UART_TEST_DONE (16 * SP_MS)
#define TEST_DONE (30 * SP_MS)
#define DHV_DELAY_DONE (1200 * SP_MS)
#define DHU_DELAY_DONE (1700 * SP_MS)
#define FLICKER (50 * SP_MS)
#define SKIP_POLL SP_MS

typedef enum { E19, E11, W1 } Control;
typedef enum { OCTART = SP_DHV_COMMON_FAULTS, RTS_LATCH, DTR_LATCH } Fault;

/* Table 3-4. */
typedef enum { CODE_OCTART = 0211, CODE_RAM = 0225, CODE_RTS = 0231, CODE_DTR = 0235 } Code;

typedef struct {
    SpDhv dhv;
    SpOutput panel_power;
    bool clocked;
} Dhq11;

static bool is_on(const SpPart *part, Control pack, uint32_t number)
{
    return sp_part_get_control(part, (SpItem){pack, number - 1}) != 0;
}

static SpTime elapsed(const SpDhv *dhv)
{
    return sp_part_now(&dhv->part) - dhv->reset_time;
}

/* Raises one modem output on every line, and then drops it. Its inputs must follow. */
static bool test_modem_loop(SpDhv *dhv, uint16_t output, uint16_t inputs)
{
    bool sound = true;

    for (uint32_t pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < SP_DHV_LINES; i++)
            sp_dhv_line_set_control(&dhv->lines[i], pass == 0 ? output : 0);
        for (uint32_t i = 0; i < SP_DHV_LINES; i++)
            sound &=
                (sp_dhv_line_modem_inputs(&dhv->lines[i]) & inputs) == (pass == 0 ? inputs : 0);
    }
    return sound;
}

/* The tests are over, and the delay is only for the sake of drivers for the older boards. */
static void delay(SpDhv *dhv)
{
    const SpTime done = dhv->dhu_mode ? DHU_DELAY_DONE : DHV_DELAY_DONE;

    if (dhv->csr & SP_DHV_CSR_SKIP) {
        sp_dhv_step_at(dhv, elapsed(dhv) + SKIP_POLL, delay);
    } else if (dhv->skip_asked || elapsed(dhv) >= done) {
        sp_dhv_verify(dhv, !dhv->failure_asked, CODE_RTS);
        sp_dhv_finish_reset(dhv);
    } else {
        sp_dhv_set_led(dhv, dhv->part.leds == 0);
        sp_dhv_step_at(dhv, MIN(elapsed(dhv) + FLICKER, done), delay);
    }
}

static void conclude(SpDhv *dhv)
{
    sp_dhv_verify(dhv, sp_dhv_end_uart_test(dhv), CODE_OCTART);
    sp_dhv_verify(dhv, sp_dhv_test_ram(dhv, 0), CODE_RAM);
    if (is_on(&dhv->part, E11, 2)) {
        sp_dhv_verify(dhv,
                      test_modem_loop(dhv, SP_DHV_LNCTRL_RTS, SP_DHV_STAT_CTS | SP_DHV_STAT_DCD),
                      CODE_RTS);
        sp_dhv_verify(dhv,
                      test_modem_loop(dhv, SP_DHV_LNCTRL_DTR, SP_DHV_STAT_RI | SP_DHV_STAT_DSR),
                      CODE_DTR);
    }
    /* CVHQA requires DIAG.FAIL to be clear well before a skipped test ends. */
    sp_dhv_set_led(dhv, dhv->skip_asked && dhv->n_errors == 0);
    sp_dhv_step_at(dhv, TEST_DONE, delay);
}

static void self_test(SpDhv *dhv)
{
    dhv->skip_asked = (dhv->csr & SP_DHV_CSR_SKIP) != 0;
    if (((Dhq11 *)dhv)->clocked) {
        sp_dhv_begin_uart_test(dhv);
        sp_dhv_step_at(dhv, UART_TEST_DONE, conclude);
    }
}

static bool is_ticking(const SpDhv *dhv)
{
    return dhv->lines[0].tx.format.bit_time != 0;
}

static void supply_panel(SpPart *part)
{
    sp_output_set_on(&((Dhq11 *)part)->panel_power, !part->bench->rail_failed[SP_RAIL_PLUS]);
}

static void damage_changed(SpPart *part)
{
    SpDhvDamage damage = sp_dhv_common_damage(part);

    damage.dead_uarts = part->faults[OCTART] ? SP_DHV_ALL_LINES : 0;
    damage.dead_rts_latch = part->faults[RTS_LATCH] != 0;
    damage.dead_dtr_latch = part->faults[DTR_LATCH] != 0;
    sp_dhv_set_damage((SpDhv *)part, &damage);
    supply_panel(part);
}

/* E19-2 to 10 are A12 to A4. */
static uint32_t address_of(const SpPart *part)
{
    return SP_IO_PAGE_18 | (sp_part_read_bank(part, E19) & 0777) << 4;
}

/* E11-3 to 8 are V8 to V3. */
static uint32_t vector_of(const SpPart *part)
{
    return (sp_part_read_bank(part, E11) & 077) << 3;
}

static void declare(SpPart *part, SpPort *port)
{
    const bool feeds_panel = sp_part_port(part, SP_DHV_PORT_J3, 0)->peer != NULL;

    sp_qbus_declare(part, &(SpQbusModule){.load = {feeds_panel ? 1900 : 1400, 230, 32, 5}});
}

static void control_changed(SpPart *part, uint32_t control)
{
    Dhq11 *board = (Dhq11 *)part;
    const bool was_clocked = board->clocked;

    board->clocked = is_on(part, E11, 1);
    board->dhv.dhu_mode = !is_on(part, E19, 1) && part->controls[W1] == 0;
    if (!board->dhv.dhu_mode) {
        board->dhv.csr &= (uint16_t)~SP_DHV_CSR_SKIP;
        board->dhv.rx_delay = 1;
    }
    sp_dhv_place(&board->dhv, address_of(part), vector_of(part), board->clocked);
    declare(part, NULL);
    if (part->powered && board->clocked != was_clocked)
        sp_dhv_power_on(part);
}

static void init(SpPart *part)
{
    SpOutput *power = &((Dhq11 *)part)->panel_power;

    sp_output_init(power, part, SP_LEVELS_TTL);
    sp_output_attach(power, sp_part_port(part, SP_DHV_PORT_J3, 0), 1);
    sp_dhv_init(part);
}

static void power_on(SpPart *part)
{
    supply_panel(part);
    sp_dhv_power_on(part);
}

static void describe(const SpPart *part, SpFacts *facts)
{
    sp_facts_add(facts, N_("address"), "%o", address_of(part));
    sp_facts_add(facts, N_("vector"), "%o", vector_of(part));
    sp_facts_add(facts, N_("mode"), "%s", ((const SpDhv *)part)->dhu_mode ? "DHU11" : "DHV11");
    sp_facts_add_word(facts, N_("oscillator"), is_on(part, E11, 1) ? V_("on") : V_("off"));
    sp_facts_add_word(facts, N_("self-test"),
                      is_on(part, E11, 2) ? V_("manufacturing") : V_("normal"));
}

static const SpDhvDesign design = {
    .scan_period = 50 * SP_US,
    .dma_turns = 1,
    .break_waits = true,
    .filters = true,
    .versions = {REVISION_CODE + 2, REVISION_CODE},
    .codes =
        (const SpDhvCode[]){
            {CODE_OCTART, N_("OCTART error")},
            {CODE_RAM, N_("RAM error")},
            {CODE_RTS, N_("RTS-CTS-DCD error")},
            {CODE_DTR, N_("DTR-RI-DSR error")},
            {0},
        },
    .self_test = self_test,
    .is_ticking = is_ticking,
};

const SpModel sp_dhq11_model = {
    .name = "dhq11",
    .title = "DHQ11",
    .summary = N_("Eight-line asynchronous multiplexer with DHV11 and DHU11 modes (M3107)"),
    .kind = SP_KIND_BOARD,
    .bus = "qbus",
    .size = sizeof(Dhq11),
    .variant = &design,
    .controls =
        (const SpControl[]){
            [E19] = {"E19-",
                     N_("Switch 1 is ON for DHV11 mode and OFF for DHU11 mode. 2 to 10 are address "
                        "bits A12 to A4, and ON is 1."),
                     SP_CONTROL_SWITCH, 1, 10, .initial = 0441, .inner = true},
            [E11] = {"E11-",
                     N_("Switch 1 (oscillator) must be ON and 2 (manufacturing test) OFF. 3 to 8 "
                        "are vector bits V8 to V3, and ON is 1."),
                     SP_CONTROL_SWITCH, 1, 8, .initial = 031, .inner = true},
            [W1] = {"W1", N_("Locks the board in DHV11 mode"), SP_CONTROL_JUMPER, .inner = true},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            SP_DHV_PORT_ROWS,
            {.name = "J3",
             .help = N_("Power for the H3100 panel"),
             .connector = &sp_dhv_power_connector,
             .role = "dhv-power"},
            {0},
        },
    .faults =
        (const SpFault[]){
            SP_DHV_FAULT_ROWS,
            [OCTART] = {"octart", N_("The OCTART's clock has stopped")},
            [RTS_LATCH] = {"rts-latch", N_("The latch for every line's RTS is stuck off")},
            [DTR_LATCH] = {"dtr-latch", N_("The latch for every line's DTR is stuck off")},
            {0},
        },
    .leds = sp_dhv_leds,
    .registers = sp_dhv_registers,
    .init = init,
    .finalize = sp_dhv_finalize,
    .power_on = power_on,
    .control_changed = control_changed,
    .damage_changed = damage_changed,
    .port_changed = declare,
    .describe = describe,
    .report = sp_dhv_report,
    .caption = sp_dhv_caption,
    .peek = sp_dhv_peek,
};
