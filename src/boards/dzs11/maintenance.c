/* The UNIBUS microdiagnostic (C.7.4), which imitates a DZ11-A in maintenance mode: each line is
 * a double-buffered UART, looped to its own receiver, that takes its true character time. The
 * operational code borrows the loops while MAINT is set. */
#include "boards/dzs11/dzs11.h"

static uint32_t line_of(const DzLoop *loop)
{
    return (uint32_t)(loop - loop->dz->loops);
}

uint8_t dz_loop_enables(const Dzs11 *dz)
{
    uint8_t enables = 0;

    for (uint32_t line = 0; line < DZ_LINES; line++)
        enables |= (uint8_t)(!dz->loops[line].holding << line);
    return enables;
}

static void update_enables(Dzs11 *dz)
{
    if (dz_is_networking(dz))
        dz_network_update_enables(dz);
    else
        dz_set_enables(dz, dz_loop_enables(dz));
}

void dz_loop_unload(Dzs11 *dz)
{
    for (uint32_t line = 0; line < DZ_LINES; line++) {
        DzLoop *loop = &dz->loops[line];

        if (loop->waiting)
            loop->waiting = !dz_load_silo(dz, line, loop->received);
    }
}

/* A receiver has a character in the middle of the first stop bit. */
static SpTime time_to_stop_bit(SpFormat format)
{
    format.stop_halves = 1;
    return sp_format_character_time(&format);
}

static void start_shifting(DzLoop *loop)
{
    const SpFormat format = sp_lpr_format(loop->dz->parameters[line_of(loop)]);

    if (loop->holding && !sp_timer_is_running(&loop->timer)) {
        loop->holding = false;
        loop->shifting = loop->held & ((1 << format.data_bits) - 1);
        loop->stop_bit_due = true;
        sp_timer_start(&loop->timer, time_to_stop_bit(format));
    }
    update_enables(loop->dz);
}

static void shift(void *data)
{
    DzLoop *loop = data;
    Dzs11 *dz = loop->dz;
    const uint16_t parameters = dz->parameters[line_of(loop)];
    const SpFormat format = sp_lpr_format(parameters);

    if (!loop->stop_bit_due) {
        start_shifting(loop);
        return;
    }
    loop->stop_bit_due = false;
    sp_timer_start(&loop->timer, sp_format_character_time(&format) - time_to_stop_bit(format));
    if ((dz->bus.csr & DZ_CSR_MAINT) && (parameters & SP_LPR_RX_ON)) {
        loop->received = loop->shifting | (loop->waiting ? DZ_RBUF_OVERRUN : 0);
        loop->waiting = true;
        dz_loop_unload(dz);
    }
}

void dz_loop_character(Dzs11 *dz, uint32_t line, uint8_t character)
{
    dz->loops[line].held = character;
    dz->loops[line].holding = true;
    start_shifting(&dz->loops[line]);
}

static void written(Dzs11 *dz, DzWrite write)
{
    if (write.offset == DZ_LPR)
        dz->parameters[write.value & SP_LPR_LINE] = write.value & SP_LPR_FORMAT;
    else if (write.offset == DZ_TCR && (write.lanes & SP_LANE_HIGH))
        dz->bus.msr = (write.value & SP_LANE_HIGH) | write.value >> 8;
    else if (write.offset == DZ_TDR && (write.lanes & SP_LANE_LOW))
        dz_loop_character(dz, write.line, (uint8_t)write.value);
}

void dz_maintenance_start(Dzs11 *dz)
{
    static const DzProgram program = {
        .name = V_("unibus"),
        .switch_moved = dz_obey_test_switch,
        .written = written,
        .silo_read = dz_loop_unload,
    };

    dz_enter(dz, &program);
    sp_part_set_leds(&dz->part, DZ_LEDS_UNIBUS);
    update_enables(dz);
}

void dz_maintenance_stop(Dzs11 *dz)
{
    for (uint32_t line = 0; line < DZ_LINES; line++) {
        sp_timer_stop(&dz->loops[line].timer);
        dz->loops[line].holding = dz->loops[line].waiting = false;
    }
}

void dz_maintenance_init(Dzs11 *dz)
{
    for (uint32_t line = 0; line < DZ_LINES; line++) {
        dz->loops[line].dz = dz;
        sp_part_init_timer(&dz->part, &dz->loops[line].timer, shift, &dz->loops[line]);
    }
}
