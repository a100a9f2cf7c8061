/* A Gould I/O chassis: the IOP's slot, seven on the multipurpose bus, main memory and the supply.
 * Priority goes by address, so slots may be left empty. */
#include "bus/mp-bus/mp-bus.h"
#include "bus/supply.h"

#define SLOTS 8
#define IOP_SLOT 1

/* The rails of the 8512-2 Technical Manual, Table 1-1. The resistances are plausible ones. */
static const SpRailSpec rails[SP_N_RAILS] = {
    [SP_RAIL_5V] = {5050, 4300, 47},
    [SP_RAIL_PLUS] = {15000, 0, 1800},
    [SP_RAIL_MINUS] = {-5000, 0, 680},
};

static void init(SpPart *part)
{
    SpMpBus *bus = (SpMpBus *)part;

    bus->memory = g_malloc0(SP_MP_MEMORY_SIZE);
    bus->controllers = g_ptr_array_new();
}

static void finalize(SpPart *part)
{
    SpMpBus *bus = (SpMpBus *)part;

    g_free(bus->memory);
    g_ptr_array_unref(bus->controllers);
}

static bool fits(const SpPart *chassis, const SpPart *board, uint32_t slot, GError **error)
{
    return (board->model->kind == SP_KIND_HOST) == (slot == IOP_SLOT) ||
           sp_refuse(error, _("slot 1 is for the IOP, and slots 2 to %d for multiplexers"), SLOTS);
}

static bool resolve(const SpPart *chassis, uint32_t typed, uint32_t *address, GError **error)
{
    *address = typed;
    return typed % 4 == 0 ||
           sp_refuse(error, _("%X is not the address of a word; use a multiple of 4"), typed);
}

static bool examine(SpPart *chassis, uint32_t address, uint32_t *word)
{
    if (!chassis->powered || address >= SP_MP_MEMORY_SIZE)
        return false;
    *word = sp_mp_read_word((SpMpBus *)chassis, address);
    return true;
}

static bool deposit(SpPart *chassis, uint32_t address, uint32_t word)
{
    if (!chassis->powered || address >= SP_MP_MEMORY_SIZE)
        return false;
    sp_mp_write_word((SpMpBus *)chassis, address, word);
    return true;
}

static void reset(SpPart *chassis)
{
    const SpMpBus *bus = (SpMpBus *)chassis;

    if (bus->reset != NULL)
        bus->reset(bus->iop);
}

const SpModel sp_gould_model = {
    .name = "gould",
    .title = N_("Gould I/O chassis"),
    .summary = N_("The multipurpose bus of a CONCEPT/32, with 1 MB of main memory"),
    .kind = SP_KIND_CHASSIS,
    .own_supply = true,
    .size = sizeof(SpMpBus),
    .faults =
        (const SpFault[]){
            [SP_RAIL_5V] = {"5v-low", N_("The +5 V regulator sags below what the logic needs")},
            [SP_RAIL_PLUS] = {"plus-15v", N_("The +15 V supply is dead")},
            [SP_RAIL_MINUS] = {"minus-5v", N_("The -5 V supply is dead")},
            {0},
        },
    .test_points =
        (const SpLabel[]){
            [SP_RAIL_5V] = {"plus-5v", N_("+5 V")},
            [SP_RAIL_PLUS] = {"plus-15v", N_("+15 V")},
            [SP_RAIL_MINUS] = {"minus-5v", N_("-5 V")},
            {0},
        },
    .init = init,
    .finalize = finalize,
    SP_SUPPLY(rails),
    .chassis =
        &(const SpChassisOps){
            .slots = SLOTS,
            .radix = 16,
            .word_bits = 32,
            .address_step = 4,
            .fits = fits,
            .resolve = resolve,
            .examine = examine,
            .deposit = deposit,
            .reset = reset,
        },
};

SpMpBus *sp_mp_bus_of(const SpPart *part)
{
    SpPart *chassis = part->bench->chassis;

    return chassis->model == &sp_gould_model ? (SpMpBus *)chassis : NULL;
}
