/* The off-line microdiagnostic (C.7.3). A test that fails shows its code and runs again, but a
 * bad ROM halts the processor. S1 is read at the end of a pass, and between repeats of a test. */
#include "boards/dzs11/dzs11.h"

typedef enum { ROM = 1, RAM, CLOCK, LOGIC, INTERNAL, DMA, EXTERNAL } Test;

/* LEDs 3 to 1, from Table C-4. */
typedef enum {
    NO_ERROR = 0,
    HIGH_RAM = 1,
    LOW_RAM = 2,
    CLOCK_SLOW = 1,
    CLOCK_FAST = 2,
    BAD_8237 = 1,
    BAD_8273 = 2,
    RX_ERROR = 1,
    TX_ERROR = 2,
    MISMATCH = 3,
    TX_TIMEOUT = 5,
    RX_TIMEOUT = 6,
    DMA_ERROR = 1,
    HIGH_DATA = 2,
    LOW_DATA = 3,
} Error;

/* The 8085's clock states for one turn of each loop. */
#define RAM_STATES 130 /* For each of two patterns. */
#define LOGIC_STATES 15000
#define COMPARE_STATES 40

#define CLOCK_DELAY SP_SECOND
#define CLOCK_TOLERANCE 2
#define LOGIC_ROUNDS 10
#define DMA_RATE 19200
#define DMA_BLOCK (DZ_RAM_SIZE / 2)
#define DMA_REPEATS 10
#define EXTERNAL_FRAMES 10
#define EXTERNAL_LENGTH (2 + SP_MUX_MAX_INFO)

static void run_test(Dzs11 *dz);
static void run_round(Dzs11 *dz);

static void show(Dzs11 *dz)
{
    sp_part_set_leds(&dz->part, DZ_LEDS_OFF_LINE | dz->offline.test << 3 | dz->offline.error);
}

static void end_test(Dzs11 *dz, Error error)
{
    DzOffline *state = &dz->offline;
    const uint32_t chosen = dz_switched_test(dz);
    const bool pass_ended = error == NO_ERROR && (state->test == EXTERNAL || state->test == chosen);

    state->passes += pass_ended;
    state->error = error;
    if ((pass_ended || error != NO_ERROR) && !dz_is_in_test(dz)) {
        dz_boot(dz);
        return;
    }
    if (error == NO_ERROR)
        state->test = chosen != 0 ? chosen : state->test % EXTERNAL + 1;
    run_test(dz);
}

static void check_roms(Dzs11 *dz)
{
    if (!dz_rom_is_good(dz, dz->offline.round++)) {
        dz->offline.error = dz->offline.round;
        show(dz);
        dz_halt(dz);
    } else if (dz->offline.round < DZ_ROMS) {
        run_round(dz);
    } else {
        end_test(dz, NO_ERROR);
    }
}

static uint8_t ram_pattern(uint32_t address, uint8_t complement)
{
    return (uint8_t)(address ^ address >> 8 ^ complement);
}

static void check_ram(Dzs11 *dz)
{
    static const uint8_t complements[] = {0x00, 0xff};

    for (size_t i = 0; i < G_N_ELEMENTS(complements); i++) {
        for (uint32_t address = DZ_RAM_BASE; address < DZ_RAM_BASE + DZ_RAM_SIZE; address++)
            dz_write(dz, address, ram_pattern(address, complements[i]));
        for (uint32_t address = DZ_RAM_BASE; address < DZ_RAM_BASE + DZ_RAM_SIZE; address++) {
            if (dz_read(dz, address) != ram_pattern(address, complements[i])) {
                end_test(dz, address >= DZ_RAM_HIGH ? HIGH_RAM : LOW_RAM);
                return;
            }
        }
    }
    end_test(dz, NO_ERROR);
}

static void check_clock(Dzs11 *dz)
{
    const SpTime excess = CLOCK_DELAY / dz_tick(dz) - CLOCK_DELAY / DZ_TICK;

    if (excess < -CLOCK_TOLERANCE)
        end_test(dz, CLOCK_SLOW);
    else
        end_test(dz, excess > CLOCK_TOLERANCE ? CLOCK_FAST : NO_ERROR);
}

static void check_logic(Dzs11 *dz)
{
    if (dz_8273_status(dz) != 0)
        end_test(dz, BAD_8273);
    else if (dz_8237_status(dz) != 0)
        end_test(dz, BAD_8237);
    else if (++dz->offline.round < LOGIC_ROUNDS)
        run_round(dz);
    else
        end_test(dz, NO_ERROR);
}

/* The four transfers of C.7.3.6: which half is filled first, with what, and where the data goes. */
static const struct {
    uint16_t filled;
    uint8_t filler;
    uint16_t from;
    uint16_t to;
    uint8_t expected;
} dma_rounds[] = {
    {DZ_RAM_HIGH, 0xaa, DZ_RAM_HIGH, DZ_RAM_BASE, 0xaa},
    {DZ_RAM_HIGH, 0x55, DZ_RAM_BASE, DZ_RAM_HIGH, 0xaa},
    {DZ_RAM_BASE, 0x55, DZ_RAM_BASE, DZ_RAM_HIGH, 0x55},
    {DZ_RAM_BASE, 0xaa, DZ_RAM_HIGH, DZ_RAM_BASE, 0x55},
};

static void check_dma(Dzs11 *dz)
{
    DzOffline *state = &dz->offline;
    const size_t round = state->round++ % G_N_ELEMENTS(dma_rounds);

    if (state->result != NO_ERROR) {
        end_test(dz, DMA_ERROR);
        return;
    }
    for (uint32_t i = 0; i < DMA_BLOCK; i++) {
        if (dz_read(dz, (uint16_t)(dma_rounds[round].to + i)) != dma_rounds[round].expected) {
            end_test(dz, dma_rounds[round].to == DZ_RAM_HIGH ? HIGH_DATA : LOW_DATA);
            return;
        }
    }
    if (state->round < DMA_REPEATS * G_N_ELEMENTS(dma_rounds))
        run_round(dz);
    else
        end_test(dz, NO_ERROR);
}

