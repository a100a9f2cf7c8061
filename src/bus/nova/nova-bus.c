#include "bus/nova/nova-bus.h"

SpNovaBus *sp_nova_bus_of(const SpPart *part)
{
    SpPart *chassis = part->bench->chassis;

    return chassis->model == &sp_nova_model ? (SpNovaBus *)chassis : NULL;
}

static void call_host(SpNovaBus *bus)
{
    if (bus->attention != NULL)
        bus->attention(bus->attention_data);
}

static void tell_monitor(SpNovaBus *bus, SpNovaCycle cycle)
{
    if (bus->monitor != NULL)
        bus->monitor(&cycle, bus->monitor_data);
}

static SpNovaDevice *first_interrupter(const SpNovaBus *bus)
{
    for (uint32_t i = 0; i < bus->chain->len; i++) {
        SpNovaDevice *device = g_ptr_array_index(bus->chain, i);

        if ((device->flags & SP_NOVA_DONE) && !device->masked)
            return device;
    }
    return NULL;
}

/* The request line is common to all slots. Only the answer to INTA depends on the chain. */
static void update_request(SpNovaBus *bus)
{
    const bool before = bus->interrupt_request;

    bus->interrupt_request = first_interrupter(bus) != NULL;
    if (bus->interrupt_request && !before)
        call_host(bus);
}

static SpNovaDevice *first_channel_user(const SpNovaBus *bus)
{
    for (uint32_t i = 0; i < bus->chain->len; i++) {
        SpNovaDevice *device = g_ptr_array_index(bus->chain, i);

        if (device->wants_channel)
            return device;
    }
    return NULL;
}

static void set_hung(SpNovaBus *bus, bool hung)
{
    if (bus->channel_hung != hung) {
        bus->channel_hung = hung;
        call_host(bus);
    }
}

/* After each device's turn the processor has at least one cycle. */
static void grant_channel(void *data)
{
    SpNovaBus *bus = data;
    SpNovaDevice *device = bus->channel_open ? first_channel_user(bus) : NULL;
    const SpTime now = sp_part_now(&bus->part);

    set_hung(bus, device != NULL && !bus->channel_priority[device->part->slot]);
    if (device == NULL || bus->channel_hung)
        return;
    if (now >= bus->channel_free_at) {
        device->wants_channel = false;
        bus->channel_free_at = SP_NEVER;

        const SpTime taken = device->ops->use_channel(device->data) * SP_NOVA_CYCLE;

        bus->stolen += taken;
        bus->channel_free_at = now + taken + SP_NOVA_CYCLE;
    }
    if (bus->channel_free_at != SP_NEVER && first_channel_user(bus) != NULL)
        sp_timer_start_at(&bus->channel_timer, bus->channel_free_at);
}

/* The grant waits for an event of its own, so that it never falls inside an instruction. */
static void review_channel(SpNovaBus *bus)
{
    if (!bus->channel_open || first_channel_user(bus) == NULL)
        set_hung(bus, false);
    else if (bus->part.powered && !sp_timer_is_running(&bus->channel_timer))
        sp_timer_start(&bus->channel_timer, 0);
}

void sp_nova_request_channel(SpNovaDevice *device, bool wanted)
{
    if (device->wants_channel == wanted || !device->connected)
        return;
    device->wants_channel = wanted;
    if (wanted)
        grant_channel(device->bus);
    else
        review_channel(device->bus);
}

void sp_nova_open_channel(SpNovaBus *bus, bool open)
{
    bus->channel_open = open;
    bus->stolen = 0;
    review_channel(bus);
}

void sp_nova_bus_setup(SpNovaBus *bus)
{
    bus->devices = g_ptr_array_new();
    bus->chain = g_ptr_array_new();
    sp_part_init_timer(&bus->part, &bus->channel_timer, grant_channel, bus);
}

void sp_nova_bus_clear(SpPart *chassis)
{
    SpNovaBus *bus = (SpNovaBus *)chassis;

    g_ptr_array_unref(bus->devices);
    g_ptr_array_unref(bus->chain);
}

