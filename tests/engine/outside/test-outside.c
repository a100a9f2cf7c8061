/* The lines to the outside, against sockets, pseudo-terminals and programs that each test sets up
 * for itself on loopback. */
#include "outside-bench.h"

#include <fcntl.h>
#include <gio/gio.h>
#include <signal.h>
#include <sys/socket.h>

#define IAC "\377"
#define OFFER IAC "\373\001" IAC "\373\003"

static uint16_t port_of(const Bench *bench)
{
    rig_run(bench->rig, "allow");

    g_autofree char *place = status(bench, "place");

    g_assert_true(g_str_has_prefix(place, "127.0.0.1:"));
    return (uint16_t)g_ascii_strtoull(strchr(place, ':') + 1, NULL, 10);
}

static GSocket *new_socket(void)
{
    return g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
}

static GSocket *call_port(uint16_t port)
{
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string("127.0.0.1", port);
    GSocket *socket = new_socket();

    g_assert_true(g_socket_connect(socket, address, NULL, NULL));
    return socket;
}

static GSocket *call(const Bench *bench)
{
    return call_port(port_of(bench));
}

static GSocket *new_server(uint16_t *port)
{
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    GSocket *server = new_socket();

    g_assert_true(g_socket_bind(server, address, true, NULL) && g_socket_listen(server, NULL));

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(server, NULL);

    g_socket_set_blocking(server, false);
    *port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return server;
}

static void test_raw(Bench *bench, const void *model)
{
    rig_run(bench->rig, "set out.protocol raw\nconnect probe.line out.line");

    g_autoptr(GSocket) client = call(bench);

    expect_transparency(bench, g_socket_get_fd(client));
}

static void test_telnet(Bench *bench, const void *model)
{
    rig_run(bench->rig, "connect probe.line out.line");

    g_autoptr(GSocket) client = call(bench);
    const int fd = g_socket_get_fd(client);

    expect_from(bench, fd, BYTES(OFFER));
    put(fd, BYTES(IAC "\375\001a" IAC "\373\037" IAC "\372\037\0P\0\030" IAC "\360"
                      "\r\0b\r\n" IAC IAC "\177"));
    expect_on_line(bench, BYTES("a\rb\r\377\177"));
    expect_from(bench, fd, BYTES(IAC "\376\037"));
    probe_send(bench->probe, BYTES("\r\n\rx\377"));
    expect_from(bench, fd, BYTES("\r\n\r\0x" IAC IAC));

    put(fd, BYTES(IAC "\373\0\r\0\r\n"));
    expect_on_line(bench, BYTES("\r\0\r\n"));
    expect_from(bench, fd, BYTES(IAC "\375\0"));

    put(fd, BYTES(IAC "\363"));
    WAIT_UNTIL(bench, bench->probe->received->len > 0);
    g_assert_true(probe_character(bench->probe, 0).errors & SP_UART_BREAK);
    sp_uart_tx_set_break(&bench->probe->tx, true);
    expect_from(bench, fd, BYTES(IAC "\363"));
}

/* RFC 854: Synch is IAC DM, with the DM sent as urgent data. */
static void test_telnet_commands(Bench *bench, const void *model)
{
    g_autofree char *endless = g_strnfill(17000, 'o');
    g_autoptr(GByteArray) got = g_byte_array_new();

    rig_run(bench->rig, "connect probe.line out.line");

    g_autoptr(GSocket) client = call(bench);
    const int fd = g_socket_get_fd(client);

    g_assert_cmpint(send(fd, BYTES("ab" IAC "\362"), MSG_OOB), ==, 4);
    put(fd, BYTES("cd"));
    expect_on_line(bench, BYTES("abcd"));
    put(fd, BYTES("a" IAC "\363b" IAC "\363c"));
    expect_on_line(bench, BYTES("a\0b\0c"));

    put(fd, BYTES(IAC "\372\030"));
    put(fd, endless, strlen(endless));
    WAIT_UNTIL(bench, !gather(fd, got));
    expect_on_line(bench, BYTES(""));
}

/* The first caller has finished sending, and still has its answers to come. */
static void test_next_caller(Bench *bench, const void *model)
{
    g_autofree char *text = g_strnfill(2000, 'a');

    rig_run(bench->rig, "set out.protocol raw\nconnect probe.line out.line");

    g_autoptr(GSocket) first = call(bench);

    put(g_socket_get_fd(first), text, 2000);
    g_assert_true(g_socket_shutdown(first, false, true, NULL));
    WAIT_UNTIL(bench, bench->probe->received->len > 100);

    g_autoptr(GSocket) second = call(bench);

    WAIT_UNTIL(bench, bench->probe->received->len > 1000);
    probe_send(bench->probe, BYTES("mine"));
    expect_from(bench, g_socket_get_fd(first), BYTES("mine"));
    expect_on_line(bench, text, 2000);
    put(g_socket_get_fd(second), BYTES("b"));
    expect_on_line(bench, BYTES("b"));
}

