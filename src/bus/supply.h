/* A chassis's power supply. The model's `variant` is a table with a row for each SpRail, and its
 * faults and test points begin with those rails in the same order. */
#pragma once

#include "core/bench.h"

typedef struct {
    int32_t millivolts;
    int32_t failed_millivolts;
    int32_t ohms;       /* The supply's own bleed resistance. */
    int32_t board_ohms; /* What each seated board adds in parallel, or 0 to leave that out. */
} SpRailSpec;

void sp_supply_damage_changed(SpPart *chassis);
int32_t sp_supply_measure(const SpPart *chassis, uint32_t point, SpQuantity quantity);

/* clang-format off */
#define SP_SUPPLY(rails)                                                                           \
    .variant = (rails), .damage_changed = sp_supply_damage_changed, .measure = sp_supply_measure
/* clang-format on */
