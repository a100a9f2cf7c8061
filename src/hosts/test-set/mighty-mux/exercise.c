/* The test set's diagnostic for the Mighty-Mux: the tests that need no test cable. The boards have
 * no internal loopback, so these never see data come in. The maker's own diagnostic is lost. */
#include "hosts/test-set/mighty-mux/mux.h"

#define CLOCK_TICKS 20
#define POLL (100 * SP_US)

void sp_mux_prepare(SpMuxJob *mux)
{
    sp_mux_io(mux, SP_NOVA_NIO, SP_NOVA_CLEAR);
    for (uint32_t port = 0; port < mux->sheet.end; port++) {
        sp_mux_put(mux, port, SP_MUX_ICW, 0);
        sp_mux_put(mux, port, SP_MUX_OCW, 0);
    }
}

static bool test_flags(SpMuxJob *mux)
{
    SpJob *job = &mux->job;

    sp_job_test(job, "device code and flags");
    sp_mux_prepare(mux);
    sp_mux_io(mux, SP_NOVA_DOC, SP_NOVA_NO_PULSE);
    if (!sp_job_check(job, sp_mux_has_flag(mux, SP_NOVA_BUSY),
                      "DOC did not set BUSY: no answer at device %o", mux->sheet.code))
        return false;
    sp_mux_io(mux, SP_NOVA_DOB, SP_NOVA_NO_PULSE);
    sp_job_check(job, !sp_mux_has_flag(mux, SP_NOVA_BUSY), "DOB did not clear BUSY");
    sp_mux_io(mux, SP_NOVA_DOC, SP_NOVA_CLEAR);
    return sp_job_check(job, !sp_mux_has_flag(mux, SP_NOVA_BUSY | SP_NOVA_DONE),
                        "the C pulse did not clear the flags");
}

static bool await_done(SpMuxJob *mux, SpTime limit)
{
    for (SpTime waited = 0; waited < limit && !sp_mux_has_flag(mux, SP_NOVA_DONE); waited += POLL)
        sp_job_wait(&mux->job, POLL);
    return sp_mux_has_flag(mux, SP_NOVA_DONE);
}

static void test_clock(SpMuxJob *mux)
{
    SpJob *job = &mux->job;
    const SpTime began = job->bench->clock.now;

    sp_job_test(job, "real-time clock");
    sp_mux_io(mux, SP_NOVA_NIO, SP_NOVA_PULSE);
    for (uint32_t tick = 0; tick < CLOCK_TICKS; tick++) {
        if (!sp_job_check(job,
                          await_done(mux, 50 * SP_MS) &&
                              (sp_mux_io(mux, SP_NOVA_DIA, SP_NOVA_START) & SP_MSW_CLOCK),
                          "no clock interrupt"))
            return;
    }

    const SpTime period = (job->bench->clock.now - began) / CLOCK_TICKS;

    sp_job_check(job, ABS(period - 10 * SP_MS) <= POLL, "ticks every %d us, not every 10000",
                 (int)(period / SP_US));
}

/* The clock supplies the interrupt. The console's own are masked out meanwhile. */
static void test_interrupt(SpMuxJob *mux)
{
    SpJob *job = &mux->job;
    SpNovaBus *bus = sp_nova_job_bus(job);
    const uint16_t console = SP_NOVA_BIT(14) | SP_NOVA_BIT(15);
    const uint16_t own = (uint16_t)SP_NOVA_BIT(mux->sheet.mask_bit);

    sp_job_test(job, "interrupt and mask");
    await_done(mux, 50 * SP_MS);
    sp_nova_mask_out(bus, console & ~own);

    const uint16_t code = sp_nova_acknowledge(bus);
    const bool requested = bus->interrupt_request;

    sp_nova_mask_out(bus, console | own);

    const bool masked = !bus->interrupt_request;

    sp_nova_mask_out(bus, 0);
    sp_job_check(job, requested && masked, "mask bit %u does not control it", mux->sheet.mask_bit);
    /* A mask bit that the console shares lets the console answer first. */
    if (requested && !(own & console))
        sp_job_check(job, code == mux->sheet.code, "INTA gave device %o, not %o", code,
                     mux->sheet.code);
    sp_mux_io(mux, SP_NOVA_NIO, SP_NOVA_CLEAR);
}

static uint32_t initial_control(const SpMuxJob *mux, uint32_t port)
{
    return SP_OCW_PORT_CONTROL | SP_OCW_DEVICE_CONTROL |
           (mux->sheet.ports[port] == SP_SHEET_SYNC ? SP_PCON_DTR | SP_PCON_SECONDARY_RTS
                                                    : SP_MUX_9600_8N1);
}

