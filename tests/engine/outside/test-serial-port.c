/* The `serial` part. A pseudo-terminal carries its data. That has no leads, parity or break, so
 * this program stands in for the port's driver in those calls, as termios(3) and ioctl_tty(2)
 * describe them. */
#include "outside-bench.h"

#include <dlfcn.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define RCSR 0775610
#define XCSR 0775614

/* DL11 Asynchronous Line Interface Manual, 4.2. */
enum { DTR = 1 << 1, RTS = 1 << 2, CARRIER = 1 << 12, CTS = 1 << 13, RING = 1 << 14 };

static struct {
    bool fitted;
    SpPty pty;
    struct termios modes;
    int leads;
    int queued; /* What the driver has yet to send. */
    bool breaking;
    uint32_t breaks;
    int64_t break_began;
    int64_t break_lasted;
    uint32_t looks;
} port;

static bool drive(unsigned long request, int *argument)
{
    switch (request) {
    case TIOCMGET:
        *argument = port.leads;
        return true;
    case TIOCMBIS:
        port.leads |= *argument;
        return true;
    case TIOCMBIC:
        port.leads &= ~*argument;
        return true;
    case TIOCOUTQ:
        port.looks++;
        *argument = port.queued;
        return true;
    case TIOCSBRK:
        /* The kernel would make the caller wait. */
        g_assert_cmpint(port.queued, ==, 0);
        port.breaking = true;
        port.breaks++;
        port.break_began = g_get_monotonic_time();
        return true;
    case TIOCCBRK:
        port.breaking = false;
        port.break_lasted = g_get_monotonic_time() - port.break_began;
        return true;
    default:
        return false;
    }
}

int ioctl(int fd, unsigned long request, ...)
{
    int (*next)(int, unsigned long, ...) = NULL;
    va_list args;

    va_start(args, request);
    void *argument = va_arg(args, void *);
    va_end(args);

    *(void **)&next = dlsym(RTLD_NEXT, "ioctl");
    return port.fitted && drive(request, argument) ? 0 : next(fd, request, argument);
}

/* The pseudo-terminal stays raw, so that a test can write the driver's marked sequences. */
int tcsetattr(int fd, int optional_actions, const struct termios *termios_p)
{
    int (*next)(int, int, const struct termios *) = NULL;

    *(void **)&next = dlsym(RTLD_NEXT, "tcsetattr");
    port.modes = *termios_p;
    return port.fitted ? 0 : next(fd, optional_actions, termios_p);
}

static void fit_port(Bench *bench, const char *cabled_to)
{
    g_assert_true(sp_posix_open_pty(&port.pty, true, NULL));
    port.fitted = true;
    rig_run(bench->rig, "set out.device \"%s\"\nconnect %s out.line\nallow", port.pty.path,
            cabled_to);
}

static void remove_port(Bench *bench, const void *model)
{
    tear_down(bench, model);
    g_assert_false(port.breaking);
    if (port.fitted)
        sp_posix_close_pty(&port.pty);
    memset(&port, 0, sizeof port);
}

static void test_data(Bench *bench, const void *model)
{
    struct termios modes;
    SpPty pty;

    g_assert_true(sp_posix_open_pty(&pty, false, NULL));
    rig_run(bench->rig, "set out.device \"%s\"\nconnect probe.line out.line\nallow", pty.path);
    expect_transparency(bench, pty.master);
    rig_run(bench->rig, "set out.speed 300\nset out.stop-bits 2");
    g_assert_cmpint(tcgetattr(pty.slave, &modes), ==, 0);
    g_assert_true(cfgetospeed(&modes) == B300 && (modes.c_cflag & CSTOPB));
    rig_run(bench->rig, "add twin serial\nset twin.device \"%s\"", pty.path);
    rig_fails(bench->rig, SP_ERROR_INPUT, "allow", "in use");
    rig_fails(bench->rig, SP_ERROR_INPUT, "delete twin\nset out.speed 2000\nallow", "no rate of");
    rig_fails(bench->rig, SP_ERROR_INPUT, "set out.device /dev/null\nallow", "not a serial port");
    sp_posix_close_pty(&pty);
}

static void test_format(Bench *bench, const void *model)
{
    static const struct {
        const char *settings;
        tcflag_t flags;
    } formats[] = {
        {"bits 8", CS8},
        {"parity even", CS8 | PARENB},
        {"bits 7", CS7 | PARENB},
        {"parity odd", CS7 | PARENB | PARODD},
        {"stop-bits 2", CS7 | PARENB | PARODD | CSTOPB},
        {"parity none", CS7 | CSTOPB},
        {"bits 5", CS5 | CSTOPB},
    };

    fit_port(bench, "probe.line");
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
        rig_run(bench->rig, "set out.%s", formats[i].settings);
        g_assert_cmphex(port.modes.c_cflag & (CSIZE | PARENB | PARODD | CSTOPB), ==,
                        formats[i].flags);
    }
    /* The kernel is to mark breaks, and leave flow control and the leads to the bench. */
    g_assert_cmphex(port.modes.c_iflag & (PARMRK | IGNBRK | BRKINT | ISTRIP | IXON | IXOFF), ==,
                    PARMRK);
    g_assert_cmphex(port.modes.c_cflag & (CLOCAL | HUPCL | CRTSCTS), ==, CLOCAL | HUPCL);
}

