/* The Nova's core memory and I/O bus: programmed transfers, interrupts with their mask, and the
 * data channel. Bit 0 of a word is its most significant. */
#pragma once

#include "core/bench.h"

#define SP_NOVA_SLOTS 17
#define SP_NOVA_PROCESSOR_CODE 077
#define SP_NOVA_WORDS 0100000
#define SP_NOVA_ADDRESS_MASK 077777
#define SP_NOVA_CODES 0100
#define SP_NOVA_CYCLE ((SpTime)1200) /* One memory cycle. */
#define SP_NOVA_BIT(number) (0100000U >> (number))

/* Bits 5 to 7 of an I/O instruction. */
typedef enum {
    SP_NOVA_NIO,
    SP_NOVA_DIA,
    SP_NOVA_DOA,
    SP_NOVA_DIB,
    SP_NOVA_DOB,
    SP_NOVA_DIC,
    SP_NOVA_DOC,
    SP_NOVA_SKIP,
} SpNovaTransfer;

/* Bits 8 and 9. */
typedef enum {
    SP_NOVA_NO_PULSE,
    SP_NOVA_START,
    SP_NOVA_CLEAR,
    SP_NOVA_PULSE,
} SpNovaPulse;

typedef enum {
    SP_NOVA_BUSY = 1 << 0,
    SP_NOVA_DONE = 1 << 1,
} SpNovaFlag;

typedef struct SpNovaBus SpNovaBus;
typedef struct SpNovaDevice SpNovaDevice;

/* Every hook is optional. */
typedef struct {
    /* One instruction: the transfer, and then the pulse. Returns what an input reads. */
    uint16_t (*io)(void *data, SpNovaTransfer transfer, SpNovaPulse pulse, uint16_t word);
    void (*reset)(void *data); /* IORST. The flags are clear by now. */
    /* The data channel is granted. Returns how many cycles the device took. */
    uint32_t (*use_channel)(void *data);
} SpNovaOps;

/* One device code. */
struct SpNovaDevice {
    SpNovaBus *bus;
    SpPart *part;
    const SpNovaOps *ops;
    void *data;
    bool connected;
    uint8_t code;
    uint8_t acknowledge_code; /* What it answers to INTA. */
    uint16_t mask_bit;
    uint8_t flags;
    bool masked;
    bool wants_channel;
    SpNovaDevice *twin; /* The next device with the same code. */
};

/* For the bus monitor. INTA, MSKO and IORST appear as DIB, DOB and DIC of device 77. */
typedef struct {
    const SpPart *part; /* Who answered, or NULL. */
    uint8_t code;
    SpNovaTransfer transfer;
    SpNovaPulse pulse;
    uint16_t word;
} SpNovaCycle;

struct SpNovaBus {
    SpPart part;
    uint16_t memory[SP_NOVA_WORDS]; /* Zero above `memory_size`. */
    uint32_t memory_size;
    bool interrupt_priority[SP_NOVA_SLOTS + 1]; /* Whether each chain reaches a slot. */
    bool channel_priority[SP_NOVA_SLOTS + 1];
    bool interrupt_request;

    /* The channel runs between instructions, so only while a program does. */
    bool channel_open;
    bool channel_hung; /* A request that no grant reaches is holding the processor. */
    SpTime channel_free_at;
    SpTime stolen; /* From the processor, which clears it. */
    SpTimer channel_timer;

    /* For the host: called when an interrupt is requested, and when the channel hangs or is let
     * go. */
    SpCallback attention;
    void *attention_data;
    SpCallback was_reset; /* For the processor: IORST. */
    void *was_reset_data;
    void (*monitor)(const SpNovaCycle *cycle, void *data);
    void *monitor_data;

    GPtrArray *devices;
    GPtrArray *chain; /* The connected devices, nearest the processor first. */
    SpNovaDevice *decode[SP_NOVA_CODES];
};

extern const SpModel sp_nova_model;

/* The bus of the bench that a part is on, or NULL if that is not a Nova. */
SpNovaBus *sp_nova_bus_of(const SpPart *part);

/* For boards: from init and finalize. They are harmless on a bench of another system. */
void sp_nova_add_device(SpNovaDevice *device, SpPart *part, const SpNovaOps *ops, void *data);
void sp_nova_remove_device(SpNovaDevice *device);

/* Puts a device on the bus at its `code`, or takes it off and clears its flags. Call it when
 * power comes or goes, and after changing the code. */
void sp_nova_connect_device(SpNovaDevice *device, bool connected);

/* Takes SpNovaFlag bits. DONE requests an interrupt unless the device is masked. */
void sp_nova_set_flags(SpNovaDevice *device, uint32_t flags);

/* A request stands until it is granted or withdrawn. The grant may come before this returns, so
 * ask only from a timer or from `use_channel`. */
void sp_nova_request_channel(SpNovaDevice *device, bool wanted);

static inline uint16_t sp_nova_read(const SpNovaBus *bus, uint32_t address)
{
    return bus->memory[address & SP_NOVA_ADDRESS_MASK];
}

static inline void sp_nova_write(SpNovaBus *bus, uint32_t address, uint16_t word)
{
    address &= SP_NOVA_ADDRESS_MASK;
    if (address < bus->memory_size)
        bus->memory[address] = word;
}

/* For hosts. Devices that share a code all obey, and their answers are ORed. */
uint16_t sp_nova_io(SpNovaBus *bus, uint32_t code, SpNovaTransfer transfer, SpNovaPulse pulse,
                    uint16_t word);
uint32_t sp_nova_flags(const SpNovaBus *bus, uint32_t code);
uint16_t sp_nova_acknowledge(SpNovaBus *bus);
void sp_nova_mask_out(SpNovaBus *bus, uint16_t mask);
void sp_nova_reset_devices(SpNovaBus *bus);
void sp_nova_open_channel(SpNovaBus *bus, bool open);

/* For the chassis: from init and finalize, and after filling in the priorities. */
void sp_nova_bus_setup(SpNovaBus *bus);
void sp_nova_bus_clear(SpPart *chassis);
void sp_nova_bus_rewire(SpNovaBus *bus);

/* Whether the backplane brings -15 V to pin B93 of a board's slot. */
bool sp_nova_has_b93(const SpPart *board);
