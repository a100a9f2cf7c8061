#include "bus/supply.h"

void sp_supply_damage_changed(SpPart *chassis)
{
    for (uint32_t rail = 0; rail < SP_N_RAILS; rail++)
        sp_bench_set_rail(chassis->bench, (SpRail)rail, chassis->faults[rail] != 0);
}

int32_t sp_supply_measure(const SpPart *chassis, uint32_t point, SpQuantity quantity)
{
    const SpRailSpec *rail = (const SpRailSpec *)chassis->model->variant + point;
    int32_t ohms = rail->ohms;

    if (quantity == SP_MILLIVOLTS && !chassis->powered)
        return 0;
    if (quantity == SP_MILLIVOLTS)
        return chassis->bench->rail_failed[point] ? rail->failed_millivolts : rail->millivolts;
    for (uint32_t slot = 1; rail->board_ohms != 0 && slot <= SP_MAX_SLOTS; slot++) {
        if (chassis->bench->slots[slot] != NULL)
            ohms = ohms * rail->board_ohms / (ohms + rail->board_ohms);
    }
    return ohms;
}