static void test_leads_out(Bench *bench, const void *model)
{
    /* Opening a port raises both. */
    port.leads = TIOCM_DTR | TIOCM_RTS;
    fit_port(bench, "dl.line0");
    g_assert_cmphex(port.leads, ==, 0);
    rig_write(bench->rig, RCSR, DTR);
    g_assert_cmphex(port.leads, ==, TIOCM_DTR);
    rig_write(bench->rig, RCSR, DTR | RTS);
    g_assert_cmphex(port.leads, ==, TIOCM_DTR | TIOCM_RTS);
    rig_write(bench->rig, RCSR, RTS);
    g_assert_cmphex(port.leads, ==, TIOCM_RTS);
    rig_run(bench->rig, "disconnect dl.line0");
    g_assert_cmphex(port.leads, ==, 0);
}

static void test_leads_in(Bench *bench, const void *model)
{
    static const int leads[][2] = {
        {TIOCM_RNG, RING},
        {TIOCM_CAR, CARRIER},
        {TIOCM_CTS, CTS},
        {TIOCM_CAR | TIOCM_CTS, CARRIER | CTS},
        {0, 0},
    };

    fit_port(bench, "dl.line0");
    for (size_t i = 0; i < G_N_ELEMENTS(leads); i++) {
        port.leads = leads[i][0];
        WAIT_UNTIL(bench,
                   (int)(rig_read(bench->rig, RCSR) & (RING | CARRIER | CTS)) == leads[i][1]);
    }
    rig_run(bench->rig, "disconnect dl.line0\nconnect probe.line out.line");
    g_assert_false(sp_input_is_on(&bench->probe->dsr));
    port.leads |= TIOCM_DSR;
    WAIT_UNTIL(bench, sp_input_is_on(&bench->probe->dsr));
}

static void test_break_in(Bench *bench, const void *model)
{
    static const uint8_t wanted[] = {'a', 0377, 'b', 0, 'c', 'd'};

    fit_port(bench, "probe.line");
    put(port.pty.master, BYTES("a\377\377b\377\0\0c\377\0d"));
    WAIT_UNTIL(bench, bench->probe->received->len >= sizeof wanted);
    for (uint32_t i = 0; i < sizeof wanted; i++) {
        const ProbeCharacter got = probe_character(bench->probe, i);

        g_assert_cmpuint(got.character, ==, wanted[i]);
        g_assert_cmpuint(got.errors & SP_UART_BREAK, ==, wanted[i] == 0 ? SP_UART_BREAK : 0);
    }
}

static void test_break_held(Bench *bench, const void *model)
{
    fit_port(bench, "dl.line0");
    rig_write(bench->rig, XCSR, 1);
    WAIT_UNTIL(bench, port.breaking);
    rig_write(bench->rig, XCSR, 0);
    WAIT_UNTIL(bench, !port.breaking);
    rig_wait(bench->rig, 10 * SP_MS);
    /* The last is still on when the part goes. */
    rig_write(bench->rig, XCSR, 1);
    WAIT_UNTIL(bench, port.breaking);
    g_assert_cmpuint(port.breaks, ==, 2);
}

/* The bench sends text, a break and more text before the port has sent anything. */
static void test_break_in_order(Bench *bench, const void *model)
{
    g_autoptr(GByteArray) early = g_byte_array_new();

    fit_port(bench, "probe.line");
    port.queued = 6;
    probe_send(bench->probe, BYTES("before"));
    rig_wait(bench->rig, 100 * SP_MS);
    sp_uart_tx_set_break(&bench->probe->tx, true);
    rig_wait(bench->rig, 100 * SP_MS);
    sp_uart_tx_set_break(&bench->probe->tx, false);
    rig_wait(bench->rig, 100 * SP_MS);
    probe_send(bench->probe, BYTES("after"));
    rig_wait(bench->rig, 100 * SP_MS);
    expect_from(bench, port.pty.master, BYTES("before"));
    WAIT_UNTIL(bench, port.looks > 3);
    g_assert_true(gather(port.pty.master, early));
    g_assert_cmpuint(early->len + port.breaks, ==, 0);

    port.queued = 0;
    expect_from(bench, port.pty.master, BYTES("after"));
    g_assert_cmpuint(port.breaks, ==, 1);
    g_assert_false(port.breaking);
    g_assert_cmpint(port.break_lasted, >, G_USEC_PER_SEC / 960);
}

static void test_unplugged(Bench *bench, const void *model)
{
    port.leads = TIOCM_CAR;
    fit_port(bench, "dl.line0");
    g_assert_true(rig_read(bench->rig, RCSR) & CARRIER);
    sp_posix_close(&port.pty.master);
    WAIT_UNTIL(bench, is_in_state(bench, "failed"));
    assert_contains(rig_run(bench->rig, "show status out"), "has gone");
    g_assert_false(rig_read(bench->rig, RCSR) & CARRIER);

    sp_posix_close_pty(&port.pty);
    g_assert_true(sp_posix_open_pty(&port.pty, true, NULL));
    rig_run(bench->rig, "set out.device \"%s\"\nallow", port.pty.path);
    WAIT_UNTIL(bench, is_in_state(bench, "connected"));
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        void (*run)(Bench *bench, const void *model);
    } tests[] = {
        {"/serial-port/data", test_data},
        {"/serial-port/format", test_format},
        {"/serial-port/leads-out", test_leads_out},
        {"/serial-port/leads-in", test_leads_in},
        {"/serial-port/break-in", test_break_in},
        {"/serial-port/break-held", test_break_held},
        {"/serial-port/break-in-order", test_break_in_order},
        {"/serial-port/unplugged", test_unplugged},
    };

    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Bench, "serial", set_up, tests[i].run, remove_port);
    return g_test_run();
}
