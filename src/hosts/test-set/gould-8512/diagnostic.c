/* The test set's diagnostic for the 8512-2. The external tests run on each line that proves to
 * have a turnaround plug. */
#include "boards/gould-8512/ace.h"
#include "boards/gould-8512/codes.h"
#include "hosts/test-set/gould-8512/platform.h"

#define OUT(line) ((uint8_t)((line) + SP_GOULD_WRITE_SIDE))
#define ALL_LINES 0xff
#define PATIENCE (20 * SP_MS)
#define BLOCK 200
#define NO_WAKE_UP_9600 (SP_GOULD_NO_WAKE_UP | SP_GOULD_9600)
#define LOOPED_9600 (SP_GOULD_LOOP | NO_WAKE_UP_9600)

static void take_status(SpJob *job, uint8_t device, const SpIopStatus *status)
{
    SpGouldPass *pass = (SpGouldPass *)job;

    if (status->status & SP_MP_ATTENTION) {
        pass->attentions |= 1U << device;
    } else {
        pass->endings[device] = *status;
        pass->ended[device] = job->bench->clock.now;
    }
}

static void begin(SpJob *job, uint8_t device, uint8_t command, uint16_t count)
{
    sp_iop_start(job, device, command, count);
    ((SpGouldPass *)job)->endings[device].status = 0;
}

/* Waits for a command's status. One that does not come is 0, and the command is halted. */
static uint16_t await(SpJob *job, uint8_t device, SpTime limit)
{
    const SpIopStatus *ending = &((SpGouldPass *)job)->endings[device];
    const SpTime deadline = job->bench->clock.now + limit;

    while (ending->status == 0 && job->bench->clock.now < deadline)
        sp_job_wait(job, SP_MS / 4);
    if (ending->status != 0)
        return ending->status;
    sp_iop_execute(job, SP_IOP_HIO, device);
    return 0;
}

static uint16_t perform(SpJob *job, uint8_t device, uint8_t command, uint16_t count)
{
    begin(job, device, command, count);
    return await(job, device, PATIENCE);
}

static const uint8_t *sense(SpJob *job, uint8_t line)
{
    memset(sp_iop_buffer(job, OUT(line)), 0, SP_GOULD_SENSE_BYTES);
    perform(job, OUT(line), SP_GOULD_SENSE, SP_GOULD_SENSE_BYTES);
    return sp_iop_buffer(job, OUT(line));
}

static bool check_status(SpJob *job, uint8_t line, const char *what, uint16_t status,
                         uint16_t wanted)
{
    if (status == wanted)
        return true;
    if (status == 0)
        return sp_job_check(job, false, "line %u: %s never ended", line, what);

    const uint8_t *bytes = sense(job, line);

    return sp_job_check(job, false, "line %u: %s gave status %04X, not %04X; sense %02X %02X %02X",
                        line, what, status, wanted, bytes[0], bytes[1], bytes[2]);
}

static bool control(SpJob *job, uint8_t line, uint8_t command)
{
    return check_status(job, line, "a control command", perform(job, OUT(line), command, 0),
                        SP_MP_DONE);
}

static bool define(SpJob *job, uint8_t line, uint8_t format, uint8_t rate)
{
    memcpy(sp_iop_buffer(job, OUT(line)), (const uint8_t[]){format, rate, 'W'},
           SP_GOULD_PARAMETER_BYTES);
    return check_status(job, line, "Define ACE",
                        perform(job, OUT(line), SP_GOULD_DEFINE_ACE, SP_GOULD_PARAMETER_BYTES),
                        SP_MP_DONE);
}

static bool test_presence(SpJob *job)
{
    sp_job_test(job, "address and service request");

    const uint16_t status = perform(job, 0, SP_GOULD_NOP, 0);

    if (!sp_job_check(job, !(status & SP_IOP_INTERFACE_CHECK), "no answer at %X",
                      job->sheet.address) ||
        !sp_job_check(job, status != 0, "the board took a NOP, and never asked for service"))
        return false;
    for (uint32_t i = 0; i < 16 * SP_GOULD_LINES; i++)
        control(job, i % SP_GOULD_LINES, SP_GOULD_NOP);
    return true;
}