static void test_held_before_call(Bench *bench, const void *model)
{
    rig_run(bench->rig,
            "set out.protocol raw\nset out.xon-xoff on\nconnect probe.line out.line\nallow");
    probe_send(bench->probe, BYTES("\023"));
    rig_wait(bench->rig, SP_SECOND);

    g_autoptr(GSocket) client = call(bench);

    put(g_socket_get_fd(client), BYTES("early"));
    WAIT_UNTIL(bench, is_in_state(bench, "connected"));
    rig_run(bench->rig, "run 1s");
    sp_outside_serve(0);
    expect_on_line(bench, BYTES(""));
    probe_send(bench->probe, BYTES("\021"));
    expect_on_line(bench, BYTES("early"));
}

static void test_paste(Bench *bench, const void *model)
{
    g_autofree char *text = g_strnfill(4000, 'p');

    rig_run(bench->rig, "set out.xon-xoff on\nconnect probe.line out.line");

    g_autoptr(GSocket) client = call(bench);

    put(g_socket_get_fd(client), text, 4000);
    WAIT_UNTIL(bench, bench->probe->received->len > 960);
    g_assert_cmpint((probe_character(bench->probe, 960).time -
                     probe_character(bench->probe, 0).time + SP_MS / 2) /
                        SP_MS,
                    ==, 1000);
    probe_send(bench->probe, "\023", 1);
    rig_wait(bench->rig, 10 * SP_SECOND);
    g_assert_cmpuint(bench->probe->received->len, <, 980);
    probe_send(bench->probe, "\021", 1);
    expect_on_line(bench, text, 4000);
}

static void test_modem_leads(Bench *bench, const void *model)
{
    g_autoptr(GByteArray) got = g_byte_array_new();

    rig_run(bench->rig, "connect dl.line0 out.line");

    g_autoptr(GSocket) first = call(bench);

    WAIT_UNTIL(bench, is_in_state(bench, "ringing"));
    rig_run(bench->rig, "expect word 775610 140000\ndeposit 775610 2\nexpect word 775610 130002");

    g_autoptr(GSocket) second = call(bench);

    expect_from(bench, g_socket_get_fd(second), BYTES("The line is busy.\r\n"));
    rig_run(bench->rig, "deposit 775610 0");
    WAIT_UNTIL(bench, !gather(g_socket_get_fd(first), got));
    rig_run(bench->rig, "deposit 775610 2");

    g_autoptr(GSocket) third = call(bench);

    WAIT_UNTIL(bench, rig_read(bench->rig, 0775610) & 010000);
    g_socket_close(third, NULL);
    WAIT_UNTIL(bench, rig_read(bench->rig, 0775610) == 0100002);
}

static bool has_prompt(int fd, GByteArray *got)
{
    g_assert_true(gather(fd, got));
    return got->len > 0 && g_strstr_len((const char *)got->data, got->len, "TEST> ") != NULL;
}

static void test_hundred_calls(Bench *bench, const void *model)
{
    rig_run(bench->rig, "connect dl.line0 out.line\nset host.program test-set\n"
                        "await console \"TEST> \"");
    for (uint32_t i = 0; i <= 100; i++) {
        g_autoptr(GSocket) client = call(bench);
        g_autoptr(GByteArray) got = g_byte_array_new();

        /* Every other caller is gone before it is answered. */
        if (i % 2 == 0)
            WAIT_UNTIL(bench, has_prompt(g_socket_get_fd(client), got));
    }
    rig_run(bench->rig, "type console \"HELP\\r\"\nawait console \"SHOW LINE\"");
}

/* A peer that never reads loses characters. One that floods is made to wait. */
static void test_slow_and_fast_peers(Bench *bench, const void *model)
{
    static const uint8_t flood[4096] = {0};
    g_autofree char *place = NULL;
    size_t accepted = 0;

    rig_run(bench->rig, "connect probe.line out.line\nallow");
    place = status(bench, "place");

    int fd = open(place, O_RDWR | O_NOCTTY | O_NONBLOCK);

    for (uint32_t i = 0; i < 1000; i++) {
        accepted += (size_t)sp_posix_write(fd, flood, sizeof flood);
        sp_outside_serve(0);
    }
    g_assert_cmpuint(accepted, <, sizeof flood * 100);
    for (uint32_t i = 0; i < 50; i++)
        probe_send(bench->probe, flood, sizeof flood);
    rig_wait(bench->rig, 4 * SP_MINUTE);

    g_autofree char *lost = status(bench, "characters-lost");

    g_assert_cmpstr(lost, !=, "0");
    g_assert_false(sp_input_is_on(&bench->probe->cts));
    sp_posix_close(&fd);
}

