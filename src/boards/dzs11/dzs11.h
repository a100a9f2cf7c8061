/* The DZS11-EA (M7190): a DZ11-A to the UNIBUS, and a statistical multiplexer to the line.
 *
 *     model.c        controls, jumpers and the wiring of J1
 *     registers.c    the UNIBUS interface: registers, silos, scanner and interrupts
 *     micro.c        the microcontroller's hardware: ROM, RAM, 8253, 8237 and 8273
 *     firmware.c     start-up and the GO/NO GO test
 *     offline.c      the off-line microdiagnostic
 *     maintenance.c  the UNIBUS microdiagnostic
 *     network.c      the operational code
 *
 * The ROMs are lost, so the firmware is C that follows the Option Description. Section numbers
 * in these files are that manual's. */
#pragma once

#include "boards/stat-mux/composite.h"
#include "boards/stat-mux/lapb.h"
#include "bus/dec-bus.h"

#define DZ_LINES 8
#define DZ_SILO 64
#define DZ_ROMS 5
#define DZ_ROM_SIZE 0x800
#define DZ_ROM_STATES 36 /* The 8085's clock states to add one byte to a checksum. */
#define DZ_RAM_BASE 0x4000
#define DZ_RAM_BLOCK 0x400
#define DZ_RAM_BLOCKS 8
#define DZ_RAM_SIZE (DZ_RAM_BLOCK * DZ_RAM_BLOCKS)
#define DZ_RAM_HIGH 0x5000

/* Where the firmware keeps its frames and its lines' characters. */
#define DZ_TX_BUFFER 0x4100
#define DZ_RX_BUFFER 0x4300
#define DZ_BUFFER_SIZE 0x100
#define DZ_LINE_BUFFERS 0x4800

/* The time that the 8085 takes for some clock states, at 3.072 MHz. */
#define DZ_STATES(count) (SP_SECOND * (count) / 3072000)
#define DZ_TICK (4 * SP_MS)

typedef enum {
    DZ_S1,
    DZ_E101,
    DZ_E68,
    DZ_E59,
    DZ_E67,
    DZ_W1,
    DZ_W2,
    DZ_W3,
    DZ_W4,
    DZ_W5,
    DZ_W6,
    DZ_W7,
    DZ_W8,
    DZ_R30,
    DZ_R32,
    DZ_R34,
    DZ_R36,
} DzControl;

typedef enum {
    DZ_FAULT_ROM,
    DZ_FAULT_RAM,
    DZ_FAULT_CLOCK_SLOW,
    DZ_FAULT_CLOCK_FAST,
    DZ_FAULT_8237,
    DZ_FAULT_8273,
    DZ_FAULT_CRC_CHECKER,
    DZ_FAULT_TX_REQUEST,
    DZ_FAULT_DMA_DATA,
    DZ_FAULT_BAUD_CLOCK,
    DZ_FAULT_RX_INTERRUPT,
    DZ_FAULT_DMA_COUNT,
    DZ_FAULT_DMA_HIGH,
    DZ_FAULT_DMA_LOW,
    DZ_FAULT_OSCILLATOR,
    DZ_FAULT_DRIVER,
    DZ_FAULT_RECEIVER,
    DZ_FAULT_J1_CONTACT,
    DZ_FAULT_SILO_BIT,
    DZ_FAULT_SCANNER,
    DZ_FAULT_INTERRUPT,
    DZ_FAULT_ADDRESS,
} DzFault;

/* Tables 3-3 and 3-4. */
typedef enum {
    DZ_CSR = 0,
    DZ_RBUF = 2,
    DZ_LPR = 2,
    DZ_TCR = 4,
    DZ_MSR = 6,
    DZ_TDR = 6,
} DzOffset;

#define DZ_CSR_MAINT 0000010
#define DZ_CSR_CLR 0000020
#define DZ_CSR_MSE 0000040
#define DZ_CSR_RIE 0000100
#define DZ_CSR_RDONE 0000200
#define DZ_CSR_SAE 0010000
#define DZ_CSR_SA 0020000
#define DZ_CSR_TIE 0040000
#define DZ_CSR_TRDY 0100000
#define DZ_RBUF_OVERRUN 0040000
#define DZ_RBUF_VALID 0100000