static void test_parameters(SpJob *job)
{
    sp_job_test(job, "parameters and sense");
    for (uint8_t line = 0; line < SP_GOULD_LINES; line++) {
        check_status(job, line, "a read before Define ACE", perform(job, line, SP_GOULD_READ, 1),
                     SP_MP_CHECKED);
        sp_job_check(job, sense(job, line)[0] & SP_GOULD_COMMAND_REJECT,
                     "line %u: no command reject", line);
        for (uint8_t format = 0x15; format <= 0x2a; format += 0x15) {
            if (!define(job, line, format, SP_GOULD_LOOP | (format & SP_GOULD_RATE)))
                continue;

            const uint8_t *bytes = sense(job, line);

            sp_job_check(job, bytes[4] == format && bytes[5] == (format & SP_GOULD_RATE),
                         "line %u: sense bytes 4 and 5 are %02X %02X, not %02X %02X", line,
                         bytes[4], bytes[5], format, format & SP_GOULD_RATE);
        }
    }
}

static uint8_t pattern(uint8_t line, uint32_t index)
{
    return (uint8_t)(index * 37 + line);
}

static void start_block(SpJob *job, uint8_t line, uint16_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        sp_iop_buffer(job, OUT(line))[i] = pattern(line, i);
        sp_iop_buffer(job, line)[i] = (uint8_t)~pattern(line, i);
    }
    begin(job, line, SP_GOULD_READ | SP_GOULD_PURGE, count);
    begin(job, OUT(line), SP_GOULD_WRITE, count);
}

static bool check_block(SpJob *job, uint8_t line, uint16_t count, uint8_t mask)
{
    const uint16_t written = await(job, OUT(line), count * 2 * SP_MS + PATIENCE);
    const uint16_t read = await(job, line, PATIENCE);

    if (!check_status(job, line, "the write", written, SP_MP_DONE) ||
        !check_status(job, line, "the read", read, SP_MP_DONE))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t found = sp_iop_buffer(job, line)[i];

        if (found != (pattern(line, i) & mask))
            return sp_job_check(job, false, "line %u: sent %02X, received %02X", line,
                                pattern(line, i) & mask, found);
    }
    return true;
}

/* Sends a block round each of some lines at once. Returns those on which it came back. */
static uint8_t send_blocks(SpJob *job, uint8_t lines, uint8_t format, uint8_t rate, uint16_t count)
{
    for (uint8_t line = 0; line < SP_GOULD_LINES; line++) {
        if ((lines >> line & 1) && !define(job, line, format, rate))
            lines &= ~(1U << line);
    }
    for (uint8_t line = 0; line < SP_GOULD_LINES; line++) {
        if (lines >> line & 1)
            start_block(job, line, count);
    }
    for (uint8_t line = 0; line < SP_GOULD_LINES; line++) {
        if ((lines >> line & 1) &&
            !check_block(job, line, count, 0xff >> (SP_ACE_LENGTH - (format & SP_ACE_LENGTH))))
            lines &= ~(1U << line);
    }
    return lines;
}

/* Both halves of a looped line share one clock, so only the host's can show that it is wrong. */
static void check_rate(SpJob *job, uint8_t line)
{
    const SpTime wanted = BLOCK * 10 * SP_SECOND / 9600;

    if (!define(job, line, SP_GOULD_8_BITS, LOOPED_9600))
        return;

    const SpTime started = job->bench->clock.now;

    start_block(job, line, BLOCK);
    if (!check_block(job, line, BLOCK, 0xff))
        return;

    const SpTime taken = ((SpGouldPass *)job)->ended[OUT(line)] - started;

    sp_job_check(job, ABS(taken - wanted) < wanted / 50, "line %u runs at %u baud, not 9600", line,
                 (uint32_t)((9600 * wanted / MAX(taken, 1) + 50) / 100 * 100));
}

static void check_break_and_wake_up(SpJob *job, uint8_t line)
{
    SpGouldPass *pass = (SpGouldPass *)job;

    if (!define(job, line, SP_GOULD_8_BITS, SP_GOULD_LOOP | SP_GOULD_9600))
        return;
    begin(job, line, SP_GOULD_READ | SP_GOULD_PURGE, 1);
    control(job, line, SP_GOULD_SET_BREAK);
    check_status(job, line, "a read during break", await(job, line, PATIENCE),
                 SP_MP_DONE | SP_MP_UNIT_EXCEPTION);
    control(job, line, SP_GOULD_RESET_BREAK);
    pass->attentions = 0;
    *sp_iop_buffer(job, OUT(line)) = 'W';
    perform(job, OUT(line), SP_GOULD_WRITE, 1);
    sp_job_check(job, pass->attentions >> line & 1, "line %u: no attention for a wake-up", line);
}