static void test_idle(Bench *bench, const void *model)
{
    rig_run(bench->rig, "connect probe.line out.line");

    g_autoptr(GSocket) client = call(bench);

    expect_from(bench, g_socket_get_fd(client), BYTES(OFFER));
    g_assert_false(g_main_context_pending(NULL));
    g_assert_cmpint(sp_clock_next(&rig_bench(bench->rig)->clock), ==, SP_NEVER);
}

/* A current loop has no DTR to answer with. */
static void test_current_loop(Bench *bench, const void *model)
{
    g_autoptr(GByteArray) got = g_byte_array_new();

    rig_run(bench->rig, "remove dl\nadd loop dl11-c\ninsert loop\nconnect loop.line0 out.line\n"
                        "set host.program test-set\nrun 1s");

    g_autoptr(GSocket) client = call(bench);

    put(g_socket_get_fd(client), BYTES("\025\r\n"));
    WAIT_UNTIL(bench, has_prompt(g_socket_get_fd(client), got));
    g_assert_true(is_in_state(bench, "connected"));
}

/* The whole program, paced by its own `speed`. The script ends when the caller types. */
static void test_command_line(Bench *bench, const void *model)
{
    const char *folder = g_getenv("SWITCHPACK_BIN");

    if (folder == NULL) {
        g_test_skip("SWITCHPACK_BIN is not set");
        return;
    }

    g_autofree char *program = g_build_filename(folder, "switchpack-cli", NULL);
    g_autofree char *script = g_build_filename(bench->folder, "file", NULL);

    g_assert_true(g_file_set_contents(script,
                                      "system unibus\nadd net tcp\nadd vt vt100\n"
                                      "connect vt.line net.line\npower on\nspeed 1\n"
                                      "await vt hello within 2min\n",
                                      -1, NULL));

    g_autoptr(GSubprocess) cli =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, program, "run", script, NULL);
    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(cli));
    g_autofree char *notice = g_data_input_stream_read_line(output, NULL, NULL, NULL);

    g_assert_true(notice != NULL && g_str_has_prefix(notice, "net: the line is at 127.0.0.1:"));

    g_autoptr(GSocket) client =
        call_port((uint16_t)g_ascii_strtoull(strrchr(notice, ':') + 1, NULL, 10));

    put(g_socket_get_fd(client), BYTES("hello"));
    g_assert_true(g_subprocess_wait_check(cli, NULL, NULL));
}

static void test_port_in_use(Bench *bench, const void *model)
{
    uint16_t port = 0;
    g_autoptr(GSocket) server = new_server(&port);

    rig_run(bench->rig, "set out.port %u", port);
    rig_fails(bench->rig, SP_ERROR_INPUT, "run 1s", "already in use");
    g_assert_true(is_in_state(bench, "failed"));
    g_socket_close(server, NULL);
    g_assert_cmpuint(port_of(bench), ==, port);
}

static void test_connect(Bench *bench, const void *model)
{
    uint16_t port = 0;
    g_autoptr(GSocket) server = new_server(&port);

    rig_run(bench->rig, "set out.mode connect\nconnect vt.line out.line");
    rig_fails(bench->rig, SP_ERROR_INPUT, "allow", "set the port");
    rig_run(bench->rig, "set out.port %u\nallow", port);
    for (uint32_t i = 0; i < 2; i++) {
        g_autoptr(GSocket) peer = NULL;
        g_autoptr(GByteArray) got = g_byte_array_new();

        WAIT_UNTIL(bench, (peer = g_socket_accept(server, NULL, NULL)) != NULL);
        put(g_socket_get_fd(peer), BYTES(OFFER "one\r\ntwo"));
        expect_from(bench, g_socket_get_fd(peer), BYTES(IAC "\375\001" IAC "\375\003"));
        WAIT_UNTIL(bench, shows(bench, "one\r\ntwo") && is_in_state(bench, "connected"));
        rig_run(bench->rig, "key vt long-break");
        WAIT_UNTIL(bench, !gather(g_socket_get_fd(peer), got));
    }
}

