/* From the UARTs to the host: the FIFO in the board's RAM, overrun, and automatic flow control
 * (DHV11 Technical Manual, appendix D). */
#include "boards/dhv11/dhv.h"

#define FIFO_BASE 0x100
#define THREE_QUARTERS 192
#define HALF 128

void sp_dhv_ram_write(SpDhv *dhv, uint32_t address, uint16_t word)
{
    dhv->ram[address] = address == dhv->damage.ram_cell ? word | dhv->damage.ram_stuck_high : word;
}

void sp_dhv_fifo_clear(SpDhv *dhv)
{
    dhv->fill = dhv->empty = 0;
    dhv->fifo_count = 0;
    dhv->alarm = dhv->backlog = dhv->rx_urgent = false;
    sp_dhv_update_interrupts(dhv);
}

static bool is_modem_report(uint16_t word)
{
    return (word & (SP_DHV_RBUF_REPORT | 1)) == SP_DHV_RBUF_REPORT;
}

static bool has_room(const SpDhv *dhv)
{
    return dhv->fifo_count < SP_DHV_FIFO_SIZE;
}

bool sp_dhv_fifo_put(SpDhv *dhv, uint16_t word)
{
    if (!has_room(dhv))
        return false;
    sp_dhv_ram_write(dhv, FIFO_BASE + (dhv->fill++ & ~dhv->damage.fill_stuck_low), word);
    if (++dhv->fifo_count >= THREE_QUARTERS)
        dhv->alarm = true;
    dhv->rx_urgent |= is_modem_report(word);
    if (!dhv->rx_condition)
        sp_dhv_update_interrupts(dhv);
    return true;
}

uint16_t sp_dhv_fifo_peek(const SpDhv *dhv)
{
    return dhv->fifo_count > 0 ? dhv->ram[FIFO_BASE + dhv->empty] | SP_DHV_DATA_VALID : 0;
}

uint16_t sp_dhv_fifo_take(SpDhv *dhv)
{
    const uint16_t word = sp_dhv_fifo_peek(dhv);

    if (dhv->fifo_count == 0)
        return word;
    dhv->empty++;
    /* The manuals say below half, but CVDHB and CVHQA both require it at half. */
    if (--dhv->fifo_count <= HALF && dhv->alarm) {
        dhv->alarm = false;
        sp_dhv_request_scan(dhv);
    }
    if (dhv->backlog)
        sp_dhv_drain(dhv);
    if (dhv->fifo_count == 0) {
        dhv->rx_urgent = false;
        sp_dhv_update_interrupts(dhv);
    }
    return word;
}

static void send_flow(SpDhvLine *line, uint8_t character)
{
    line->flow_character = character;
    line->xoff_sent = character == SP_XOFF;
    line->xoff_due = false;
    sp_dhv_request_feed(line);
}

static bool is_congested(const SpDhvLine *line)
{
    return line->dhv->alarm && (line->control & SP_DHV_LNCTRL_IAUTO);
}

void sp_dhv_update_flow(SpDhvLine *line)
{
    const bool was_forced = line->forced;

    line->forced = (line->control & SP_DHV_LNCTRL_FORCE_XOFF) != 0;
    line->held_for_fifo = line->held_for_fifo && line->dhv->alarm;
    if (line->forced && !was_forced)
        send_flow(line, SP_XOFF);
    else if (line->xoff_sent && !line->forced && !line->held_for_fifo && !is_congested(line))
        send_flow(line, SP_XON);
}

/* A sender that goes on gets another XOFF for every second character. */
static void restrain_sender(SpDhvLine *line)
{
    if (is_congested(line) && !line->held_for_fifo)
        line->held_for_fifo = line->xoff_due = true;
    if (line->xoff_due)
        send_flow(line, SP_XOFF);
    else
        line->xoff_due = true;
}

/* Returns whether the character is to be kept from the host. */
static bool obey_flow(SpDhvLine *line, uint16_t word)
{
    const SpDhv *dhv = line->dhv;

    if (word == SP_XOFF) {
        line->bank->tbuffad2 &= (uint16_t)~SP_DHV_TBUFFAD2_TX_ENA;
    } else if (word == SP_XON) {
        line->bank->tbuffad2 |= SP_DHV_TBUFFAD2_TX_ENA;
        sp_dhv_request_feed(line);
    } else {
        return false;
    }
    return dhv->design->filters && (dhv->banks[0].lpr & SP_DHV_LPR_DISAB_XRPT);
}

