/* A Nova chassis of 17 slots, with its core memory and power supply.
 *
 * The interrupt and data channel priorities each pass up from slot to slot, through whatever is
 * seated or else through a jumper on the backplane.
 *
 * Known inaccuracy: the core takes no slot. */
#include "bus/nova/nova-bus.h"
#include "bus/supply.h"

#define HOST_SLOT 1
#define FIRST_IO_SLOT 2
#define IO_SLOTS (SP_NOVA_SLOTS - HOST_SLOT)

typedef enum { CORE, INTP, DCHP, B93 } Control;

static const uint32_t core_sizes[] = {4096, 8192, 16384, 24576, 32768};

static bool has_jumper(const SpPart *chassis, Control bank, uint32_t slot)
{
    return slot >= FIRST_IO_SLOT && (chassis->controls[bank] >> (slot - FIRST_IO_SLOT) & 1) != 0;
}

bool sp_nova_has_b93(const SpPart *board)
{
    return sp_nova_bus_of(board) != NULL && has_jumper(board->bench->chassis, B93, board->slot) &&
           !board->bench->rail_failed[SP_RAIL_MINUS];
}

static void trace_chain(const SpPart *chassis, Control jumpers, bool *reaches)
{
    bool whole = true;

    for (uint32_t slot = 1; slot <= SP_NOVA_SLOTS; slot++) {
        reaches[slot] = whole;
        whole =
            whole && (chassis->bench->slots[slot] != NULL || has_jumper(chassis, jumpers, slot));
    }
}

static void slots_changed(SpPart *part)
{
    SpNovaBus *bus = (SpNovaBus *)part;

    trace_chain(part, INTP, bus->interrupt_priority);
    trace_chain(part, DCHP, bus->channel_priority);
    sp_nova_bus_rewire(bus);
}

static void control_changed(SpPart *part, uint32_t control)
{
    SpNovaBus *bus = (SpNovaBus *)part;

    bus->memory_size = core_sizes[part->controls[CORE]];
    for (uint32_t address = bus->memory_size; address < SP_NOVA_WORDS; address++)
        bus->memory[address] = 0;
    slots_changed(part);
    for (uint32_t slot = FIRST_IO_SLOT; control == B93 && slot <= SP_NOVA_SLOTS; slot++) {
        SpPart *board = part->bench->slots[slot];

        if (board != NULL && board->model->damage_changed != NULL)
            board->model->damage_changed(board);
    }
}

static void init(SpPart *part)
{
    sp_nova_bus_setup((SpNovaBus *)part);
    control_changed(part, CORE);
}

static bool fits(const SpPart *chassis, const SpPart *board, uint32_t slot, GError **error)
{
    if ((board->model->kind == SP_KIND_HOST) != (slot == HOST_SLOT))
        return sp_refuse(error,
                         _("slot 1 is for the processor, and slots 2 to %d for other boards"),
                         SP_NOVA_SLOTS);
    return true;
}

static bool resolve(const SpPart *chassis, uint32_t typed, uint32_t *address, GError **error)
{
    *address = typed;
    return typed < SP_NOVA_WORDS ||
           sp_refuse(error, _("%o is too high; addresses end at 77777"), typed);
}

static bool has_core(const SpPart *chassis, uint32_t address)
{
    return chassis->powered && !chassis->bench->rail_failed[SP_RAIL_5V] &&
           address < ((const SpNovaBus *)chassis)->memory_size;
}

static bool examine(SpPart *chassis, uint32_t address, uint32_t *word)
{
    *word = sp_nova_read((SpNovaBus *)chassis, address);
    return has_core(chassis, address);
}

static bool deposit(SpPart *chassis, uint32_t address, uint32_t word)
{
    if (has_core(chassis, address))
        sp_nova_write((SpNovaBus *)chassis, address, (uint16_t)word);
    return has_core(chassis, address);
}

static void reset(SpPart *chassis)
{
    SpNovaBus *bus = (SpNovaBus *)chassis;

    if (bus->was_reset != NULL)
        bus->was_reset(bus->was_reset_data);
    sp_nova_reset_devices(bus);
}

static const SpRailSpec rails[SP_N_RAILS] = {
    [SP_RAIL_5V] = {5050, 4200, 47},
    [SP_RAIL_PLUS] = {15000, 0, 1500},
    [SP_RAIL_MINUS] = {-15000, 0, 1500},
};

const SpModel sp_nova_model = {
    .name = "nova",
    .title = N_("Nova chassis"),
    .summary = N_("A Nova chassis with 17 slots and up to 32K words of core"),
    .kind = SP_KIND_CHASSIS,
    .own_supply = true,
    .size = sizeof(SpNovaBus),
    .controls =
        (const SpControl[]){
            [CORE] = {"core", N_("Words of core memory"), SP_CONTROL_CHOICE, .initial = 4,
                      .choices = (const char *const[]){"4k", "8k", "16k", "24k", "32k", NULL}},
            [INTP] = {"INTP-", N_("Carries interrupt priority past this slot when it is empty"),
                      SP_CONTROL_JUMPER, FIRST_IO_SLOT, IO_SLOTS},
            [DCHP] = {"DCHP-", N_("Carries data channel priority past this slot when it is empty"),
                      SP_CONTROL_JUMPER, FIRST_IO_SLOT, IO_SLOTS},
            [B93] = {"B93-", N_("Brings -15 V to pin B93 of this slot"), SP_CONTROL_JUMPER,
                     FIRST_IO_SLOT, IO_SLOTS},
            {0},
        },
    .faults =
        (const SpFault[]){
            [SP_RAIL_5V] = {"5v-low", N_("The +5 V regulator sags below what the logic needs")},
            [SP_RAIL_PLUS] = {"vinh", N_("The memory inhibit supply does not reach the I/O slots")},
            [SP_RAIL_MINUS] = {"minus-15v", N_("The -15 V supply is dead")},
            {0},
        },
    .test_points =
        (const SpLabel[]){
            [SP_RAIL_5V] = {"A3", N_("+5 V")},
            [SP_RAIL_PLUS] = {"B84", N_("VINH, +15 V")},
            [SP_RAIL_MINUS] = {"-15V", N_("-15 V")},
            {0},
        },
    .init = init,
    .finalize = sp_nova_bus_clear,
    .control_changed = control_changed,
    SP_SUPPLY(rails),
    .chassis =
        &(const SpChassisOps){
            .slots = SP_NOVA_SLOTS,
            .radix = 8,
            .word_bits = 16,
            .address_step = 1,
            .fits = fits,
            .slots_changed = slots_changed,
            .resolve = resolve,
            .examine = examine,
            .deposit = deposit,
            .reset = reset,
        },
};
