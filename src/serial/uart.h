/* The two halves of an asynchronous line: a shift register out, and a sampler in. Holding
 * registers and FIFOs belong to the chip that uses them.
 *
 * The receiver samples the wire with its own clock, in the middle of each bit, so a wrong speed
 * or format gives what real hardware would. Either half costs one event for each character. */
#pragma once

#include "core/wire.h"

/* ASCII's DC1 and DC3, which start and stop the other end. */
#define SP_XON 021
#define SP_XOFF 023

typedef enum {
    SP_PARITY_NONE,
    SP_PARITY_ODD,
    SP_PARITY_EVEN,
} SpParity;

typedef struct {
    int64_t bit_time; /* From SP_BIT_TIME(). Zero is a stopped clock. */
    uint8_t data_bits;
    SpParity parity;
    uint8_t stop_halves; /* 2, 3 or 4. */
} SpFormat;

typedef enum {
    SP_UART_PARITY_ERROR = 1 << 0,
    SP_UART_FRAMING_ERROR = 1 << 1,
    SP_UART_BREAK = 1 << 2, /* Every bit was a space. Comes with a framing error. */
} SpUartError;

/* From the start bit to the end of the last stop bit. */
SpTime sp_format_character_time(const SpFormat *format);

typedef struct {
    SpOutput output; /* Put it on a pin with sp_output_attach(). */
    SpFormat format; /* May be changed at any time: it applies from the next character. */
    SpTimer timer;
    SpWave frame;
    bool breaking;
    SpCallback sent;
    void *data;
} SpUartTx;

/* `sent` is called when the last stop bit ends. */
void sp_uart_tx_init(SpUartTx *tx, SpPart *part, SpLevels levels, SpCallback sent, void *data);

/* Drops any character and break, and drives mark. Call it when power comes on. */
void sp_uart_tx_reset(SpUartTx *tx);

/* Starts a character now. The transmitter must be idle, and its clock running. */
void sp_uart_tx_send(SpUartTx *tx, uint8_t character);

/* Forces space at once. Characters keep their timing meanwhile. */
void sp_uart_tx_set_break(SpUartTx *tx, bool on);

static inline bool sp_uart_tx_is_busy(const SpUartTx *tx)
{
    return sp_timer_is_running(&tx->timer);
}

/* Called in the middle of the first stop bit. `errors` holds SpUartError bits. */
typedef void (*SpUartReceived)(void *data, uint8_t character, uint32_t errors);

typedef struct {
    SpInput input; /* Put it on a pin with sp_input_attach(). */
    SpFormat format;
    SpTimer timer;
    SpWave wave;
    SpTime cursor; /* The wire has been examined up to here. */
    bool last_level;
    bool receiving;
    SpTime start;
    uint32_t sampled;
    uint32_t bits;
    SpUartReceived received;
    SpCallback edge; /* Optional: called with `data` whenever a new wave arrives. */
    void *data;
} SpUartRx;

void sp_uart_rx_init(SpUartRx *rx, SpPart *part, SpLevels levels, SpUartReceived received,
                     void *data);

/* Drops any partial character and waits for a start bit. Call it when power comes on. */
void sp_uart_rx_reset(SpUartRx *rx);

/* A change of format also resets the receiver. */
void sp_uart_rx_set_format(SpUartRx *rx, const SpFormat *format);

/* Whether it is between the middle of a start bit and the middle of the stop bit. */
bool sp_uart_rx_is_active(const SpUartRx *rx);
