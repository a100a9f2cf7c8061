#include "bus/dec-bus.h"

#define IO_PAGE_22 017760000
#define LOWEST_LEVEL 4
#define HIGHEST_LEVEL 7

SpBus *sp_bus_of(const SpPart *part)
{
    SpPart *chassis = part->bench->chassis;

    return chassis->model->chassis->examine == sp_bus_examine ? (SpBus *)chassis : NULL;
}

void sp_bus_setup(SpBus *bus, uint32_t io_page, uint32_t memory_size)
{
    bus->io_page = io_page;
    bus->memory_size = memory_size;
    bus->memory = g_new0(uint16_t, memory_size / 2);
    bus->devices = g_ptr_array_new();
    bus->interrupts = g_ptr_array_new();
}

void sp_bus_clear(SpPart *chassis)
{
    SpBus *bus = (SpBus *)chassis;

    g_free(bus->memory);
    g_ptr_array_unref(bus->devices);
    g_ptr_array_unref(bus->interrupts);
}

static void rebuild_decode(SpBus *bus)
{
    memset(bus->decode, 0, sizeof bus->decode);
    memset(bus->shared, 0, sizeof bus->shared);
    for (uint32_t i = 0; i < bus->devices->len; i++) {
        SpBusDevice *device = g_ptr_array_index(bus->devices, i);
        const uint32_t end = MIN(device->base + device->length, SP_IO_PAGE_SIZE);

        for (uint32_t word = device->base / 2; device->part->slot != 0 && word < end / 2; word++) {
            bus->shared[word] = bus->decode[word] != NULL;
            bus->decode[word] = device;
        }
    }
}

/* The request that the next grant would go to. */
static SpInterrupt *best_request(SpBus *bus)
{
    SpInterrupt *best = NULL;
    uint32_t best_position = 0;

    for (uint32_t i = 0; i < bus->interrupts->len; i++) {
        SpInterrupt *each = g_ptr_array_index(bus->interrupts, i);

        if (!each->requesting)
            continue;

        const SpPart *part = each->device->part;
        const SpGrants *grants = &bus->grants[part->slot];

        each->requesting = part->powered;
        if (!part->powered || !grants->interrupts || each->level < LOWEST_LEVEL ||
            each->level > HIGHEST_LEVEL)
            continue;
        if (best == NULL || each->level > best->level ||
            (each->level == best->level && grants->position < best_position)) {
            best = each;
            best_position = grants->position;
        }
    }
    return best;
}

static void arbitrate(SpBus *bus)
{
    const SpInterrupt *best = best_request(bus);
    const uint8_t before = bus->request_level;

    bus->request_level = best != NULL ? best->level : 0;
    if (bus->request_level > before && bus->requested != NULL)
        bus->requested(bus->requested_data);
}

void sp_bus_slots_changed(SpBus *bus)
{
    rebuild_decode(bus);
    arbitrate(bus);
}

void sp_bus_add_device(SpBusDevice *device, SpPart *part, const SpBusOps *ops, void *data)
{
    *device = (SpBusDevice){.bus = sp_bus_of(part), .part = part, .ops = ops, .data = data};
    if (device->bus != NULL)
        g_ptr_array_add(device->bus->devices, device);
}

void sp_bus_add_interrupt(SpInterrupt *interrupt, SpBusDevice *device, SpCallback granted)
{
    *interrupt = (SpInterrupt){.device = device, .granted = granted};
    if (device->bus != NULL)
        g_ptr_array_add(device->bus->interrupts, interrupt);
}

void sp_bus_remove_device(SpBusDevice *device)
{
    SpBus *bus = device->bus;

    if (bus == NULL)
        return;
    for (uint32_t i = bus->interrupts->len; i-- > 0;) {
        if (((SpInterrupt *)g_ptr_array_index(bus->interrupts, i))->device == device)
            g_ptr_array_remove_index(bus->interrupts, i);
    }
    g_ptr_array_remove(bus->devices, device);
    sp_bus_slots_changed(bus);
}

void sp_bus_place_device(SpBusDevice *device, uint32_t address, uint32_t length)
{
    device->base = address % SP_IO_PAGE_SIZE;
    device->length = length;
    if (device->bus != NULL)
        sp_bus_slots_changed(device->bus);
}

void sp_interrupt_request(SpInterrupt *interrupt, bool requesting)
{
    if (interrupt->requesting == requesting)
        return;
    interrupt->requesting = requesting;
    if (interrupt->device->bus != NULL)
        arbitrate(interrupt->device->bus);
}

int32_t sp_bus_acknowledge(SpBus *bus, uint32_t priority)
{
    SpInterrupt *best = best_request(bus);
    int32_t vector = -1;

    if (best != NULL && best->level > priority) {
        vector = best->vector;
        best->requesting = false;
        if (bus->monitor != NULL)
            bus->monitor(&(SpCycle){.kind = SP_CYCLE_INTERRUPT,
                                    .part = best->device->part,
                                    .value = best->vector},
                         bus->monitor_data);
        if (best->granted != NULL)
            best->granted(best->device->data);
    }
    arbitrate(bus);
    return vector;
}