static void test_internal(SpJob *job)
{
    static const uint8_t formats[] = {0x04, 0x09, 0x1a, 0x2e, 0x3b};

    sp_job_test(job, "data in the diagnostic loop");

    uint8_t good = send_blocks(job, ALL_LINES, SP_GOULD_8_BITS, LOOPED_9600, BLOCK);

    if (good == 0)
        return;
    sp_job_test(job, "character formats");
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        good = send_blocks(job, good, formats[i], LOOPED_9600, 16);
    sp_job_test(job, "baud clock");
    if (good != 0)
        check_rate(job, (uint8_t)g_bit_nth_lsf(good, -1));
    sp_job_test(job, "break and wake-up");
    for (uint8_t line = 0; line < SP_GOULD_LINES; line++) {
        if (good >> line & 1)
            check_break_and_wake_up(job, line);
    }
}

/* What the modem inputs read with DTR and RTS as given. */
static uint8_t read_back(SpJob *job, uint8_t line, bool dtr, bool rts)
{
    control(job, line, dtr ? SP_GOULD_SET_DTR : SP_GOULD_RESET_DTR);
    control(job, line, rts ? SP_GOULD_SET_RTS : SP_GOULD_RESET_RTS);
    return sense(job, line)[2] & SP_ACE_LEVELS;
}

/* A terminal's cable loops RTS to CTS too, so only the other inputs show that there is a plug. */
static bool check_signals(SpJob *job, uint8_t line)
{
    const uint8_t neither = read_back(job, line, false, false);
    const uint8_t by_dtr = read_back(job, line, true, false);
    const uint8_t by_rts = read_back(job, line, false, true);

    if (((by_dtr ^ neither) & SP_ACE_RING) == 0 && ((by_rts ^ neither) & SP_ACE_DCD) == 0)
        return false;
    sp_job_check(job, by_dtr & SP_ACE_DSR, "line %u: DSR does not follow DTR", line);
    sp_job_check(job, by_dtr & SP_ACE_RING, "line %u: RI does not follow DTR", line);
    sp_job_check(job, by_rts & SP_ACE_CTS, "line %u: CTS does not follow RTS", line);
    sp_job_check(job, by_rts & SP_ACE_DCD, "line %u: DCD does not follow RTS", line);
    return true;
}

/* A current loop has no modem signals: its plug shows itself by returning a character. */
static bool returns_data(SpJob *job, uint8_t line)
{
    if (!define(job, line, SP_GOULD_8_BITS, NO_WAKE_UP_9600))
        return false;
    begin(job, line, SP_GOULD_READ | SP_GOULD_PURGE, 1);
    *sp_iop_buffer(job, OUT(line)) = 0;
    perform(job, OUT(line), SP_GOULD_WRITE, 1);
    return await(job, line, PATIENCE) == SP_MP_DONE;
}

static void test_external(SpJob *job)
{
    g_autoptr(GString) names = g_string_new(NULL);
    uint8_t plugged = 0;

    sp_job_test(job, "modem signals through the plugs");
    for (uint8_t line = 0; line < SP_GOULD_LINES; line++) {
        if (define(job, line, SP_GOULD_8_BITS, NO_WAKE_UP_9600) &&
            (check_signals(job, line) || returns_data(job, line))) {
            plugged |= 1U << line;
            g_string_append_printf(names, " %u", line);
        }
    }
    if (!sp_job_check(job, plugged != 0, "no line turns its signals round: fit an H325"))
        return;
    sp_job_test(job, "data through the plugs");
    sp_job_say(job, "Lines with a plug:%s", names->str);
    send_blocks(job, plugged, SP_GOULD_8_BITS, NO_WAKE_UP_9600, BLOCK);
}

void sp_gould_exercise(SpJob *job, SpLoopback mode)
{
    /* A reset of the channel may still be under way. */
    sp_job_wait(job, SP_MS);
    sp_iop_execute(job, SP_IOP_RSCTL, 0);
    sp_iop_set_handler(job, take_status);
    if (!test_presence(job))
        return;
    test_parameters(job);
    if (mode == SP_LOOPBACK_EXTERNAL)
        test_external(job);
    else
        test_internal(job);
}
