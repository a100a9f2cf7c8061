/* A 22-bit Q-bus backplane with its memory and power supplies.
 *
 * Slots are numbered along the grant route. Slots 1 and 2 are always Q/CD rows. On the Q/CD
 * backplane so are the others. On the Q/Q one each further row holds two slots, and the route
 * snakes through them: AB, CD, then CD, AB of the next row. Both grants pass through whatever is
 * seated, so an empty slot cuts off the interrupts and the DMA of every board behind it.
 *
 * Known inaccuracies: a real processor hangs on a request that no grant can reach, and here the
 * request is never served. Too many bus loads are reported, but do no harm. */
#include "bus/qbus/qbus.h"

#define SLOTS 18
#define HOST_SLOT 1
#define FIRST_QQ_SLOT 3
#define IO_PAGE 017760000

/* What one supply gives, and what one bus may carry. */
#define SUPPLY_MILLIAMPS_5V 36000
#define SUPPLY_MILLIAMPS_12V 5000
#define MAX_AC_TENTHS 350
#define MAX_DC_TENTHS 200

typedef enum { BACKPLANE, SUPPLIES, MEMORY } Control;
typedef enum { Q_CD, Q_Q } Backplane;
typedef enum { LOW_5V, DEAD_12V, OPEN_BIAK, OPEN_BDMG } Fault;

typedef struct {
    SpBus bus;
    GHashTable *modules; /* From SpPart to SpQbusModule. */
} Qbus;

extern const SpModel sp_qbus_model;
extern const SpModel sp_m9047_model;

static const uint32_t memory_kilobytes[] = {256, 512, 1024, 2048, 3072, 4088};

static SpQbusModule module_of(const SpPart *chassis, const SpPart *board)
{
    const SpQbusModule *declared = g_hash_table_lookup(((const Qbus *)chassis)->modules, board);

    if (declared != NULL)
        return *declared;
    if (board->model == &sp_m9047_model)
        return (SpQbusModule){0};
    if (board->model->kind == SP_KIND_HOST) /* With its memory and its disk controller. */
        return (SpQbusModule){.load = {13000, 400, 60, 30}};
    return (SpQbusModule){.load = {1000, 200, 25, 10}};
}

/* The other slot of the same row, or 0 in a Q/CD row. */
static uint32_t partner(Backplane backplane, uint32_t slot)
{
    if (backplane == Q_CD || slot < FIRST_QQ_SLOT)
        return 0;
    return FIRST_QQ_SLOT + ((slot - FIRST_QQ_SLOT) ^ 1);
}

static bool is_cd_half(Backplane backplane, uint32_t slot)
{
    const uint32_t step = (slot - FIRST_QQ_SLOT) % 4;

    return partner(backplane, slot) != 0 && (step == 1 || step == 2);
}

static Backplane backplane_of(const SpPart *chassis)
{
    return (Backplane)chassis->controls[BACKPLANE];
}

/* The board whose fingers are in a slot: its own, or a quad module in the same row. */
static const SpPart *occupant(const SpPart *chassis, uint32_t slot)
{
    SpPart *const *slots = chassis->bench->slots;
    const uint32_t other = partner(backplane_of(chassis), slot);

    if (other != 0 && slots[other] != NULL && module_of(chassis, slots[other]).quad)
        return slots[other];
    return slots[slot];
}

static void route_grants(SpPart *chassis)
{
    SpBus *bus = (SpBus *)chassis;
    SpGrants arriving = {.interrupts = true, .dma = true};

    memset(bus->grants, 0, sizeof bus->grants);
    for (uint32_t slot = 1; slot <= SLOTS; slot++) {
        const SpPart *board = occupant(chassis, slot);

        arriving.position = slot;
        arriving.interrupts &=
            board != NULL &&
            (slot == 1 || !sp_part_has_fault(chassis, (SpItem){OPEN_BIAK, slot - 2}));
        arriving.dma &= board != NULL &&
                        (slot == 1 || !sp_part_has_fault(chassis, (SpItem){OPEN_BDMG, slot - 2}));
        if (board == NULL)
            continue;

        const SpQbusModule module = module_of(chassis, board);

        if (module.quad && is_cd_half(backplane_of(chassis), slot)) {
            arriving.interrupts &= module.passes_interrupts;
            arriving.dma &= module.passes_dma;
        } else {
            bus->grants[board->slot] = arriving;
        }
    }
    sp_bus_slots_changed(bus);
}

static SpQbusLoad total_load(const SpPart *chassis)
{
    SpQbusLoad total = {0};

    for (uint32_t slot = 1; slot <= SLOTS; slot++) {
        if (chassis->bench->slots[slot] == NULL)
            continue;

        const SpQbusLoad load = module_of(chassis, chassis->bench->slots[slot]).load;

        total.milliamps_5v += load.milliamps_5v;
        total.milliamps_12v += load.milliamps_12v;
        total.ac_tenths += load.ac_tenths;
        total.dc_tenths += load.dc_tenths;
    }
    return total;
}

