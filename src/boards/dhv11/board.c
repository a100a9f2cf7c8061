/* The model hooks that the DHV11 and the DHQ11 have in common. */
#include "boards/dhv11/dhv.h"

#define INTERRUPT_LEVEL 4

const SpLabel sp_dhv_leds[] = {
    {"passed", N_("Green: lit when the self-test has passed and the monitor has found no fault")},
    {0},
};

void sp_dhv_init(SpPart *part)
{
    SpDhv *dhv = (SpDhv *)part;

    dhv->design = part->model->variant;
    sp_bus_add_device(&dhv->device, part, &sp_dhv_bus_ops, dhv);
    sp_bus_add_interrupt(&dhv->rx_interrupt, &dhv->device, NULL);
    sp_bus_add_interrupt(&dhv->tx_interrupt, &dhv->device, NULL);
    dhv->rx_interrupt.level = dhv->tx_interrupt.level = INTERRUPT_LEVEL;
    sp_part_init_timer(part, &dhv->scan_timer, sp_dhv_scan, dhv);
    sp_part_init_timer(part, &dhv->feed_timer, sp_dhv_feed, dhv);
    sp_part_init_timer(part, &dhv->sample_timer, sp_dhv_sample_modems, dhv);
    sp_part_init_timer(part, &dhv->rx_timer, sp_dhv_rx_delay_ended, dhv);
    sp_part_init_timer(part, &dhv->step_timer, sp_dhv_run_step, dhv);
    sp_part_init_timer(part, &dhv->monitor_timer, sp_dhv_monitor, dhv);
    for (uint32_t i = 0; i < SP_DHV_LINES; i++)
        sp_dhv_line_init(dhv, i);
    part->model->damage_changed(part);
    part->model->control_changed(part, 0);
}

void sp_dhv_finalize(SpPart *part)
{
    sp_qbus_declare(part, NULL);
    sp_bus_remove_device(&((SpDhv *)part)->device);
}

void sp_dhv_place(SpDhv *dhv, uint32_t address, uint32_t vector, bool answering)
{
    dhv->rx_interrupt.vector = (uint16_t)vector;
    dhv->tx_interrupt.vector = (uint16_t)(vector + 4);
    sp_bus_place_device(&dhv->device, address, answering ? SP_DHV_LENGTH : 0);
}

SpDhvDamage sp_dhv_common_damage(const SpPart *part)
{
    const uint64_t *faults = part->faults;
    const bool unsupplied =
        faults[SP_DHV_FAULT_CONVERTER] || part->bench->rail_failed[SP_RAIL_PLUS];

    return (SpDhvDamage){
        .ram_cell = 0x140,
        .ram_stuck_high = faults[SP_DHV_FAULT_RAM] ? 040 : 0,
        .dma_stuck_low = faults[SP_DHV_FAULT_DMA_ADDRESS] ? 4 : 0,
        .dead_drivers = unsupplied ? SP_DHV_ALL_LINES : (uint8_t)faults[SP_DHV_FAULT_DRIVER],
        .dead_receivers = (uint8_t)faults[SP_DHV_FAULT_RECEIVER],
        .noisy_receivers = (uint8_t)faults[SP_DHV_FAULT_NOISY],
        .clock_error = faults[SP_DHV_FAULT_CRYSTAL] ? 12 : 0,
        .dead_interrupts = faults[SP_DHV_FAULT_INTERRUPTS] != 0,
    };
}

void sp_dhv_set_damage(SpDhv *dhv, const SpDhvDamage *damage)
{
    dhv->damage = *damage;
    for (uint32_t i = 0; i < SP_DHV_LINES; i++)
        sp_dhv_line_apply_damage(&dhv->lines[i]);
    if (!dhv->part.powered)
        return;
    /* Work that a mended part had left undone is taken up again. */
    dhv->rx_condition = dhv->tx_condition = false;
    sp_dhv_update_interrupts(dhv);
    sp_dhv_request_scan(dhv);
    sp_dhv_drain(dhv);
    sp_dhv_wake_monitor(dhv);
}

static double baud(const SpFormat *format)
{
    return (double)SP_PS_PER_SECOND / (double)format->bit_time;
}

static void report_line(const SpDhvLine *line, SpFacts *facts)
{
    static const char *const stop_bits[] = {"1", "1.5", "2"};
    const uint32_t mode = line->control >> 6 & 3U;
    const SpFormat *format = &line->tx.format;
    g_autofree char *key = g_strdup_printf("%s %u", N_("line"), line->number);

    if (format->bit_time == 0) {
        sp_facts_add_word(facts, key, V_("no clock"));
        return;
    }
    sp_facts_add(facts, key, "%.0f", baud(format));
    if (line->rx.format.bit_time != 0 && line->rx.format.bit_time != format->bit_time)
        sp_facts_append(facts, N_(" out, %.0f in,"), baud(&line->rx.format));
    sp_facts_append(facts, " %u%c%s", format->data_bits, "NOE"[format->parity],
                    stop_bits[format->stop_halves - 2]);
    if (mode != 0)
        sp_facts_append(facts, mode == 1   ? N_(", automatic echo")
                               : mode == 2 ? N_(", local loopback")
                                           : N_(", remote loopback"));
    sp_facts_append(facts, N_(", sent %llu, received %llu, lost %llu"),
                    (unsigned long long)line->sent, (unsigned long long)line->received,
                    (unsigned long long)line->lost);
}

static const char *verdict(const SpDhv *dhv)
{
    if (sp_dhv_is_resetting(dhv))
        return V_("running");
    if (dhv->n_errors > 0)
        return V_("failed");
    return dhv->skip_asked ? V_("skipped") : VC_("self-test", "passed");
}

void sp_dhv_report(const SpPart *part, SpFacts *facts)
{
    const SpDhv *dhv = (const SpDhv *)part;

    if (!part->powered)
        return;
    sp_facts_add_word(facts, N_("self-test"), verdict(dhv));
    sp_facts_add(facts, N_("fifo"), "%u", dhv->fifo_count);
    for (uint32_t i = 0; i < SP_DHV_LINES; i++)
        report_line(&dhv->lines[i], facts);
}

char *sp_dhv_caption(const SpPart *part)
{
    const SpDhv *dhv = (const SpDhv *)part;

    if (!part->powered)
        return g_strdup(_("No power"));
    if (sp_dhv_is_resetting(dhv))
        return g_strdup(sp_timer_is_running(&dhv->step_timer) ? _("Self-test running")
                                                              : _("Stuck in reset"));
    for (const SpDhvCode *each = dhv->design->codes; dhv->n_errors > 0 && each->code != 0; each++) {
        if (each->code == dhv->errors[0])
            return g_strdup_printf(_("Self-test failed with code %o: %s"), each->code,
                                   _(each->meaning));
    }
    if (part->leds == 0)
        return g_strdup(_("The background monitor has found a fault"));
    return g_strdup(dhv->skip_asked ? _("Running: self-test skipped") : _("Self-test passed"));
}
