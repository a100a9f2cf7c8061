/* The tests of the Mighty-Mux's diagnostic that need a test plug on every line or, staggered, a
 * test cable between each even line and the next. All the ports work at once. */
#include "hosts/test-set/mighty-mux/mux.h"

#define MESSAGE_BYTES 64
#define BUFFER_WORDS (MESSAGE_BYTES / 2 + 2) /* With room for a check sequence. */
#define AREA_WORDS 04000

typedef struct {
    SpMuxJob *mux;
    uint32_t first; /* The ports under test. */
    uint32_t end;
    bool staggered;
    uint32_t area; /* Of core, for the buffers. */
} Loop;

static uint32_t partner(const Loop *loop, uint32_t port)
{
    return loop->staggered ? port ^ 1 : port;
}

/* As a byte address. */
static uint32_t buffer_of(const Loop *loop, uint32_t port, bool input)
{
    return 2 * (loop->area + (2 * (port - loop->first) + input) * BUFFER_WORDS);
}

static uint32_t pattern(uint32_t port, uint32_t index)
{
    return (index * 37 + port * 11 + 0125) & 0377;
}

static uint32_t byte_at(const Loop *loop, uint32_t address)
{
    const uint16_t word = sp_nova_read(sp_nova_job_bus(&loop->mux->job), address / 2);

    return address % 2 == 0 ? word >> 8 : word & 0377U;
}

static void prompt(const Loop *loop, SpTime wait)
{
    sp_mux_io(loop->mux, SP_NOVA_DOA, SP_NOVA_NO_PULSE);
    sp_job_wait(&loop->mux->job, wait);
}

static void command_all(const Loop *loop, uint32_t command)
{
    for (uint32_t port = loop->first; port < loop->end; port++)
        sp_mux_command(loop->mux, port, command);
    prompt(loop, SETTLE);
    prompt(loop, SETTLE);
}

static void test_control(const Loop *loop, bool synchronous)
{
    SpMuxJob *mux = loop->mux;

    sp_job_test(&mux->job, synchronous ? "RTS to CTS" : "Device Control to Device Status");
    for (uint32_t on = 0; on <= 1; on++) {
        command_all(loop, SP_OCW_PORT_CONTROL | (on ? SP_OCW_DEVICE_CONTROL : 0));
        for (uint32_t port = loop->first; port < loop->end; port++)
            sp_job_check(&mux->job,
                         ((sp_mux_get(mux, port, SP_MUX_OCW) & SP_OCW_STATUS) != 0) == on,
                         "port %u: status is %u, not %u", port, !on, on);
    }
}

static void start_messages(const Loop *loop, uint32_t length, uint32_t room)
{
    SpMuxJob *mux = loop->mux;
    SpNovaBus *bus = sp_nova_job_bus(&mux->job);

    for (uint32_t port = loop->first; port < loop->end; port++) {
        const uint32_t out = buffer_of(loop, port, false);
        const uint32_t in = buffer_of(loop, port, true);

        for (uint32_t i = 0; i < length; i += 2) {
            sp_nova_write(bus, (out + i) / 2,
                          (uint16_t)(pattern(port, i) << 8 | pattern(port, i + 1)));
            sp_nova_write(bus, (in + i) / 2, 0);
        }
        sp_mux_put(mux, port, SP_MUX_IBP, in - 1);
        sp_mux_put(mux, port, SP_MUX_LIB, in + room - 1);
        sp_mux_put(mux, port, SP_MUX_ICW, SP_ICW_AUTO);
        sp_mux_put(mux, port, SP_MUX_OBP, out - 1);
        sp_mux_put(mux, port, SP_MUX_LOB, out + length - 1);
        sp_mux_command(mux, port, SP_OCW_AUTO);
    }
}

static bool check_message(const Loop *loop, uint32_t port, uint32_t length, uint32_t mask)
{
    SpMuxJob *mux = loop->mux;
    const uint32_t in = buffer_of(loop, port, true);
    const uint16_t count = (uint16_t)(sp_mux_get(mux, port, SP_MUX_IBP) - in + 1);

    if (!sp_job_check(&mux->job, count >= length, "port %u: %u of %u bytes came back, ICW is %06o",
                      port, count, length, sp_mux_get(mux, port, SP_MUX_ICW)))
        return false;
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t wanted = pattern(partner(loop, port), i) & mask;

        if (!sp_job_check(&mux->job, byte_at(loop, in + i) == wanted,
                          "port %u: byte %u is %03o, not %03o", port, i, byte_at(loop, in + i),
                          wanted))
            return false;
    }
    return true;
}

