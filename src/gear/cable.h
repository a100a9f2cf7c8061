/* Passive gear (cables, panels and test connectors) is a table of ports and a table of links:
 *
 *     const SpModel sp_h325_model = {
 *         .name = "h325", ..., .ports = ports, .links = links, SP_PASSIVE(25),
 *     };
 *
 * That gives it the control `noise` and the faults `cut` and `open-N`, where N is a pin of its
 * first port. By custom a cable's ends are the ports `a` and `b`. */
#pragma once

#include "core/wire.h"

typedef enum {
    SP_PASSIVE_CUT,
    SP_PASSIVE_OPEN,
} SpPassiveFault;

extern const SpControl sp_passive_controls[];

/* Makes the model's own links, less the broken ones. */
void sp_passive_wire(SpPart *part);
void sp_passive_control_changed(SpPart *part, uint32_t control);

/* The same with other links, for gear whose wiring depends on a control. Its tables must begin
 * with SP_PASSIVE_NOISE_ROW and SP_PASSIVE_FAULT_ROWS. */
void sp_passive_wire_links(SpPart *part, const SpLink *links, uint32_t count);

/* clang-format off */
/* Links between the two ends of a cable. */
#define SP_STRAIGHT(pin) {0, (pin), 1, (pin)}
#define SP_CROSSED(one, other) {0, (one), 1, (other)}, {0, (other), 1, (one)}

/* The ports of a test connector, and of a cable whose ends differ at most in the roles they serve. */
#define SP_SOCKET(kind)                                                                            \
    (const SpPortSpec[]){{.name = "a", .help = N_("The socket"), .connector = (kind)}, {0}}
#define SP_TWO_ENDS(kind, a_serves, b_serves)                                                      \
    (const SpPortSpec[]){                                                                          \
        {.name = "a", .help = N_("One end"), .connector = (kind), .serves = (a_serves)},           \
        {.name = "b", .help = N_("The other end"), .connector = (kind), .serves = (b_serves)},     \
        {0}}

#define SP_PASSIVE_NOISE_ROW                                                                       \
    {.name = "noise", .help = N_("Flips one data bit in this many. 0 is a clean line."),           \
     .type = SP_CONTROL_NUMBER, .max = 1000000000}

#define SP_PASSIVE_FAULT_ROWS(pins)                                                                \
    {.name = "cut", .help = N_("Every conductor is broken")},                                      \
    {.name = "open-", .help = N_("The conductor on this pin is broken"), .first = 1,               \
     .count = (pins)}

#define SP_PASSIVE(pins)                                                                           \
    .controls = sp_passive_controls,                                                               \
    .faults = (const SpFault[]){SP_PASSIVE_FAULT_ROWS(pins), {0}},                                 \
    .init = sp_passive_wire,                                                                       \
    .damage_changed = sp_passive_wire,                                                             \
    .control_changed = sp_passive_control_changed
/* clang-format on */