void sp_nova_bus_rewire(SpNovaBus *bus)
{
    memset(bus->decode, 0, sizeof bus->decode);
    g_ptr_array_set_size(bus->chain, 0);
    for (uint32_t slot = 1; slot <= SP_NOVA_SLOTS; slot++) {
        for (uint32_t i = 0; i < bus->devices->len; i++) {
            SpNovaDevice *device = g_ptr_array_index(bus->devices, i);

            if (device->connected && device->part->slot == slot) {
                g_ptr_array_add(bus->chain, device);
                device->twin = bus->decode[device->code];
                bus->decode[device->code] = device;
            }
        }
    }
    update_request(bus);
    review_channel(bus);
}

void sp_nova_add_device(SpNovaDevice *device, SpPart *part, const SpNovaOps *ops, void *data)
{
    *device = (SpNovaDevice){.bus = sp_nova_bus_of(part), .part = part, .ops = ops, .data = data};
    if (device->bus != NULL)
        g_ptr_array_add(device->bus->devices, device);
}

void sp_nova_remove_device(SpNovaDevice *device)
{
    if (device->bus != NULL) {
        g_ptr_array_remove(device->bus->devices, device);
        sp_nova_bus_rewire(device->bus);
    }
}

static void clear_device(SpNovaDevice *device)
{
    device->flags = 0;
    device->masked = false;
    device->wants_channel = false;
}

void sp_nova_connect_device(SpNovaDevice *device, bool connected)
{
    if (device->bus == NULL)
        return;
    device->connected = connected;
    if (!connected)
        clear_device(device);
    sp_nova_bus_rewire(device->bus);
}

void sp_nova_set_flags(SpNovaDevice *device, uint32_t flags)
{
    if (device->connected && device->flags != flags) {
        device->flags = (uint8_t)flags;
        update_request(device->bus);
    }
}

uint16_t sp_nova_io(SpNovaBus *bus, uint32_t code, SpNovaTransfer transfer, SpNovaPulse pulse,
                    uint16_t word)
{
    const bool input = transfer % 2 != 0;
    const SpPart *part = NULL;
    uint16_t answer = 0;

    for (SpNovaDevice *device = bus->decode[code], *next = NULL; device != NULL; device = next) {
        next = device->twin;
        part = device->part;
        if (device->ops->io != NULL)
            answer |= device->ops->io(device->data, transfer, pulse, word);
    }
    tell_monitor(bus, (SpNovaCycle){part, (uint8_t)code, transfer, pulse, input ? answer : word});
    return answer;
}

uint32_t sp_nova_flags(const SpNovaBus *bus, uint32_t code)
{
    uint32_t flags = 0;

    for (const SpNovaDevice *device = bus->decode[code]; device != NULL; device = device->twin)
        flags |= device->flags;
    return flags;
}

uint16_t sp_nova_acknowledge(SpNovaBus *bus)
{
    const SpNovaDevice *device = first_interrupter(bus);
    SpNovaCycle cycle = {.code = SP_NOVA_PROCESSOR_CODE, .transfer = SP_NOVA_DIB};

    if (device != NULL && bus->interrupt_priority[device->part->slot]) {
        cycle.part = device->part;
        cycle.word = device->acknowledge_code;
    }
    tell_monitor(bus, cycle);
    return cycle.word;
}

void sp_nova_mask_out(SpNovaBus *bus, uint16_t mask)
{
    tell_monitor(
        bus, (SpNovaCycle){.code = SP_NOVA_PROCESSOR_CODE, .transfer = SP_NOVA_DOB, .word = mask});
    for (uint32_t i = 0; i < bus->chain->len; i++) {
        SpNovaDevice *device = g_ptr_array_index(bus->chain, i);

        device->masked = (mask & device->mask_bit) != 0;
    }
    update_request(bus);
}

void sp_nova_reset_devices(SpNovaBus *bus)
{
    tell_monitor(bus, (SpNovaCycle){.code = SP_NOVA_PROCESSOR_CODE, .transfer = SP_NOVA_DIC});
    for (uint32_t i = 0; i < bus->devices->len; i++)
        clear_device(g_ptr_array_index(bus->devices, i));
    for (uint32_t i = 0; i < bus->devices->len; i++) {
        const SpNovaDevice *device = g_ptr_array_index(bus->devices, i);

        if (device->connected && device->ops->reset != NULL)
            device->ops->reset(device->data);
    }
    update_request(bus);
    review_channel(bus);
}
