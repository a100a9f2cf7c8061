/* The test set's diagnostic for a DHV11 or a DHQ11. */
#include "boards/dhv11/kit.h"
#include "hosts/test-set/dhv11/dhv-job.h"

#define LEVEL 4
#define POLL_TIME SP_MS
#define CHARACTER_TIME (SP_SECOND / 960)
#define SETTLE_TIME (20 * SP_MS)
#define MODEM_TIME (50 * SP_MS) /* RI takes three samples. */
#define PROBE 0125
#define OVERRUN_DEPTH 5
#define LOOPED (SP_DHV_MAINT_LOCAL | SP_DHV_LNCTRL_RX_ENA)
#define MODEM_INPUTS (SP_DHV_STAT_CTS | SP_DHV_STAT_DCD | SP_DHV_STAT_RI | SP_DHV_STAT_DSR)

/* In the I/O page, which a DMA cycle never reaches. */
#define NO_MEMORY 017760000

typedef struct {
    uint8_t lines;
    bool staggered;
} Loop;

static bool has(uint32_t lines, uint32_t line)
{
    return (lines >> line & 1) != 0;
}

static uint32_t other_end(Loop loop, uint32_t line)
{
    return loop.staggered ? sp_dhv_staggered_line(line) : line;
}

static void set_lines(SpJob *job, uint8_t lines, uint16_t lnctrl)
{
    for (uint32_t line = 0; line < SP_DHV_LINES; line++)
        sp_dhv_job_write_line(job, line, SP_DHV_LNCTRL, has(lines, line) ? lnctrl : 0);
}

/* Ends any transfer, empties the FIFO and the reports, and gives the lines a new mode. */
static void prepare(SpJob *job, uint8_t lines, uint16_t lnctrl)
{
    set_lines(job, SP_DHV_ALL_LINES, SP_DHV_MAINT_LOCAL | SP_DHV_LNCTRL_TX_ABORT);
    sp_job_wait(job, SETTLE_TIME);
    set_lines(job, lines, lnctrl);
    while ((sp_dec_read(job, SP_DHV_RBUF) & SP_DHV_DATA_VALID) ||
           (sp_dec_read(job, SP_DHV_CSR) & SP_DHV_CSR_TX_ACTION))
        continue;
}

static void put(SpJob *job, uint32_t line, uint8_t character)
{
    sp_dhv_job_select(job, line);
    if (((SpDhvJob *)job)->dhu_mode)
        sp_dec_write_byte(job, SP_DHV_FIFODATA, character);
    else
        sp_dec_write(job, SP_DHV_TXCHAR, SP_DHV_DATA_VALID | character);
}

static uint8_t pattern(uint32_t line, uint32_t index)
{
    return (uint8_t)(index + 041 * line);
}

static void send_pattern(SpJob *job, uint32_t line, uint32_t count)
{
    uint32_t address = 0;

    for (uint32_t i = 0; i < count; i++)
        address = sp_dhv_job_store(job, line, i, pattern(line, i));
    sp_dhv_job_start_dma(job, line, address, count);
}

static bool test_self_test(SpJob *job)
{
    sp_job_test(job, "Self-test");
    if (!sp_job_check(job, sp_dec_answers(job, SP_DHV_CSR), "no reply at %o", job->sheet.address))
        return false;
    sp_dhv_job_select(job, 0);
    sp_dec_await(job, SP_DHV_CSR, SP_DHV_CSR_MASTER_RESET, 0, DHV_SELF_TEST_LIMIT);
    sp_dec_write(job, SP_DHV_CSR, SP_DHV_CSR_MASTER_RESET);
    if (!sp_job_check(
            job, sp_dec_await(job, SP_DHV_CSR, SP_DHV_CSR_MASTER_RESET, 0, DHV_SELF_TEST_LIMIT),
            "MASTER.RESET did not clear"))
        return false;
    for (uint32_t i = 0; i < SP_DHV_CODES; i++) {
        const uint16_t word = sp_dec_read(job, SP_DHV_RBUF);

        if (sp_job_check(job, sp_dhv_job_is_code(word), "RBUF read %06o, not a code", word))
            sp_job_check(job, !sp_dhv_job_is_error_code(word), "self-test code %03o", word & 0377U);
    }
    ((SpDhvJob *)job)->dhu_mode = (sp_dec_read(job, SP_DHV_STAT) & SP_DHV_STAT_DHUID) != 0;
    sp_job_say(job, "  %s programming mode", ((SpDhvJob *)job)->dhu_mode ? "DHU11" : "DHV11");
    return sp_job_check(job, !(sp_dec_read(job, SP_DHV_CSR) & SP_DHV_CSR_DIAG_FAIL),
                        "DIAG.FAIL is set");
}