/* Each speed, with a different format for each. A port is reported only once. */
static void test_data(const Loop *loop)
{
    static const uint8_t formats[] = {0360, 0001, 0032, 0043, 0154, 0065, 0276, 0267};
    bool failed[SP_MUX_PORTS] = {false};

    sp_job_test(&loop->mux->job, "data at every speed");
    for (size_t i = G_N_ELEMENTS(formats); i-- > 0;) {
        const uint32_t speed = sp_mux_speed(formats[i] & SP_PCON_SPEED);
        const uint32_t length = speed >= 2400 ? MESSAGE_BYTES : 2;
        const uint32_t bits = 5 + ((formats[i] & SP_PCON_LENGTH) >> SP_PCON_LENGTH_SHIFT);

        command_all(loop, SP_OCW_PORT_CONTROL | SP_OCW_DEVICE_CONTROL | formats[i]);
        start_messages(loop, length, length);
        prompt(loop, SETTLE + SP_SECOND * 12 * length / speed);
        for (uint32_t port = loop->first; port < loop->end; port++)
            failed[port] = failed[port] || !check_message(loop, port, length, (1U << bits) - 1);
    }
}

/* Every set of B.7 has one of these two. */
static void test_special(const Loop *loop)
{
    static const uint8_t candidates[] = {004, 0136};
    SpMuxJob *mux = loop->mux;
    bool seen[SP_MUX_PORTS] = {false};

    sp_job_test(&mux->job, "special characters");
    command_all(loop, SP_OCW_PORT_CONTROL | SP_OCW_DEVICE_CONTROL | SP_MUX_9600_8N1);
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        start_messages(loop, 0, MESSAGE_BYTES);
        for (uint32_t port = loop->first; port < loop->end; port++)
            sp_mux_put(mux, port, SP_MUX_ICW, SP_ICW_AUTO | SP_ICW_ASCII);
        command_all(loop, SP_OCW_SINGLE | candidates[i]);
        for (uint32_t port = loop->first; port < loop->end; port++)
            seen[port] = seen[port] || (sp_mux_get(mux, port, SP_MUX_ICW) & SP_ICW_DONE);
    }
    for (uint32_t port = loop->first; port < loop->end; port++)
        sp_job_check(&mux->job, seen[port], "port %u: no interrupt for a special character", port);
}

static void test_modem_lines(const Loop *loop)
{
    static const struct {
        uint16_t control;
        uint8_t status;
    } steps[] = {
        {SP_PCON_DTR, SP_SYNC_DSR | SP_SYNC_RING},
        {SP_PCON_SECONDARY_RTS, SP_SYNC_SECONDARY_CARRIER},
        {SP_OCW_DEVICE_CONTROL, SP_SYNC_CARRIER},
    };
    SpMuxJob *mux = loop->mux;

    sp_job_test(&mux->job, "modem lines");
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        command_all(loop, SP_OCW_PORT_CONTROL | steps[i].control);
        command_all(loop, SP_OCW_PORT_CONTROL | SP_PCON_READ_STATUS | steps[i].control);
        for (uint32_t port = loop->first; port < loop->end; port++) {
            const uint32_t status = sp_mux_get(mux, port, SP_MUX_ICW) & 0377U;

            sp_job_check(&mux->job, status == steps[i].status,
                         "port %u: status byte is %03o, not %03o", port, status, steps[i].status);
        }
    }
}

static void test_frames(const Loop *loop)
{
    const uint32_t good =
        SP_ICW_DONE | SP_ICW_AUTO | SP_ICW_STATUS_BYTE | SP_SYNC_CARRIER | SP_SYNC_END_OF_FRAME;
    SpMuxJob *mux = loop->mux;

    sp_job_test(&mux->job, "frames and check sequence");
    start_messages(loop, MESSAGE_BYTES, 2 * BUFFER_WORDS);
    prompt(loop, 100 * SP_MS);
    for (uint32_t port = loop->first; port < loop->end; port++) {
        const uint16_t icw = sp_mux_get(mux, port, SP_MUX_ICW);

        if (check_message(loop, port, MESSAGE_BYTES, 0377))
            sp_job_check(&mux->job, icw == good, "port %u: ICW is %06o, not %06o", port, icw, good);
    }
}

void sp_mux_test_lines(SpMuxJob *mux, bool staggered)
{
    /* The buffers go below the control blocks if there is room, and otherwise above them. */
    const uint32_t above = sp_mux_address(mux, SP_MUX_PORTS, SP_MUX_ICW);
    const Loop loop = {mux, mux->first, mux->first + mux->count, staggered,
                       mux->sheet.base >= 2 * AREA_WORDS ? mux->sheet.base - AREA_WORDS : above};
    const bool synchronous = mux->sheet.ports[mux->first] == SP_SHEET_SYNC;

    test_control(&loop, synchronous);
    if (synchronous) {
        test_modem_lines(&loop);
        test_frames(&loop);
    } else {
        test_data(&loop);
        test_special(&loop);
    }
}
