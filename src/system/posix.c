#include "system/posix.h"

#include "core/bench.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define OPEN_FLAGS (O_RDWR | O_NOCTTY | O_CLOEXEC)

static bool must_wait(void)
{
    return errno == EAGAIN || errno == EINTR;
}

ssize_t sp_posix_read(int fd, uint8_t *bytes, size_t size)
{
    const ssize_t length = read(fd, bytes, size);

    if (length > 0)
        return length;
    return length < 0 && must_wait() ? 0 : -1;
}

/* GSocket has already set SIGPIPE to be ignored. */
ssize_t sp_posix_write(int fd, const uint8_t *bytes, size_t length)
{
    const ssize_t sent = length > 0 ? write(fd, bytes, length) : 0;

    return sent < 0 && must_wait() ? 0 : sent;
}

void sp_posix_close(int *fd)
{
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

int sp_posix_open_in_place(const char *path)
{
    return open(path, O_WRONLY | O_CLOEXEC);
}

bool sp_posix_write_at(int fd, size_t offset, const uint8_t *bytes, size_t length)
{
    return pwrite(fd, bytes, length, (off_t)offset) == (ssize_t)length;
}

void sp_posix_sync(int fd)
{
    (void)fsync(fd);
}

int sp_posix_lock(const char *path)
{
    int fd = open(path, OPEN_FLAGS | O_CREAT, 0600);

    if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) != 0)
        sp_posix_close(&fd);
    return fd;
}

void sp_posix_tune_socket(int fd)
{
    const int on = 1;

    (void)setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    (void)setsockopt(fd, SOL_SOCKET, SO_OOBINLINE, &on, sizeof on);
}

