/* A UNIBUS backplane of small peripheral controller slots, with its power supply.
 *
 * Bus grants pass from slot to slot through whatever is seated, so an empty slot cuts off the
 * interrupts of every board behind it. The DMA grant is wired past empty slots.
 *
 * Known inaccuracy: a real processor hangs on a request that no grant can reach. Here the request
 * is never served. */
#include "bus/dec-bus.h"
#include "bus/supply.h"

#define SLOTS 18
#define HOST_SLOT 1

/* The good voltages are inside the limits of the DZS11-EA Option Description, Table 2-1. */
static const SpRailSpec rails[SP_N_RAILS] = {
    [SP_RAIL_5V] = {5100, 4300, 220, 150},
    [SP_RAIL_PLUS] = {15000, 0, 2200, 10000},
    [SP_RAIL_MINUS] = {-15000, 0, 2200, 10000},
};

static void init(SpPart *part)
{
    sp_bus_setup((SpBus *)part, SP_IO_PAGE_18, SP_IO_PAGE_18);
}

static void slots_changed(SpPart *part)
{
    SpBus *bus = (SpBus *)part;
    bool whole = true;

    for (uint32_t slot = 1; slot <= SLOTS; slot++) {
        bus->grants[slot] = (SpGrants){.position = slot, .interrupts = whole, .dma = true};
        whole = whole && part->bench->slots[slot] != NULL;
    }
    sp_bus_slots_changed(bus);
}

static bool fits(const SpPart *chassis, const SpPart *board, uint32_t slot, GError **error)
{
    if ((board->model->kind == SP_KIND_HOST) != (slot == HOST_SLOT))
        return sp_refuse(
            error, _("slot 1 is for the processor, and slots 2 to %d for other boards"), SLOTS);
    return true;
}

const SpModel sp_unibus_model = {
    .name = "unibus",
    .title = N_("UNIBUS backplane"),
    .summary = N_("A PDP-11 chassis with small peripheral controller slots"),
    .kind = SP_KIND_CHASSIS,
    .own_supply = true,
    .size = sizeof(SpBus),
    .faults =
        (const SpFault[]){
            [SP_RAIL_5V] = {"5v-low", N_("The +5 V regulator sags below what the logic needs")},
            [SP_RAIL_PLUS] = {"plus-15v", N_("The +15 V supply is dead")},
            [SP_RAIL_MINUS] = {"minus-15v", N_("The -15 V supply is dead")},
            {0},
        },
    .test_points =
        (const SpLabel[]){
            [SP_RAIL_5V] = {"C1A2", N_("+5 V")},
            [SP_RAIL_PLUS] = {"C1U1", N_("+15 V")},
            [SP_RAIL_MINUS] = {"C1B2", N_("-15 V")},
            {0},
        },
    .init = init,
    .finalize = sp_bus_clear,
    SP_SUPPLY(rails),
    .chassis =
        &(const SpChassisOps){
            .slots = SLOTS,
            .radix = 8,
            .word_bits = 16,
            .address_step = 2,
            .daisy_chain = true,
            .fits = fits,
            .slots_changed = slots_changed,
            .resolve = sp_bus_resolve,
            .examine = sp_bus_examine,
            .deposit = sp_bus_deposit,
            .reset = sp_bus_reset,
        },
};

const SpModel sp_g727_model = {
    .name = "g727",
    .title = "G727",
    .summary = N_("Grant continuity card, for an empty UNIBUS slot"),
    .kind = SP_KIND_BOARD,
    .bus = "unibus",
};