static bool report(SpDhvLine *line, uint16_t word)
{
    return sp_dhv_fifo_put(line->dhv, (uint16_t)(word | line->number << 8));
}

static void deliver(SpDhvLine *line, uint16_t word)
{
    if ((line->control & SP_DHV_LNCTRL_OAUTO) && obey_flow(line, word))
        return;
    report(line, word);
    if (line->forced || is_congested(line))
        restrain_sender(line);
}

static bool has_backlog(const SpDhvLine *line)
{
    return line->overrun || line->n_waiting > 0 || line->status_due;
}

static void drain_one(SpDhvLine *line)
{
    if (line->overrun) {
        line->overrun = false;
        report(line, SP_DHV_RBUF_OVERRUN_ERR);
    } else if (line->n_waiting > 0) {
        const uint16_t word = line->waiting[0];

        memmove(line->waiting, line->waiting + 1, --line->n_waiting * sizeof word);
        deliver(line, word);
    } else if (line->status_due) {
        line->status_due = false;
        report(line, SP_DHV_RBUF_REPORT | line->bank->stat >> 8);
    }
}

void sp_dhv_drain(SpDhv *dhv)
{
    if (sp_dhv_is_resetting(dhv))
        return;
    dhv->backlog = false;
    for (uint32_t i = 0; i < SP_DHV_LINES; i++) {
        SpDhvLine *line = &dhv->lines[i];

        while (has_backlog(line) && has_room(dhv))
            drain_one(line);
        dhv->backlog |= has_backlog(line);
        sp_dhv_answer_monitor_request(line);
    }
}

/* The character goes back as it came, with its own parity and stop bits. */
static void echo(SpDhvLine *line, uint8_t character, uint32_t errors)
{
    const SpFormat *format = &line->rx.format;
    SpWave wave = {
        .kind = SP_WAVE_FRAME,
        .level = SP_MARK,
        .count = 1U + format->data_bits,
        .bits = (uint32_t)character << 1,
        .start = sp_part_now(&line->dhv->part),
        .bit_time = format->bit_time,
    };

    if (format->parity != SP_PARITY_NONE) {
        uint32_t parity =
            (format->parity == SP_PARITY_ODD) ^ ((errors & SP_UART_PARITY_ERROR) != 0);

        for (uint32_t rest = character; rest != 0; rest >>= 1)
            parity ^= rest & 1;
        wave.bits |= parity << wave.count++;
    }
    wave.bits |= (uint32_t)((errors & SP_UART_FRAMING_ERROR) == 0) << wave.count++;
    sp_output_send(&line->echo, &wave);
}

/* The UART holds four characters while the FIFO is full. A fifth flushes them. */
static void hold(SpDhvLine *line, uint16_t word)
{
    if (line->n_waiting == SP_DHV_UART_DEPTH) {
        line->lost += line->n_waiting;
        line->n_waiting = 0;
        line->overrun = true;
    }
    line->waiting[line->n_waiting++] = word;
    line->dhv->backlog = true;
}

void sp_dhv_character_received(void *data, uint8_t character, uint32_t errors)
{
    SpDhvLine *line = data;
    SpDhv *dhv = line->dhv;
    uint16_t word = character & (uint8_t)~dhv->damage.rx_stuck_low;

    if (errors & SP_UART_FRAMING_ERROR)
        word |= SP_DHV_RBUF_FRAME_ERR;
    /* A break has no parity to be wrong, as CVDHC's framing test shows. */
    if ((errors & (SP_UART_PARITY_ERROR | SP_UART_BREAK)) == SP_UART_PARITY_ERROR)
        word |= SP_DHV_RBUF_PARITY_ERR;
    line->received++;
    if (line->control & SP_DHV_MAINT_ECHO) {
        echo(line, character, errors);
        if ((line->control & SP_DHV_LNCTRL_MAINT) == SP_DHV_MAINT_REMOTE)
            return;
    }
    if (has_room(dhv) && !sp_dhv_is_resetting(dhv))
        deliver(line, word);
    else
        hold(line, word);
}