static bool open_slave(SpPty *pty)
{
    if (pty->master < 0 || grantpt(pty->master) != 0 || unlockpt(pty->master) != 0)
        return false;
    pty->path = g_strdup(ptsname(pty->master));
    pty->slave = pty->path != NULL ? open(pty->path, OPEN_FLAGS) : -1;
    return pty->slave >= 0 && fcntl(pty->master, F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(pty->master, F_SETFL, O_NONBLOCK) == 0;
}

bool sp_posix_open_pty(SpPty *pty, bool raw, GError **error)
{
    const struct winsize size = {.ws_row = 24, .ws_col = 80};
    struct termios modes;

    *pty = (SpPty){.master = posix_openpt(O_RDWR | O_NOCTTY), .slave = -1};
    if (!open_slave(pty) || tcgetattr(pty->slave, &modes) != 0) {
        sp_refuse(error, _("cannot make a pseudo-terminal: %s"), g_strerror(errno));
        sp_posix_close_pty(pty);
        return false;
    }
    if (raw)
        cfmakeraw(&modes);
    (void)tcsetattr(pty->slave, TCSANOW, &modes);
    (void)ioctl(pty->slave, TIOCSWINSZ, &size);
    return true;
}

void sp_posix_close_pty(SpPty *pty)
{
    sp_posix_close(&pty->slave);
    sp_posix_close(&pty->master);
    g_clear_pointer(&pty->path, g_free);
}

/* In the child, where only async-signal-safe calls may be made. */
static void take_terminal(void *data)
{
    static const int inherited[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE};

    for (size_t i = 0; i < G_N_ELEMENTS(inherited); i++)
        (void)signal(inherited[i], SIG_DFL);
    (void)setsid();
    (void)ioctl(STDIN_FILENO, TIOCSCTTY, 0);
}

bool sp_posix_spawn(SpPty *pty, const char *command, GPid *child, GError **error)
{
    const char *const argv[] = {"/bin/sh", "-c", command, NULL};
    g_auto(GStrv) environment = g_get_environ();

    /* A VT100 shows only ASCII. */
    environment = g_environ_setenv(environment, "TERM", "vt100", true);
    environment = g_environ_setenv(environment, "LC_ALL", "C", true);
    environment = g_environ_unsetenv(g_environ_unsetenv(environment, "LINES"), "COLUMNS");

    const bool spawned = g_spawn_async_with_pipes_and_fds(
        NULL, argv, (const char *const *)environment, G_SPAWN_DO_NOT_REAP_CHILD, take_terminal,
        NULL, pty->slave, pty->slave, pty->slave, NULL, NULL, 0, child, NULL, NULL, NULL, error);

    sp_posix_close(&pty->slave);
    return spawned;
}

/* Output is stopped meanwhile, or the program could fill the queue again before it is signalled.
 * Polling the slave makes the kernel deal with the character now. */
bool sp_posix_interrupt(const SpPty *pty, uint8_t character)
{
    struct termios modes;

    if (character == 0 || character >= ' ' || tcgetattr(pty->master, &modes) != 0 ||
        (modes.c_lflag & (ISIG | NOFLSH)) != ISIG || modes.c_cc[VINTR] != character)
        return false;

    struct pollfd slave = {open(pty->path, OPEN_FLAGS | O_NONBLOCK), POLLIN};

    (void)tcflow(slave.fd, TCOOFF);
    (void)tcflush(pty->master, TCIFLUSH);

    const bool sent = sp_posix_write(pty->master, &character, 1) == 1;

    (void)poll(&slave, 1, 0);
    (void)tcflow(slave.fd, TCOON);
    sp_posix_close(&slave.fd);
    return sent;
}

/* Interned paths, which a signal handler may read while any thread changes the list. */
static const char *links[SP_MAX_PARTS];

static void replace_link(const char *old, const char *new)
{
    for (size_t i = 0; i < G_N_ELEMENTS(links); i++) {
        if (g_atomic_pointer_compare_and_exchange(&links[i], old, new))
            break;
    }
}

static void remove_links(int number)
{
    for (size_t i = 0; i < G_N_ELEMENTS(links); i++) {
        const char *path = g_atomic_pointer_get(&links[i]);
        struct stat status;

        if (path != NULL && lstat(path, &status) == 0 && S_ISLNK(status.st_mode))
            (void)unlink(path);
    }
    (void)raise(number);
}

static void remove_link_on_signals(const char *path)
{
    static const int endings[] = {SIGHUP, SIGINT, SIGTERM};
    const struct sigaction action = {.sa_handler = remove_links, .sa_flags = (int)SA_RESETHAND};

    replace_link(NULL, g_intern_string(path));
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        struct sigaction old;

        if (sigaction(endings[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            (void)sigaction(endings[i], &action, NULL);
    }
}

static bool leads_to(const char *path, const char *target)
{
    g_autofree char *present = g_file_read_link(path, NULL);

    return g_strcmp0(present, target) == 0;
}

void sp_posix_unlink(const char *target, const char *path)
{
    replace_link(g_intern_string(path), NULL);
    if (leads_to(path, target))
        (void)unlink(path);
}

bool sp_posix_link(const char *target, const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_IS_SYMLINK) && !g_file_test(path, G_FILE_TEST_EXISTS))
        (void)unlink(path);
    if (leads_to(path, target))
        (void)unlink(path);
    if (symlink(target, path) != 0)
        return sp_refuse(error, _("cannot make the link %s: %s; choose another path"), path,
                         g_strerror(errno));
    remove_link_on_signals(path);
    return true;
}

int sp_posix_open_serial(const char *path, GError **error)
{
    int fd = open(path, OPEN_FLAGS | O_NONBLOCK);

    if (fd < 0)
        sp_refuse(error, _("cannot open %s: %s"), path, g_strerror(errno));
    else if (!isatty(fd))
        sp_refuse(error, _("%s is not a serial port; name one, such as /dev/ttyUSB0"), path);
    else if (flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        sp_refuse(error, _("%s is in use; close the program that has it open"), path);
    else
        return fd;
    sp_posix_close(&fd);
    return -1;
}

/* Closing waits for unsent output, which a stopped port would hold for many seconds. */
void sp_posix_close_serial(int fd)
{
    (void)tcflush(fd, TCOFLUSH);
    close(fd);
}

static speed_t speed_code(uint32_t baud)
{
    static const struct {
        uint32_t baud;
        speed_t code;
    } speeds[] = {
        {50, B50},     {75, B75},     {110, B110},   {134, B134},     {150, B150},
        {200, B200},   {300, B300},   {600, B600},   {1200, B1200},   {1800, B1800},
        {2400, B2400}, {4800, B4800}, {9600, B9600}, {19200, B19200}, {38400, B38400},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++) {
        if (speeds[i].baud == baud)
            return speeds[i].code;
    }
    return B0;
}

bool sp_posix_set_format(int fd, uint32_t baud, const SpFormat *format, GError **error)
{
    static const tcflag_t sizes[] = {CS5, CS6, CS7, CS8};
    struct termios modes;

    if (speed_code(baud) == B0)
        return sp_refuse(error, _("a real port has no rate of %u; use one such as 2400 or 4800"),
                         baud);
    if (tcgetattr(fd, &modes) == 0) {
        cfmakeraw(&modes);
        modes.c_iflag = INPCK | PARMRK;
        modes.c_cflag = CREAD | CLOCAL | HUPCL | sizes[format->data_bits - 5] |
                        (format->stop_halves > 2 ? CSTOPB : 0) |
                        (format->parity != SP_PARITY_NONE ? PARENB : 0) |
                        (format->parity == SP_PARITY_ODD ? PARODD : 0);
        if (cfsetspeed(&modes, speed_code(baud)) == 0 && tcsetattr(fd, TCSANOW, &modes) == 0)
            return true;
    }
    return sp_refuse(error, _("the port does not take this speed and format: %s"),
                     g_strerror(errno));
}

bool sp_posix_is_drained(int fd)
{
    int queued = 0;

#ifdef TIOCSERGETLSR
    unsigned int status = 0;

    /* Where the driver has this, it sees into the UART too. */
    if (ioctl(fd, TIOCSERGETLSR, &status) == 0 && !(status & TIOCSER_TEMT))
        return false;
#endif
    return ioctl(fd, TIOCOUTQ, &queued) != 0 || queued == 0;
}

void sp_posix_set_break(int fd, bool on)
{
    (void)ioctl(fd, on ? TIOCSBRK : TIOCCBRK, 0);
}

void sp_posix_set_leads(int fd, bool dtr, bool rts)
{
    const int raised = (dtr ? TIOCM_DTR : 0) | (rts ? TIOCM_RTS : 0);
    const int dropped = raised ^ (TIOCM_DTR | TIOCM_RTS);

    (void)ioctl(fd, TIOCMBIS, &raised);
    (void)ioctl(fd, TIOCMBIC, &dropped);
}

bool sp_posix_get_leads(int fd, uint32_t *leads)
{
    int bits = 0;

    if (ioctl(fd, TIOCMGET, &bits) != 0)
        return false;
    *leads = (bits & TIOCM_CTS ? SP_LEAD_CTS : 0) | (bits & TIOCM_DSR ? SP_LEAD_DSR : 0) |
             (bits & TIOCM_CAR ? SP_LEAD_CARRIER : 0) | (bits & TIOCM_RNG ? SP_LEAD_RING : 0);
    return true;
}