static void test_registers(SpJob *job)
{
    static const uint32_t offsets[] = {SP_DHV_TBUFFAD1, SP_DHV_TBUFFCT};

    sp_job_test(job, "Registers");
    for (uint32_t pass = 0; pass < 2 * G_N_ELEMENTS(offsets); pass++) {
        const uint16_t base = pass % 2 ? 0125252 : 052525;

        for (uint32_t line = 0; line < SP_DHV_LINES; line++)
            sp_dhv_job_write_line(job, line, offsets[pass / 2], (uint16_t)(base ^ line));
        for (uint32_t line = 0; line < SP_DHV_LINES; line++) {
            sp_dhv_job_select(job, line);

            const uint16_t value = sp_dec_read(job, offsets[pass / 2]);

            sp_job_check(job, value == (base ^ line), "line %u: wrote %06o at %o and read %06o",
                         line, base ^ line, job->sheet.address + offsets[pass / 2], value);
        }
    }
}

static bool test_monitor(SpJob *job)
{
    sp_job_test(job, "Background monitor");
    sp_dhv_job_write_line(job, 0, SP_DHV_LPR, SP_DHV_LPR_DEFAULT | SP_DHV_LPR_DIAG_REPORT);
    if (!sp_job_check(job,
                      sp_dec_await(job, SP_DHV_CSR, SP_DHV_CSR_RX_DATA_AVAIL,
                                   SP_DHV_CSR_RX_DATA_AVAIL, SP_SECOND),
                      "the monitor did not report"))
        return false;

    const uint8_t code = (uint8_t)sp_dec_read(job, SP_DHV_RBUF);

    return sp_job_check(job, code == SP_DHV_CODE_RUNNING, "monitor code %03o", code);
}

static void count_receiver(SpJob *job)
{
    ((SpDhvJob *)job)->interrupts[0]++;
}

static void count_transmitter(SpJob *job)
{
    ((SpDhvJob *)job)->interrupts[1]++;
}

static void check_interrupt(SpJob *job, uint16_t enable, uint32_t offset, const char *name)
{
    const uint32_t *count = &((SpDhvJob *)job)->interrupts[offset / DHV_TRANSMIT_VECTOR];
    const uint32_t before = *count;

    sp_dec_take_stray(job);
    sp_dec_set_priority(job, LEVEL);
    sp_dec_write(job, SP_DHV_CSR, enable);
    sp_job_wait(job, POLL_TIME);
    sp_job_check(job, *count == before, "the %s interrupted above level 4", name);
    sp_dec_set_priority(job, 0);
    sp_job_wait(job, POLL_TIME);
    sp_dec_write(job, SP_DHV_CSR, 0);

    const int32_t stray = sp_dec_take_stray(job);

    if (*count == before)
        sp_job_check(job, false,
                     stray >= 0 ? "no interrupt from the %s through %o, but one through %o"
                                : "no interrupt from the %s through %o",
                     name, job->sheet.vector + offset, (unsigned)stray);
}

static void test_interrupts(SpJob *job)
{
    sp_job_test(job, "Interrupts");
    prepare(job, SP_DHV_ALL_LINES, LOOPED);
    sp_dec_set_handler(job, DHV_RECEIVE_VECTOR, count_receiver);
    sp_dec_set_handler(job, DHV_TRANSMIT_VECTOR, count_transmitter);
    put(job, 0, PROBE);
    sp_job_wait(job, SETTLE_TIME);
    check_interrupt(job, SP_DHV_CSR_RXIE, DHV_RECEIVE_VECTOR, "receiver");
    check_interrupt(job, SP_DHV_CSR_TXIE, DHV_TRANSMIT_VECTOR, "transmitter");
}