static void test_pty(Bench *bench, const void *model)
{
    g_autofree char *link = g_build_filename(bench->folder, "file", NULL);

    rig_run(bench->rig, "set out.link \"%s\"\nconnect probe.line out.line\nallow", link);
    for (uint32_t i = 0; i < 2; i++) {
        int fd = open(link, O_RDWR | O_NOCTTY | O_NONBLOCK);

        expect_transparency(bench, fd);
        sp_posix_close(&fd);
    }
    rig_run(bench->rig, "power off");
    g_assert_false(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    g_assert_true(g_file_set_contents(link, "mine", -1, NULL));
    rig_fails(bench->rig, SP_ERROR_INPUT, "power on", "cannot make the link");
    g_assert_false(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
}

static void test_interrupted_pty(Bench *bench, const void *model)
{
    g_autofree char *program = rig_cli_path();
    g_autofree char *link = g_build_filename(bench->folder, "file", NULL);
    g_autofree char *script = g_strdup_printf(
        "system unibus\nadd p pty\nset p.link \"%s\"\npower on\nshow time\nspeed 1\nrun 2min\n",
        link);
    g_autoptr(GSubprocess) cli =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                         program, "run", "-", NULL);
    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(cli));
    GOutputStream *input = g_subprocess_get_stdin_pipe(cli);

    g_assert_true(g_output_stream_write_all(input, script, strlen(script), NULL, NULL, NULL));
    g_assert_true(g_output_stream_close(input, NULL, NULL));
    g_free(g_data_input_stream_read_line(output, NULL, NULL, NULL));
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    g_subprocess_send_signal(cli, SIGTERM);
    g_assert_true(g_subprocess_wait(cli, NULL, NULL));
    g_assert_cmpint(g_subprocess_get_term_sig(cli), ==, SIGTERM);
    g_assert_false(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
}

/* The job in the background keeps the terminal open until it is hung up, and the bench keeps
 * sending. */
static void test_shell_ends(Bench *bench, const void *model)
{
    rig_run(bench->rig, "set out.command \"trap '' HUP; (while test -t 1; do sleep 1; done) & echo "
                        "bye\"\nconnect probe.line out.line\nallow");
    for (const int64_t deadline = g_get_monotonic_time() + PATIENCE;
         !is_in_state(bench, "waiting");) {
        probe_send(bench->probe, BYTES("\021"));
        step(bench, deadline, "the call ends");
    }
    expect_on_line(bench, BYTES("bye\r\n"));
}

static void test_shell(Bench *bench, const void *model)
{
    rig_run(bench->rig, "set out.command \"read a; echo $TERM-$a; stty size\"\n"
                        "connect vt.line out.line\ntype vt \"hi\\r\"");
    WAIT_UNTIL(bench, shows(bench, "vt100-hi\r\n24 80") && is_in_state(bench, "waiting"));
}

static void test_interrupt_listing(Bench *bench, const void *model)
{
    rig_run(bench->rig, "set out.speed 300\nset vt.speed 300\nconnect vt.line out.line\n"
                        "set out.command \"trap 'echo stopped' INT; yes listing\"\nallow");
    WAIT_UNTIL(bench, shows(bench, "listing\r\nlisting"));
    rig_run(bench->rig, "type vt \"\\003\"");
    WAIT_UNTIL(bench, shows(bench, "stopped"));
    g_assert_cmpuint(strlen(rig_text(bench->rig, "vt")), <, 4096);
}

static void test_consent(Bench *bench, const void *model)
{
    g_autofree char *file = g_build_filename(bench->folder, "file", NULL);
    const char *saved = "switchpack-bench 1\nsystem unibus\nadd out shell\nset out.command cat\n"
                        "power on\n";

    g_assert_true(g_file_set_contents(file, saved, -1, NULL));
    assert_contains(rig_run(bench->rig, "open \"%s\"\npower off\npower on\nrun 1s", file),
                    "not started");
    g_assert_true(is_in_state(bench, "closed"));
    rig_fails(bench->rig, SP_ERROR_INPUT, "allow console", "needs no consent");
    rig_run(bench->rig, "expect status out state closed\nallow out\n"
                        "expect status out state connected");

    /* Run as a script, a saved bench is still not the user's own word. */
    rig_run(bench->rig, "%srun 1s\nexpect status out state closed", saved);
    rig_fails(bench->rig, SP_ERROR_INPUT, "allow", "works only in a script");

    g_auto(GStrv) seen = sp_outside_pending(bench->outside);

    g_assert_cmpstrv(seen, ((const char *[]){"out: run the command \"cat\"", NULL}));
    rig_run(bench->rig, "set out.command \"cat -u\"");
    g_assert_true(sp_outside_allow(bench->outside, (const char *const *)seen, NULL));
    rig_run(bench->rig, "expect status out state closed\nset out.command cat");
    g_assert_true(sp_outside_allow(bench->outside, (const char *const *)seen, NULL));
    rig_run(bench->rig, "power off\npower on\nexpect status out state connected\n"
                        "set out.command true\nrun 1s\nexpect status out state closed");
}

static bool has_program(const char *name)
{
    g_autofree char *path = g_find_program_in_path(name);

    if (path == NULL)
        g_test_skip_printf("%s is not installed", name);
    return path != NULL;
}

/* The terminal runs a real client, which calls the line that the test set serves. */
static void test_telnet_client(Bench *bench, const void *model)
{
    if (!has_program("telnet"))
        return;
    rig_run(bench->rig, "connect dl.line0 out.line\nset host.program test-set");
    rig_run(bench->rig,
            "add client shell\nset client.command \"telnet 127.0.0.1 %u\"\n"
            "connect vt.line client.line\nallow",
            port_of(bench));
    WAIT_UNTIL(bench, shows(bench, "TEST> "));
    rig_run(bench->rig, "type vt \"SHOW LINE\\r\"");
    WAIT_UNTIL(bench, shows(bench, "10 in,"));
}

/* SIMH's PDP-11 adds one to each character that comes in on its console line, and sends it back.
 * It listens on the port that it is given, so this asks the system for a free one first. */
static void test_simh(Bench *bench, const void *model)
{
    const char *shim =
        g_test_get_filename(G_TEST_BUILT, "engine", "outside", "libloopback-only.so", NULL);
    uint16_t port = 0;

    if (!has_program(shim) || !has_program("pdp11"))
        return;
    g_object_unref(new_server(&port));

    g_autofree char *file = g_build_filename(bench->folder, "file", NULL);
    g_autofree char *setup = g_strdup_printf(
        "set console telnet=%u\nd 1000 105737\nd 1002 177560\nd 1004 100375\nd 1006 113700\n"
        "d 1010 177562\nd 1012 5200\nd 1014 110037\nd 1016 177566\nd 1020 767\ngo 1000\nquit\n",
        port);

    g_assert_true(g_file_set_contents(file, setup, -1, NULL));
    rig_run(bench->rig,
            "add simh shell\nset simh.command \"LD_PRELOAD='%s' pdp11 '%s'\"\n"
            "set out.mode connect\nset out.port %u\nconnect vt.line out.line\nallow",
            shim, file, port);
    WAIT_UNTIL(bench, shows(bench, "simulator"));
    rig_run(bench->rig, "type vt H");
    WAIT_UNTIL(bench, shows(bench, "\nI"));
}

int main(int argc, char **argv)
{
    static const struct {
        const char *path;
        const char *model;
        void (*run)(Bench *bench, const void *model);
    } tests[] = {
        {"/outside/tcp/raw", "tcp", test_raw},
        {"/outside/tcp/telnet", "tcp", test_telnet},
        {"/outside/tcp/telnet-commands", "tcp", test_telnet_commands},
        {"/outside/tcp/next-caller", "tcp", test_next_caller},
        {"/outside/tcp/held-before-call", "tcp", test_held_before_call},
        {"/outside/tcp/paste", "tcp", test_paste},
        {"/outside/tcp/modem-leads", "tcp", test_modem_leads},
        {"/outside/tcp/hundred-calls", "tcp", test_hundred_calls},
        {"/outside/tcp/idle", "tcp", test_idle},
        {"/outside/tcp/current-loop", "tcp", test_current_loop},
        {"/outside/tcp/command-line", "tcp", test_command_line},
        {"/outside/tcp/port-in-use", "tcp", test_port_in_use},
        {"/outside/tcp/connect", "tcp", test_connect},
        {"/outside/tcp/telnet-client", "tcp", test_telnet_client},
        {"/outside/tcp/simh", "tcp", test_simh},
        {"/outside/pty/transparent", "pty", test_pty},
        {"/outside/pty/slow-and-fast-peers", "pty", test_slow_and_fast_peers},
        {"/outside/pty/interrupted", "pty", test_interrupted_pty},
        {"/outside/shell/ends", "shell", test_shell_ends},
        {"/outside/shell/runs", "shell", test_shell},
        {"/outside/shell/interrupt-listing", "shell", test_interrupt_listing},
        {"/outside/consent", "pty", test_consent},
    };

    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Bench, tests[i].model, set_up, tests[i].run, tear_down);
    return g_test_run();
}