static SpQbusLoad limits(const SpPart *chassis)
{
    const uint32_t supplies = (uint32_t)chassis->controls[SUPPLIES];

    return (SpQbusLoad){supplies * SUPPLY_MILLIAMPS_5V, supplies * SUPPLY_MILLIAMPS_12V,
                        MAX_AC_TENTHS, MAX_DC_TENTHS};
}

/* An overloaded regulator limits its current, and its voltage folds back. */
static void update(SpPart *chassis)
{
    const SpQbusLoad load = total_load(chassis);
    const SpQbusLoad limit = limits(chassis);

    route_grants(chassis);
    sp_bench_set_rail(chassis->bench, SP_RAIL_5V,
                      chassis->faults[LOW_5V] != 0 || load.milliamps_5v > limit.milliamps_5v);
    sp_bench_set_rail(chassis->bench, SP_RAIL_PLUS,
                      chassis->faults[DEAD_12V] != 0 || load.milliamps_12v > limit.milliamps_12v);
}

void sp_qbus_declare(SpPart *board, const SpQbusModule *module)
{
    SpPart *chassis = board->bench->chassis;

    if (chassis->model != &sp_qbus_model)
        return;
    if (module == NULL) {
        g_hash_table_remove(((Qbus *)chassis)->modules, board);
        return;
    }
    g_hash_table_insert(((Qbus *)chassis)->modules, board, g_memdup2(module, sizeof *module));
    if (board->slot != 0)
        update(chassis);
}

static void fit_memory(SpPart *chassis)
{
    ((SpBus *)chassis)->memory_size = memory_kilobytes[chassis->controls[MEMORY]] * 1024;
}

static void init(SpPart *part)
{
    ((Qbus *)part)->modules = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    sp_bus_setup((SpBus *)part, IO_PAGE, IO_PAGE);
    fit_memory(part);
}

static void finalize(SpPart *part)
{
    g_hash_table_unref(((Qbus *)part)->modules);
    sp_bus_clear(part);
}

/* The board that leaves no room for this one in the other half of a row, if any. */
static const SpPart *obstacle(const SpPart *chassis, Backplane backplane, const SpPart *board,
                              uint32_t slot)
{
    const uint32_t other = partner(backplane, slot);
    const SpPart *beside = other != 0 ? chassis->bench->slots[other] : NULL;

    if (beside != NULL && (module_of(chassis, beside).quad || module_of(chassis, board).quad))
        return beside;
    return NULL;
}

static bool fits(const SpPart *chassis, const SpPart *board, uint32_t slot, GError **error)
{
    const SpPart *beside = obstacle(chassis, backplane_of(chassis), board, slot);

    if ((board->model->kind == SP_KIND_HOST) != (slot == HOST_SLOT))
        return sp_refuse(
            error, _("slot 1 is for the processor, and slots 2 to %d for other boards"), SLOTS);
    if (beside != NULL)
        return sp_refuse(error,
                         _("slot %u shares its row with %s in slot %u, and a quad module needs a "
                           "whole row; choose another slot"),
                         slot, beside->name, beside->slot);
    return true;
}

static bool check(const SpPart *part, uint32_t control, int32_t value, const char *text,
                  GError **error)
{
    for (uint32_t slot = 1; control == BACKPLANE && slot <= SLOTS; slot++) {
        const SpPart *board = part->bench->slots[slot];
        const SpPart *beside = board != NULL ? obstacle(part, (Backplane)value, board, slot) : NULL;

        if (beside != NULL)
            return sp_refuse(error,
                             _("%s and %s would share a row, and a quad module needs a whole one; "
                               "remove one of them first"),
                             board->name, beside->name);
    }
    return true;
}

static void control_changed(SpPart *part, uint32_t control)
{
    if (!part->powered)
        fit_memory(part);
    update(part);
}

static int32_t measure(const SpPart *part, uint32_t point, SpQuantity quantity)
{
    const SpQbusLoad load = total_load(part);
    const bool logic = point == SP_RAIL_5V;

    /* Unpowered logic conducts far less than its running current suggests. */
    if (quantity == SP_OHMS)
        return (int32_t)(logic ? 1000000 / (4500 + load.milliamps_5v)
                               : 1000000 / (450 + load.milliamps_12v / 2));
    if (!part->powered)
        return 0;
    if (part->bench->rail_failed[point])
        return logic ? 4300 : 0;
    return logic ? 5100 - (int32_t)load.milliamps_5v / 500 : 12000;
}

