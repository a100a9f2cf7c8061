/* Gould's multipurpose bus, which joins the IOP to its controllers, at the level of the transfer
 * sequences of the 8512-2 Technical Manual, 4.2 and 4.3. The chassis also holds main memory. */
#pragma once

#include "core/bench.h"

#define SP_MP_MEMORY_SIZE 0x100000U
#define SP_MP_ADDRESSES 16
/* The IOP's own console port, which is polled after every address that jumpers can give. */
#define SP_MP_CONSOLE SP_MP_ADDRESSES

/* The state byte of a serial poll. Its low four bits are the device. */
#define SP_MP_STATE_STATUS 0x80
#define SP_MP_STATE_REQUEST 0x40
#define SP_MP_STATE_BYTES 0x20
#define SP_MP_DEVICE_MASK 0x0f

typedef enum {
    SP_MP_BUSY = 0x80,
    SP_MP_STATUS_MODIFIER = 0x40,
    SP_MP_CONTROLLER_END = 0x20,
    SP_MP_ATTENTION = 0x10,
    SP_MP_CHANNEL_END = 0x08,
    SP_MP_DEVICE_END = 0x04,
    SP_MP_UNIT_CHECK = 0x02,
    SP_MP_UNIT_EXCEPTION = 0x01,
    SP_MP_DONE = SP_MP_CHANNEL_END | SP_MP_DEVICE_END,
    SP_MP_CHECKED = SP_MP_DONE | SP_MP_UNIT_CHECK,
} SpMpStatus;

/* None of these may ask for service before it returns. */
typedef struct {
    void (*command)(void *data, uint8_t device, uint8_t command);
    void (*clear_device)(void *data, uint8_t device);
    void (*clear)(void *data); /* Selected controller clear, or interface clear. */
    /* Gives the state byte. The hooks after it act on the device that it names. */
    uint8_t (*poll)(void *data);
    uint8_t (*status)(void *data);
    int32_t (*talk)(void *data);              /* The next byte for memory, or -1. */
    bool (*listen)(void *data, uint8_t byte); /* Returns whether it has room for another. */
    void (*end_of_message)(void *data);
} SpMpOps;

typedef struct SpMpBus SpMpBus;

typedef struct {
    SpMpBus *bus;
    SpPart *part;
    const SpMpOps *ops;
    void *data;
    uint8_t address;
    bool on_line;
    bool requesting;
} SpMpController;

typedef enum {
    SP_MP_COMMAND,
    SP_MP_STATUS,
    SP_MP_DATA_IN,
    SP_MP_DATA_OUT,
    SP_MP_END_OF_MESSAGE,
    SP_MP_CLEAR_DEVICE,
    SP_MP_CLEAR_CONTROLLER,
    SP_MP_CLEAR_INTERFACE,
    SP_MP_INTERRUPT, /* From the IOP to the CPU. The value is the channel and device status. */
} SpMpCycleKind;

typedef struct {
    SpMpCycleKind kind;
    const SpPart *part; /* Who answered, or NULL. */
    uint8_t subchannel;
    uint16_t value;
} SpMpCycle;

struct SpMpBus {
    SpPart part;
    uint8_t *memory;
    GPtrArray *controllers;
    /* For the IOP: a controller wants service, and the control panel's RESET was pressed. */
    SpCallback requested;
    SpCallback reset;
    void *iop;
    void (*monitor)(const SpMpCycle *cycle, void *data);
    void *monitor_data;
};

/* The bus of the bench that a part is on, or NULL if that is not a Gould system. */
SpMpBus *sp_mp_bus_of(const SpPart *part);

/* Memory is big-endian. The address must be that of a whole word inside it. */
uint32_t sp_mp_read_word(const SpMpBus *bus, uint32_t address);
void sp_mp_write_word(SpMpBus *bus, uint32_t address, uint32_t word);

/* For controllers, from init and finalize. They are harmless on a bench of another system. */
void sp_mp_add_controller(SpMpController *controller, SpPart *part, const SpMpOps *ops, void *data);
void sp_mp_remove_controller(SpMpController *controller);
void sp_mp_request(SpMpController *controller, bool requesting);

/* For the IOP. Controllers that share an address all listen, and what they say is ORed. */
bool sp_mp_command(SpMpBus *bus, uint8_t subchannel, uint8_t command); /* False: no handshake. */
void sp_mp_clear_device(SpMpBus *bus, uint8_t subchannel);
void sp_mp_clear_controller(SpMpBus *bus, uint8_t subchannel);
void sp_mp_clear_interface(SpMpBus *bus);

/* Whether two subchannels belong to one controller. */
bool sp_mp_same_controller(uint8_t a, uint8_t b);

/* The IOP's console port takes these two subchannels for itself. */
#define SP_MP_CONSOLE_READ 0xfc
#define SP_MP_CONSOLE_WRITE 0xfd

/* The controllers that won a poll, for the length of one transfer. */
typedef struct {
    SpMpBus *bus;
    SpMpController *talkers[SP_MAX_SLOTS];
    uint32_t count;
    uint8_t subchannel;
    bool has_status;
} SpMpTransfer;

/* Finds the lowest address that wants service. False if none does. */
bool sp_mp_poll(SpMpBus *bus, SpMpTransfer *transfer);
uint8_t sp_mp_take_status(const SpMpTransfer *transfer);
int32_t sp_mp_take_byte(const SpMpTransfer *transfer);
bool sp_mp_give_byte(const SpMpTransfer *transfer, uint8_t byte);
void sp_mp_end_message(const SpMpTransfer *transfer);

/* Shows a cycle to the bus monitor, if there is one. */
void sp_mp_trace(const SpMpBus *bus, SpMpCycleKind kind, const SpPart *part, uint8_t subchannel,
                 uint16_t value);