/* Sends one character on each line in turn. Returns the lines on which it came back. */
static uint8_t probe_lines(SpJob *job, Loop loop)
{
    uint8_t sound = 0;

    for (uint32_t line = 0; line < SP_DHV_LINES; line++) {
        const uint32_t far = other_end(loop, line);

        if (!has(loop.lines, line))
            continue;
        put(job, line, PROBE);
        sp_job_wait(job, SETTLE_TIME);

        const uint16_t word = sp_dec_read(job, SP_DHV_RBUF);

        if (sp_job_check(job, word & SP_DHV_DATA_VALID, "line %u to line %u: nothing came back",
                         line, far) &&
            sp_job_check(job, word == (SP_DHV_DATA_VALID | far << 8 | PROBE),
                         "line %u to line %u: sent %03o, and RBUF read %06o", line, far, PROBE,
                         word))
            sound |= 1U << line;
    }
    return sound;
}

/* Sends every character code on all the lines at once, and reports each line's first error. */
static void check_transfers(SpJob *job, Loop loop)
{
    uint32_t counts[SP_DHV_LINES] = {0};
    uint32_t failed = 0;

    for (uint32_t line = 0; line < SP_DHV_LINES; line++) {
        if (has(loop.lines, line))
            send_pattern(job, line, DHV_BUFFER_SIZE);
    }
    for (SpTime waited = 0; waited < 3 * DHV_BUFFER_SIZE * CHARACTER_TIME / 2;
         waited += POLL_TIME) {
        sp_job_wait(job, POLL_TIME);
        for (uint16_t word = 0; (word = sp_dec_read(job, SP_DHV_RBUF)) & SP_DHV_DATA_VALID;) {
            const uint32_t far = sp_dhv_line_of(word) % SP_DHV_LINES;
            const uint32_t line = other_end(loop, far);
            const uint8_t wanted = pattern(line, counts[line]++);

            if (has(loop.lines & ~failed, line) &&
                !sp_job_check(job, word == (SP_DHV_DATA_VALID | far << 8 | wanted),
                              "line %u to line %u: sent %03o, and RBUF read %06o", line, far,
                              wanted, word))
                failed |= 1U << line;
        }
    }
    for (uint32_t line = 0; line < SP_DHV_LINES; line++) {
        if (has(loop.lines & ~failed, line))
            sp_job_check(job, counts[line] == DHV_BUFFER_SIZE,
                         "line %u to line %u: %u of %u characters came back", line,
                         other_end(loop, line), counts[line], DHV_BUFFER_SIZE);
    }
}

static bool await_action(SpJob *job, SpTime limit, uint16_t *csr)
{
    for (SpTime waited = 0; waited < limit; waited += POLL_TIME) {
        sp_job_wait(job, POLL_TIME);
        *csr = sp_dec_read(job, SP_DHV_CSR);
        if (*csr & SP_DHV_CSR_TX_ACTION)
            return true;
    }
    return false;
}

static void test_dma_time_out(SpJob *job)
{
    uint16_t csr = 0;

    sp_job_test(job, "DMA time-out");
    prepare(job, SP_DHV_ALL_LINES, LOOPED);
    sp_dhv_job_start_dma(job, 0, NO_MEMORY, 1);
    sp_job_check(job, await_action(job, SETTLE_TIME, &csr) && (csr & SP_DHV_CSR_TX_DMA_ERROR),
                 "no TX.DMA.ERROR from address %o", NO_MEMORY);
}

/* Times a buffer against the host's clock, which no loopback can do: both ends share a crystal.
 * The buffer also fills the FIFO, for the overrun that follows. */