static void check_message(Dzs11 *dz)
{
    DzOffline *state = &dz->offline;

    for (uint32_t i = 0; i < state->length && state->result == NO_ERROR; i++) {
        if (dz_read(dz, (uint16_t)(DZ_RX_BUFFER + i)) != dz_read(dz, (uint16_t)(DZ_TX_BUFFER + i)))
            state->result = MISMATCH;
    }
    if (state->result != NO_ERROR && state->test == EXTERNAL && dz_is_in_test(dz)) {
        /* Test 7 shows an error and carries on, until enough frames have come back (C.4.2). */
        state->error = state->result;
        show(dz);
        run_round(dz);
    } else if (state->result == NO_ERROR &&
               ++state->round < (state->test == EXTERNAL ? EXTERNAL_FRAMES : SP_COMPOSITE_RATES)) {
        run_round(dz);
    } else {
        end_test(dz, (Error)state->result);
    }
}

static void end_transfer(Dzs11 *dz, Error result)
{
    dz->offline.result = result;
    dz_micro_reset(dz);
    dz_after(dz, DZ_STATES(COMPARE_STATES * dz->offline.length),
             dz->offline.test == DMA ? check_dma : check_message);
}

static void time_out(Dzs11 *dz)
{
    end_transfer(dz, dz->offline.transmitted ? RX_TIMEOUT : TX_TIMEOUT);
}

static void sent(Dzs11 *dz, bool underrun)
{
    dz->offline.transmitted = true;
    if (underrun)
        end_transfer(dz, TX_ERROR);
    else if (dz->offline.answered)
        end_transfer(dz, (Error)dz->offline.result);
}

static void received(Dzs11 *dz, SpHdlcResult result, uint32_t length)
{
    DzOffline *state = &dz->offline;

    /* A working remote multiplexer also sends frames of its own, which are all shorter. */
    if (state->test == EXTERNAL && result == SP_HDLC_GOOD && length != state->length)
        return;
    state->answered = true;
    state->result = result == SP_HDLC_GOOD && length == state->length ? NO_ERROR : RX_ERROR;
    dz_receive_into(dz, 0, 0);
    if (state->transmitted)
        end_transfer(dz, (Error)state->result);
}

static void start_transfer(Dzs11 *dz, uint16_t from, uint16_t to, uint32_t length, uint32_t rate)
{
    DzOffline *state = &dz->offline;
    const bool external = state->test == EXTERNAL;

    state->length = length;
    state->transmitted = state->answered = false;
    dz_set_rate(dz, rate, external && dz_switched_external(dz));
    sp_composite_set_loopback(&dz->micro.port, !external);
    dz_receive_into(dz, to, MAX(length, DZ_BUFFER_SIZE));
    dz_after(dz, SP_SECOND / 2 + SP_SECOND * 4 * 8 * length / rate, time_out);
    dz_transmit(dz, from, length);
}

static void send_message(Dzs11 *dz, uint32_t length, uint32_t rate)
{
    const uint8_t sequence = dz->offline.sequence++;

    dz_write(dz, DZ_TX_BUFFER, 0);
    dz_write(dz, DZ_TX_BUFFER + 1, SP_MUX_LPBK);
    for (uint32_t i = 2; i < length; i++)
        dz_write(dz, (uint16_t)(DZ_TX_BUFFER + i), (uint8_t)(sequence + i * 37));
    start_transfer(dz, DZ_TX_BUFFER, DZ_RX_BUFFER, length, rate);
}

static void send_half_of_ram(Dzs11 *dz)
{
    const size_t round = dz->offline.round % G_N_ELEMENTS(dma_rounds);

    for (uint32_t i = 0; i < DMA_BLOCK; i++)
        dz_write(dz, (uint16_t)(dma_rounds[round].filled + i), dma_rounds[round].filler);
    start_transfer(dz, dma_rounds[round].from, dma_rounds[round].to, DMA_BLOCK, DMA_RATE);
}

static void run_round(Dzs11 *dz)
{
    switch ((Test)dz->offline.test) {
    case ROM:
        dz_after(dz, DZ_STATES(DZ_ROM_STATES * DZ_ROM_SIZE), check_roms);
        break;
    case RAM:
        dz_after(dz, DZ_STATES(2 * RAM_STATES * DZ_RAM_SIZE), check_ram);
        break;
    case CLOCK:
        dz_after(dz, CLOCK_DELAY, check_clock);
        break;
    case LOGIC:
        dz_after(dz, DZ_STATES(LOGIC_STATES), check_logic);
        break;
    case INTERNAL:
        send_message(dz, DZ_BUFFER_SIZE,
                     sp_composite_rates[SP_COMPOSITE_RATES - 1 - dz->offline.round]);
        break;
    case DMA:
        send_half_of_ram(dz);
        break;
    case EXTERNAL:
        send_message(dz, EXTERNAL_LENGTH, dz_switched_rate(dz));
        break;
    }
}

static void run_test(Dzs11 *dz)
{
    dz->offline.round = 0;
    show(dz);
    run_round(dz);
}

void dz_offline_start(Dzs11 *dz)
{
    static const DzProgram program = {.name = V_("off-line"), .sent = sent, .received = received};

    dz_enter(dz, &program);
    dz_set_enables(dz, 0);
    dz->offline = (DzOffline){.test = MAX(dz_switched_test(dz), (uint32_t)ROM)};
    run_test(dz);
}