/* LEDs 8 and 7 in a test (Table C-1). */
#define DZ_LEDS_GO_NO_GO 0x40
#define DZ_LEDS_OFF_LINE 0x80
#define DZ_LEDS_UNIBUS 0xc0
#define DZ_LEDS_MODE 0xc0

typedef struct Dzs11 Dzs11;
typedef void (*DzStep)(Dzs11 *dz);

/* One entry of the line control and status silo: a write from the UNIBUS (4.8.1). */
typedef struct {
    uint16_t value;
    uint16_t lanes;
    uint8_t offset;
    uint8_t line; /* TLINE at the time. */
} DzWrite;

typedef struct {
    SpBusDevice device;
    SpInterrupt rx_interrupt;
    SpInterrupt tx_interrupt;
    bool rx_condition;
    bool tx_condition;
    uint16_t csr; /* All but RDONE and TLINE. */
    uint16_t tcr;
    uint16_t msr;
    uint16_t rbuf;       /* The last word that left the silo. */
    uint16_t written[4]; /* For the inspector, since LPR and TDR have no hardware of their own. */
    uint16_t silo[DZ_SILO];
    uint32_t silo_first;
    uint32_t silo_count;
    uint32_t alarm_count;
    DzWrite lcs[DZ_SILO];
    uint32_t lcs_first;
    uint32_t lcs_count;
    uint8_t ter; /* The microcontroller's own transmit enables. */
    uint8_t tline;
    uint8_t scan_from;
    uint8_t scan_target;
    SpTime scan_step; /* The period of clock B. */
    SpTimer scan_timer;
    SpTimer clear_timer;
} DzInterface;

typedef struct {
    uint8_t rom[DZ_ROMS * DZ_ROM_SIZE];
    uint8_t ram[DZ_RAM_SIZE];
    SpComposite port;
    SpInput h883_flag;
    SpOutput ground;
    uint32_t rate;
    bool external;
    uint16_t rx_address;
    uint32_t rx_limit;
    bool underrun;
    bool pending; /* A frame waits in the 8273 for a transmit clock. */
    uint16_t tx_address;
    uint32_t tx_length;
} DzMicro;

/* What the firmware that is running does on each event. Any may be NULL. */
typedef struct {
    const char *name;
    DzStep switch_moved;
    void (*written)(Dzs11 *dz, DzWrite write);
    DzStep silo_read;
    void (*sent)(Dzs11 *dz, bool underrun);
    void (*received)(Dzs11 *dz, SpHdlcResult result, uint32_t length);
} DzProgram;

typedef struct {
    uint32_t test;
    uint32_t round;
    uint32_t error;
    uint32_t passes;
    uint8_t sequence;
    uint32_t length;
    bool transmitted;
    bool answered;
    uint32_t result;
} DzOffline;

/* One line of the DZ11-A that maintenance mode imitates. */
typedef struct {
    Dzs11 *dz;
    SpTimer timer;
    bool holding;
    uint8_t held;
    uint8_t shifting;
    bool stop_bit_due;
    bool waiting; /* A received character waits for room in the silo. */
    uint16_t received;
} DzLoop;

#define DZ_UNMAPPED UINT8_MAX
#define DZ_MAX_REMOTES 2
#define DZ_INPUT_SIZE 2048

typedef struct {
    SpRing output;
    uint8_t remote;
    uint8_t port;
    bool parameters_due;
    bool disabled;
    bool xoff_given;
    bool trickle_due;
} DzLine;

typedef struct {
    SpLapb link;
    SpTimer reset_timer;
    SpTimer trickle_timer;
    SpTimer silo_timer;
    DzLine lines[DZ_LINES];
    uint32_t remotes; /* How many have asked to be initialised. */
    bool route_disabled;
    uint8_t breaks;
    uint8_t breaks_due; /* One bit for each remote. */
    uint32_t next_line;
    uint32_t delivering_remote;
    uint16_t input[DZ_INPUT_SIZE];
    uint32_t input_first;
    uint32_t input_count;
    uint32_t urgent_count; /* The XONs and XOFFs at the front. */
    uint32_t lost;
    bool transmitting;
    bool beat;
} DzNetwork;