static void describe_load(SpFacts *facts, const char *key, uint32_t tenths, uint32_t limit,
                          const char *unit)
{
    sp_facts_add_phrase(facts, key, N_("%u.%u of %u%s"), tenths / 10, tenths % 10, limit / 10,
                        unit);
    if (tenths > limit)
        sp_facts_append(facts, N_(", overloaded"));
}

static void describe_slot(const SpPart *part, uint32_t slot, SpFacts *facts)
{
    const Backplane backplane = backplane_of(part);
    const SpPart *board = occupant(part, slot);
    g_autofree char *key = g_strdup_printf("%s %u", N_("slot"), slot);

    if (board != NULL)
        sp_facts_add(facts, key, "%s", board->name);
    else
        sp_facts_add_word(facts, key, V_("empty"));
    if (partner(backplane, slot) != 0)
        sp_facts_append(facts, N_(", row %u %s"), (slot + FIRST_QQ_SLOT) / 2,
                        is_cd_half(backplane, slot) ? "CD" : "AB");
}

static void describe(const SpPart *part, SpFacts *facts)
{
    const SpQbusLoad load = total_load(part);
    const SpQbusLoad limit = limits(part);
    uint32_t last = SLOTS;

    sp_facts_add(facts, N_("backplane"), "%s", backplane_of(part) == Q_Q ? "Q/Q" : "Q/CD");
    sp_facts_add(facts, N_("memory"), "%u KB", memory_kilobytes[part->controls[MEMORY]]);
    describe_load(facts, N_("+5 V"), (load.milliamps_5v + 99) / 100, limit.milliamps_5v / 100,
                  " A");
    describe_load(facts, N_("+12 V"), (load.milliamps_12v + 99) / 100, limit.milliamps_12v / 100,
                  " A");
    describe_load(facts, N_("ac loads"), load.ac_tenths, limit.ac_tenths, "");
    describe_load(facts, N_("dc loads"), load.dc_tenths, limit.dc_tenths, "");
    while (last > 0 && occupant(part, last) == NULL)
        last--;
    for (uint32_t slot = 1; slot <= last; slot++)
        describe_slot(part, slot, facts);
}

const SpModel sp_qbus_model = {
    .name = "qbus",
    .title = N_("Q-bus backplane"),
    .summary = N_("A 22-bit Q-bus chassis, with Q/CD or Q/Q slots"),
    .kind = SP_KIND_CHASSIS,
    .own_supply = true,
    .size = sizeof(Qbus),
    .controls =
        (const SpControl[]){
            [BACKPLANE] = {.name = "backplane",
                           .help = N_("With q-q, slots 3 and up go two to a row"),
                           .type = SP_CONTROL_CHOICE,
                           .choices = (const char *const[]){"q-cd|q/cd", "q-q|q/q", NULL}},
            [SUPPLIES] = {.name = "supplies",
                          .help = N_("Each gives 36 A at +5 V and 5 A at +12 V"),
                          .type = SP_CONTROL_NUMBER,
                          .initial = 2,
                          .min = 1,
                          .max = 2},
            [MEMORY] = {.name = "memory",
                        .help = N_("The memory that is fitted, from the next power-up"),
                        .type = SP_CONTROL_CHOICE,
                        .initial = 4,
                        .choices = (const char *const[]){"256k", "512k", "1024k", "2048k", "3072k",
                                                         "4088k", NULL}},
            {0},
        },
    .faults =
        (const SpFault[]){
            [LOW_5V] = {"5v-low", N_("The +5 V regulator sags below what the logic needs")},
            [DEAD_12V] = {"plus-12v", N_("The +12 V supply is dead")},
            [OPEN_BIAK] = {"biak-", N_("The interrupt grant is open on its way into this slot"), 2,
                           SLOTS - 1},
            [OPEN_BDMG] = {"bdmg-", N_("The DMA grant is open on its way into this slot"), 2,
                           SLOTS - 1},
            {0},
        },
    .test_points =
        (const SpLabel[]){
            [SP_RAIL_5V] = {"AA2", N_("+5 V")},
            [SP_RAIL_PLUS] = {"BD2", N_("+12 V")},
            {0},
        },
    .init = init,
    .finalize = finalize,
    .power_on = fit_memory,
    .check = check,
    .control_changed = control_changed,
    .damage_changed = update,
    .describe = describe,
    .measure = measure,
    .chassis =
        &(const SpChassisOps){
            .slots = SLOTS,
            .radix = 8,
            .word_bits = 16,
            .address_step = 2,
            .daisy_chain = true,
            .fits = fits,
            .slots_changed = update,
            .resolve = sp_bus_resolve,
            .examine = sp_bus_examine,
            .deposit = sp_bus_deposit,
            .reset = sp_bus_reset,
        },
};

const SpModel sp_m9047_model = {
    .name = "m9047",
    .title = "M9047",
    .summary = N_("Grant continuity card, for an empty Q-bus slot"),
    .kind = SP_KIND_BOARD,
    .bus = "qbus",
};