static void offer(SpBusDevice *device, uint32_t place, SpCycle *cycle)
{
    const uint32_t offset = place - device->base;

    if (offset >= device->length || !device->part->powered)
        return;
    cycle->part = device->part;
    cycle->offset = offset;
    if (cycle->kind == SP_CYCLE_READ)
        cycle->value |= device->ops->read(device->data, offset);
    else
        device->ops->write(device->data, offset, cycle->value, cycle->lanes);
}

static bool io_cycle(SpBus *bus, uint32_t address, SpCycle *cycle)
{
    const uint32_t place = (address - bus->io_page) & ~1U;

    if (place >= SP_IO_PAGE_SIZE)
        return false;
    cycle->address = SP_IO_PAGE_18 + place;
    if (bus->shared[place / 2]) {
        for (uint32_t i = 0; i < bus->devices->len; i++)
            offer(g_ptr_array_index(bus->devices, i), place, cycle);
    } else if (bus->decode[place / 2] != NULL) {
        offer(bus->decode[place / 2], place, cycle);
    }
    if (bus->monitor != NULL)
        bus->monitor(cycle, bus->monitor_data);
    return cycle->part != NULL;
}

bool sp_bus_read(SpBus *bus, uint32_t address, uint16_t *value)
{
    if (address < bus->memory_size) {
        *value = bus->memory[address / 2];
        return true;
    }

    SpCycle cycle = {.kind = SP_CYCLE_READ, .lanes = SP_LANE_WORD};
    const bool answered = io_cycle(bus, address, &cycle);

    *value = cycle.value;
    return answered;
}

bool sp_bus_write(SpBus *bus, uint32_t address, uint16_t value, uint16_t lanes)
{
    if (address < bus->memory_size) {
        bus->memory[address / 2] = (bus->memory[address / 2] & ~lanes) | (value & lanes);
        return true;
    }

    SpCycle cycle = {.kind = SP_CYCLE_WRITE, .value = value & lanes, .lanes = lanes};

    return io_cycle(bus, address, &cycle);
}

static bool has_dma_grant(const SpBusDevice *device)
{
    return device->bus != NULL && device->bus->grants[device->part->slot].dma;
}

bool sp_bus_dma_read(const SpBusDevice *device, uint32_t address, uint16_t *value)
{
    *value = 0;
    return has_dma_grant(device) && sp_bus_read(device->bus, address, value);
}

bool sp_bus_dma_write(const SpBusDevice *device, uint32_t address, uint16_t value, uint16_t lanes)
{
    return has_dma_grant(device) && sp_bus_write(device->bus, address, value, lanes);
}

void sp_bus_init(SpBus *bus)
{
    if (bus->monitor != NULL)
        bus->monitor(&(SpCycle){.kind = SP_CYCLE_INIT}, bus->monitor_data);
    for (uint32_t i = 0; i < bus->interrupts->len; i++)
        ((SpInterrupt *)g_ptr_array_index(bus->interrupts, i))->requesting = false;
    bus->request_level = 0;
    for (uint32_t i = 0; i < bus->devices->len; i++) {
        const SpBusDevice *device = g_ptr_array_index(bus->devices, i);

        if (device->part->powered && device->ops->init != NULL)
            device->ops->init(device->data);
    }
}

bool sp_bus_resolve(const SpPart *chassis, uint32_t typed, uint32_t *address, GError **error)
{
    const SpBus *bus = (const SpBus *)chassis;
    const uint32_t page = typed - typed % SP_IO_PAGE_SIZE;

    if (typed % 2 != 0)
        return sp_refuse(error, _("%o is an odd address; words are at even ones"), typed);
    if (page > IO_PAGE_22)
        return sp_refuse(error, _("%o is too high; addresses end at 17777776"), typed);
    if (page == SP_IO_PAGE_16 || page == SP_IO_PAGE_18 || page == IO_PAGE_22)
        *address = bus->io_page + typed % SP_IO_PAGE_SIZE;
    else
        *address = typed;
    return true;
}

static bool is_alive(const SpPart *chassis)
{
    return chassis->powered && !chassis->bench->rail_failed[SP_RAIL_5V];
}

bool sp_bus_examine(SpPart *chassis, uint32_t address, uint32_t *word)
{
    uint16_t value = 0;
    const bool answered = is_alive(chassis) && sp_bus_read((SpBus *)chassis, address, &value);

    *word = value;
    return answered;
}

bool sp_bus_deposit(SpPart *chassis, uint32_t address, uint32_t word)
{
    return is_alive(chassis) &&
           sp_bus_write((SpBus *)chassis, address, (uint16_t)word, SP_LANE_WORD);
}

void sp_bus_reset(SpPart *chassis)
{
    sp_bus_init((SpBus *)chassis);
}