struct Dzs11 {
    SpPart part;
    DzInterface bus;
    DzMicro micro;

    const DzProgram *program; /* NULL while the processor is reset or has no clock. */
    SpTimer step_timer;
    DzStep step;
    SpTimer lcs_timer;
    uint32_t block; /* The GO/NO GO test's place. */
    uint16_t parameters[DZ_LINES];
    DzOffline offline;
    DzLoop loops[DZ_LINES];
    DzNetwork network;
};

static inline bool dz_has_fault(const Dzs11 *dz, DzFault fault)
{
    return dz->part.faults[fault] != 0;
}

static inline bool dz_is_in_test(const Dzs11 *dz)
{
    return dz->part.controls[DZ_S1] != 0;
}

/* registers.c */
void dz_interface_init(Dzs11 *dz);
void dz_interface_reset(Dzs11 *dz); /* As by BUS INIT. */
void dz_interface_update(Dzs11 *dz);
uint32_t dz_peek(const SpPart *part, uint32_t reg);
void dz_set_enables(Dzs11 *dz, uint8_t ter);
bool dz_take_write(Dzs11 *dz, DzWrite *write);
bool dz_load_silo(Dzs11 *dz, uint32_t line, uint16_t word); /* False if it is full. */

/* micro.c */
void dz_micro_init(Dzs11 *dz);
void dz_micro_reset(Dzs11 *dz);
void dz_micro_damage_changed(Dzs11 *dz);
bool dz_has_clock(const Dzs11 *dz);
uint8_t dz_read(const Dzs11 *dz, uint16_t address);
void dz_write(Dzs11 *dz, uint16_t address, uint8_t byte);
SpTime dz_tick(const Dzs11 *dz); /* The period that clock C really has. */
uint8_t dz_8237_status(const Dzs11 *dz);
uint8_t dz_8273_status(const Dzs11 *dz);
void dz_set_rate(Dzs11 *dz, uint32_t rate, bool external);
void dz_receive_into(Dzs11 *dz, uint16_t address, uint32_t limit);
void dz_transmit(Dzs11 *dz, uint16_t address, uint32_t length);

/* The switch register, decoded (Table 4-18). The test is 0 when they all run in turn. */
uint32_t dz_switched_rate(const Dzs11 *dz);
bool dz_switched_external(const Dzs11 *dz);
uint32_t dz_switched_test(const Dzs11 *dz);

/* firmware.c */
void dz_firmware_init(Dzs11 *dz);
void dz_stop(Dzs11 *dz);
void dz_boot(Dzs11 *dz);
void dz_enter(Dzs11 *dz, const DzProgram *program);
void dz_after(Dzs11 *dz, SpTime delay, DzStep step);
void dz_halt(Dzs11 *dz);
void dz_service_writes(Dzs11 *dz);
void dz_obey_test_switch(Dzs11 *dz);
bool dz_rom_is_good(const Dzs11 *dz, uint32_t rom);
bool dz_is_halted(const Dzs11 *dz);
bool dz_is_starting(const Dzs11 *dz); /* The LEDs still show what came before. */

/* offline.c */
void dz_offline_start(Dzs11 *dz);

/* maintenance.c */
void dz_maintenance_init(Dzs11 *dz);
void dz_maintenance_stop(Dzs11 *dz);
void dz_maintenance_start(Dzs11 *dz);
void dz_loop_character(Dzs11 *dz, uint32_t line, uint8_t character);
void dz_loop_unload(Dzs11 *dz);
uint8_t dz_loop_enables(const Dzs11 *dz);

/* network.c */
void dz_network_init(Dzs11 *dz);
void dz_network_stop(Dzs11 *dz);
void dz_network_start(Dzs11 *dz);
void dz_network_update_enables(Dzs11 *dz);
bool dz_is_networking(const Dzs11 *dz);

/* caption.c */
char *dz_caption(const SpPart *part);
