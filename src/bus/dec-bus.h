/* What the UNIBUS and the Q-bus share: memory, an 8 KB I/O page at the top of the address space,
 * time-outs, INIT, vectored interrupts by level and position, and DMA. A backplane's model
 * begins with an SpBus and tells it where each slot lies on the grant chains. */
#pragma once

#include "core/bench.h"

#define SP_IO_PAGE_SIZE 020000
#define SP_IO_PAGE_16 0160000
#define SP_IO_PAGE_18 0760000

/* Byte lanes of a write. The value sits in its own lane. */
#define SP_LANE_LOW 0x00ff
#define SP_LANE_HIGH 0xff00
#define SP_LANE_WORD 0xffff

typedef struct SpBus SpBus;

typedef struct {
    /* `offset` is even, and counted from the device's first register. */
    uint16_t (*read)(void *data, uint32_t offset);
    void (*write)(void *data, uint32_t offset, uint16_t value, uint16_t lanes);
    void (*init)(void *data); /* Bus INIT. Power-up is the model's power_on hook instead. */
} SpBusOps;

/* One block of registers. It answers only while its part has power. */
typedef struct SpBusDevice {
    SpBus *bus;
    SpPart *part;
    const SpBusOps *ops;
    void *data;
    uint32_t base; /* Within the I/O page. */
    uint32_t length;
} SpBusDevice;

typedef struct SpInterrupt {
    SpBusDevice *device;
    uint8_t level; /* 4 to 7. Any other, as with no priority plug, never gets through. */
    uint16_t vector;
    bool requesting;
    SpCallback granted; /* Optional: called with the device's data when the vector is taken. */
} SpInterrupt;

typedef struct {
    uint32_t position; /* On the grant chains: lower is nearer the processor. */
    bool interrupts;   /* Whether interrupt grants reach the slot. */
    bool dma;
} SpGrants;

typedef enum {
    SP_CYCLE_READ,
    SP_CYCLE_WRITE,
    SP_CYCLE_INTERRUPT, /* The value is the vector. */
    SP_CYCLE_INIT,
} SpCycleKind;

typedef struct {
    SpCycleKind kind;
    const SpPart *part; /* Who answered. NULL for a time-out. */
    uint32_t address;   /* In its 18-bit spelling. */
    uint32_t offset;    /* From the first register of the device that answered. */
    uint16_t value;
    uint16_t lanes;
} SpCycle;

struct SpBus {
    SpPart part;
    uint32_t io_page; /* The address of the I/O page: 760000 or 17760000. */
    uint16_t *memory;
    uint32_t memory_size; /* In bytes, from address 0. */
    /* The highest level with a request that a grant can reach, or 0. */
    uint8_t request_level;
    SpGrants grants[SP_MAX_SLOTS + 1];
    /* For the host: called when request_level rises. */
    SpCallback requested;
    void *requested_data;
    /* For the bus monitor: called for each I/O page cycle, interrupt and INIT. */
    void (*monitor)(const SpCycle *cycle, void *data);
    void *monitor_data;

    GPtrArray *devices;
    GPtrArray *interrupts;
    SpBusDevice *decode[SP_IO_PAGE_SIZE / 2];
    bool shared[SP_IO_PAGE_SIZE / 2];
};

/* The bus of the bench that a part is on, or NULL if that is not a DEC system. */
SpBus *sp_bus_of(const SpPart *part);

/* For boards. Call the first two from the model's init hook, and the third from finalize. They
 * are harmless on a bench of another system. Interrupts of one part win in the order of adding. */
void sp_bus_add_device(SpBusDevice *device, SpPart *part, const SpBusOps *ops, void *data);
void sp_bus_add_interrupt(SpInterrupt *interrupt, SpBusDevice *device, SpCallback granted);
void sp_bus_remove_device(SpBusDevice *device);

/* Takes any spelling of an I/O page address. A length of 0 answers nowhere. */
void sp_bus_place_device(SpBusDevice *device, uint32_t address, uint32_t length);

/* A request stands until it is granted, withdrawn, or the board loses power. */
void sp_interrupt_request(SpInterrupt *interrupt, bool requesting);

/* One cycle at a physical address. False is a time-out. Boards that share an address all take a
 * write, and their answers to a read are ORed. */
bool sp_bus_read(SpBus *bus, uint32_t address, uint16_t *value);
bool sp_bus_write(SpBus *bus, uint32_t address, uint16_t value, uint16_t lanes);

/* The same from a board. They also fail when no DMA grant reaches its slot. */
bool sp_bus_dma_read(const SpBusDevice *device, uint32_t address, uint16_t *value);
bool sp_bus_dma_write(const SpBusDevice *device, uint32_t address, uint16_t value, uint16_t lanes);

void sp_bus_init(SpBus *bus);

/* Grants the best request above the processor's priority and returns its vector, or -1. */
int32_t sp_bus_acknowledge(SpBus *bus, uint32_t priority);

/* For backplanes: the first two from init and finalize, the third after filling in `grants`. */
void sp_bus_setup(SpBus *bus, uint32_t io_page, uint32_t memory_size);
void sp_bus_clear(SpPart *chassis);
void sp_bus_slots_changed(SpBus *bus);

/* Ready-made SpChassisOps. */
bool sp_bus_resolve(const SpPart *chassis, uint32_t typed, uint32_t *address, GError **error);
bool sp_bus_examine(SpPart *chassis, uint32_t address, uint32_t *word);
bool sp_bus_deposit(SpPart *chassis, uint32_t address, uint32_t word);
void sp_bus_reset(SpPart *chassis);