static bool test_control_blocks(SpMuxJob *mux)
{
    const uint16_t status_bits = SP_OCW_STATUS | SP_OCW_PREVIOUS_STATUS | SP_OCW_STATUS_CHANGED;
    SpJob *job = &mux->job;
    const uint32_t errors = job->errors;

    sp_job_test(job, "control blocks");
    sp_mux_prepare(mux);
    for (uint32_t port = mux->first; port < mux->first + mux->count; port++)
        sp_mux_put(mux, port, SP_MUX_OCW, initial_control(mux, port));
    sp_mux_io(mux, SP_NOVA_DOC, SP_NOVA_NO_PULSE);
    sp_job_wait(job, SETTLE);
    if (!sp_job_check(job, !sp_nova_job_bus(job)->channel_hung,
                      "the data channel is never released"))
        return false;
    for (uint32_t port = mux->first; port < mux->first + mux->count; port++) {
        const uint16_t icw = sp_mux_get(mux, port, SP_MUX_ICW);
        const uint16_t ocw = sp_mux_get(mux, port, SP_MUX_OCW);
        const uint32_t wanted = initial_control(mux, port) | SP_OCW_DONE;

        if (sp_job_check(job,
                         (icw & SP_ICW_FLAGS) != SP_ICW_BREAK || !(icw & SP_ICW_SERVICE_OVERLOAD),
                         "port %u: ICW at %o is %06o, with no input", port,
                         sp_mux_address(mux, port, SP_MUX_ICW), icw))
            sp_job_check(job, (ocw & ~status_bits) == wanted,
                         "port %u: OCW at %o is %06o, not %06o", port,
                         sp_mux_address(mux, port, SP_MUX_OCW), ocw, wanted);
    }
    return job->errors == errors;
}

static void empty_stack(SpMuxJob *mux)
{
    for (uint32_t i = 0; i < SP_MUX_PORTS && sp_mux_has_flag(mux, SP_NOVA_DONE); i++)
        sp_mux_io(mux, SP_NOVA_DIA, SP_NOVA_START);
}

static void test_stack(SpMuxJob *mux)
{
    SpJob *job = &mux->job;

    sp_job_test(job, "interrupt stack");
    for (uint32_t port = 0; port < mux->sheet.end; port++)
        sp_mux_put(mux, port, SP_MUX_ICW, SP_ICW_DONE);
    for (uint32_t port = mux->first; port < mux->first + mux->count; port++) {
        const uint32_t wanted = SP_MSW_OUTPUT | port << SP_MSW_PORT_SHIFT;

        empty_stack(mux);
        sp_mux_command(mux, port, initial_control(mux, port));
        sp_mux_io(mux, SP_NOVA_DOA, SP_NOVA_NO_PULSE);
        await_done(mux, SETTLE);

        const uint16_t status = sp_mux_io(mux, SP_NOVA_DIA, SP_NOVA_START);

        sp_job_check(job, status == wanted, "port %u: status word is %06o, not %06o", port, status,
                     wanted);
    }
}

/* The buffer of nulls, which no terminal prints, is the two spare words of the control block. */
static void test_output(SpMuxJob *mux)
{
    const uint32_t length = 4;
    SpJob *job = &mux->job;

    sp_job_test(job, "buffer output and speed");
    for (uint32_t port = mux->first; port < mux->first + mux->count; port++) {
        const uint32_t first = 2 * sp_mux_address(mux, port, SP_MUX_OCW) + 2;
        SpTime taken = 0;

        sp_nova_write(sp_nova_job_bus(job), first / 2, 0);
        sp_nova_write(sp_nova_job_bus(job), first / 2 + 1, 0);
        sp_mux_put(mux, port, SP_MUX_OBP, first - 1);
        sp_mux_put(mux, port, SP_MUX_LOB, first + length - 1);
        sp_mux_command(mux, port, SP_OCW_AUTO);
        sp_mux_io(mux, SP_NOVA_DOA, SP_NOVA_NO_PULSE);
        for (; taken < SETTLE && !(sp_mux_get(mux, port, SP_MUX_OCW) & SP_OCW_DONE); taken += POLL)
            sp_job_wait(job, POLL);
        /* The last is picked up as the third begins. */
        sp_job_check(job, taken > 2 * SP_MS && taken < 3 * SP_MS,
                     "port %u: %u of %u bytes were taken in %d us", port,
                     (uint16_t)(sp_mux_get(mux, port, SP_MUX_OBP) - first + 1), length,
                     (int)(taken / SP_US));
    }
    sp_job_wait(job, SETTLE);
}

void sp_mux_exercise(SpJob *job, SpLoopback mode)
{
    SpMuxJob *mux = (SpMuxJob *)job;

    sp_nova_read_mux_sheet(job->set, &mux->sheet);
    sp_nova_find_ports(job->set, job->name, &mux->first, &mux->count);
    sp_nova_claim(job, mux->sheet.code, NULL);
    sp_job_say(job, "Ports %u to %u, control blocks of %o words from %o", mux->first,
               mux->first + mux->count - 1, mux->sheet.block_size,
               sp_mux_address(mux, mux->first, SP_MUX_ICW));
    if (test_flags(mux)) {
        test_clock(mux);
        test_interrupt(mux);
        if (test_control_blocks(mux)) {
            test_stack(mux);
            if (mux->sheet.ports[mux->first] == SP_SHEET_ASYNC)
                test_output(mux);
            if (mode == SP_LOOPBACK_EXTERNAL || mode == SP_LOOPBACK_STAGGERED)
                sp_mux_test_lines(mux, mode == SP_LOOPBACK_STAGGERED);
        }
    }
    sp_mux_io(mux, SP_NOVA_NIO, SP_NOVA_CLEAR);
}