static void test_rate_and_overrun(SpJob *job)
{
    const SpTime wanted = DHV_BUFFER_SIZE * CHARACTER_TIME;
    uint16_t word = 0;

    sp_job_test(job, "Baud rate and overrun");
    prepare(job, SP_DHV_ALL_LINES, LOOPED);
    send_pattern(job, 0, DHV_BUFFER_SIZE);

    const SpTime began = job->bench->clock.now;

    if (!sp_job_check(job, await_action(job, SP_SECOND, &word), "the transfer did not end"))
        return;

    const SpTime taken = job->bench->clock.now - began;

    sp_job_check(job, ABS(taken - wanted) < wanted / 33, "a line set to 9600 baud runs at about %u",
                 (unsigned)(96 * wanted / taken * 100));
    send_pattern(job, 0, OVERRUN_DEPTH);
    sp_job_wait(job, SETTLE_TIME);
    for (uint32_t i = 0; i <= SP_DHV_FIFO_SIZE; i++)
        word = sp_dec_read(job, SP_DHV_RBUF);
    sp_job_check(job, word == (SP_DHV_DATA_VALID | SP_DHV_RBUF_OVERRUN_ERR),
                 "RBUF read %06o after an overrun", word);
}

static void check_modem_lead(SpJob *job, Loop loop, uint16_t lead, uint16_t answer,
                             const char *name)
{
    for (uint32_t line = 0; line < SP_DHV_LINES; line++) {
        if (!has(loop.lines, line))
            continue;
        set_lines(job, (uint8_t)(1U << line), lead);
        sp_job_wait(job, MODEM_TIME);
        sp_dhv_job_select(job, other_end(loop, line));

        const uint16_t stat = sp_dec_read(job, SP_DHV_STAT) & MODEM_INPUTS;

        sp_job_check(job, stat == answer, "%s on line %u: STAT of line %u read %06o, not %06o",
                     name, line, other_end(loop, line), stat, answer);
    }
}

static void test_connector(SpJob *job, Loop loop, uint8_t modem_lines)
{
    sp_job_test(job,
                loop.staggered ? "Data through the H3277" : "Data through the turnaround plugs");
    prepare(job, loop.lines, SP_DHV_LNCTRL_RX_ENA);
    loop.lines = probe_lines(job, loop);
    check_transfers(job, loop);
    if (modem_lines == 0)
        return;
    sp_job_test(job, "Modem signals");
    loop.lines = modem_lines;
    check_modem_lead(job, loop, SP_DHV_LNCTRL_DTR, SP_DHV_STAT_DSR | SP_DHV_STAT_RI, "DTR");
    check_modem_lead(job, loop, SP_DHV_LNCTRL_RTS, SP_DHV_STAT_CTS | SP_DHV_STAT_DCD, "RTS");
}

/* The kit has one plug, to be moved from line to line, so the test takes the lines that have one,
 * as an operator gives CVDHC its line map. With none it tries them all. */
static void test_external(SpJob *job)
{
    const SpDhvTurnarounds plugs =
        sp_dhv_find_turnarounds(sp_bench_find(job->bench, job->name, NULL));
    const Loop loop = {.lines = plugs.data != 0 ? plugs.data : SP_DHV_ALL_LINES};

    test_connector(job, loop, plugs.modem);
    sp_job_say(job, "  line map %03o", loop.lines);
}

void sp_dhv_exercise(SpJob *job, SpLoopback mode)
{
    Loop internal = {.lines = SP_DHV_ALL_LINES};

    if (!test_self_test(job) || !test_monitor(job))
        return;
    test_registers(job);
    test_interrupts(job);
    sp_job_test(job, "Single characters in internal loopback");
    prepare(job, SP_DHV_ALL_LINES, LOOPED);
    internal.lines = probe_lines(job, internal);
    sp_job_test(job, "DMA in internal loopback");
    check_transfers(job, internal);
    test_dma_time_out(job);
    test_rate_and_overrun(job);
    if (mode == SP_LOOPBACK_STAGGERED)
        test_connector(job, (Loop){SP_DHV_ALL_LINES, true}, SP_DHV_ALL_LINES);
    else if (mode == SP_LOOPBACK_EXTERNAL)
        test_external(job);
    prepare(job, 0, 0);
}
