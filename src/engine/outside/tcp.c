/* A line over TCP. It takes one caller at a time, or calls out and keeps trying. */
#include "engine/outside/line.h"
#include "engine/outside/telnet.h"
#include "script/words.h"
#include "system/posix.h"

#include <gio/gio.h>

#define BACKLOG 128
#define RETRY_MS 1000
#define TURN_MS 50

typedef enum { PORT = SP_OUTSIDE_OWN_CONTROLS, PROTOCOL, MODE, ADDRESS } Control;

typedef struct {
    SpOutsideLine line;
    GSocket *listener;
    GSource *accept_watch;
    GCancellable *calling;
    GSource *retry;
    bool complained;
    GSocketConnection *connection; /* Owns the socket of a call that was made from here. */
    GSocket *peer;
    SpTelnet *telnet;
} Tcp;

static bool is_caller(const SpOutsideLine *line)
{
    return line->part.controls[MODE] != 0;
}

static bool is_telnet(const SpOutsideLine *line)
{
    return line->part.controls[PROTOCOL] == 0;
}

static char *request(const SpOutsideLine *line)
{
    g_autoptr(GInetAddress) address = g_inet_address_new_from_string(line->part.texts[ADDRESS]);
    g_autofree char *name = sp_words_quote(line->part.texts[ADDRESS], -1);
    const int32_t port = line->part.controls[PORT];
    g_autofree char *where = port == 0 ? g_strdup_printf(_("%s, on any free port"), name)
                                       : g_strdup_printf(_("%s, port %d"), name, port);

    if (is_caller(line))
        return g_strdup_printf(_("connect to %s"), where);
    if (address != NULL && g_inet_address_get_is_loopback(address))
        return g_strdup_printf(_("listen at %s, for this computer only"), where);
    return g_strdup_printf(_("listen at %s, open to other computers with no password"), where);
}

/* Takes the socket. */
static void begin_call(Tcp *tcp, GSocket *peer)
{
    tcp->peer = peer;
    sp_posix_tune_socket(g_socket_get_fd(peer));
    g_socket_set_keepalive(peer, true);
    if (is_telnet(&tcp->line))
        tcp->telnet = sp_telnet_new(&tcp->line, !is_caller(&tcp->line));
    sp_outside_line_begin_call(&tcp->line, g_socket_get_fd(peer));
}

/* Closing with input unread resets the connection, and the peer may then lose what it was sent. */
static void close_gently(GSocket *peer)
{
    uint8_t unread[4096];

    sp_posix_read(g_socket_get_fd(peer), unread, sizeof unread);
    g_socket_close(peer, NULL);
    g_object_unref(peer);
}

static void turn_away(const Tcp *tcp, GSocket *caller)
{
    static const char busy[] = "The line is busy.\r\n";

    if (is_telnet(&tcp->line))
        sp_posix_write(g_socket_get_fd(caller), (const uint8_t *)busy, strlen(busy));
    close_gently(caller);
}

static gboolean watch_for_callers(void *data);

static gboolean accept_caller(GSocket *listener, GIOCondition condition, void *data)
{
    Tcp *tcp = data;
    SpOutsideLine *line = data;
    g_autoptr(GError) error = NULL;

    /* The last caller may have gone a moment ago. The next waits while its input is delivered. */
    sp_outside_line_read(line);
    if (line->ended && line->inbound->len > 0 && !line->held) {
        sp_source_start(&tcp->accept_watch, g_timeout_source_new(TURN_MS), watch_for_callers, tcp);
        return G_SOURCE_CONTINUE;
    }

    GSocket *caller = g_socket_accept(listener, NULL, &error);

    if (caller == NULL) {
        /* With no descriptors to spare the listener stays ready, and watching it would spin. */
        if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
            sp_source_start(&tcp->accept_watch, g_timeout_source_new(RETRY_MS), watch_for_callers,
                            tcp);
        return G_SOURCE_CONTINUE;
    }
    if (line->ended)
        sp_outside_line_end_call(line);
    if (tcp->peer == NULL)
        begin_call(tcp, caller);
    else
        turn_away(tcp, caller);
    return G_SOURCE_CONTINUE;
}

static gboolean watch_for_callers(void *data)
{
    Tcp *tcp = data;

    sp_source_start(&tcp->accept_watch, g_socket_create_source(tcp->listener, G_IO_IN, NULL),
                    G_SOURCE_FUNC(accept_caller), tcp);
    return G_SOURCE_REMOVE;
}

static bool bind_listener(Tcp *tcp, GSocketAddress *address, GError **error)
{
    tcp->listener = g_socket_new(g_socket_address_get_family(address), G_SOCKET_TYPE_STREAM,
                                 G_SOCKET_PROTOCOL_TCP, error);
    if (tcp->listener == NULL)
        return false;
    g_socket_set_blocking(tcp->listener, false);
    g_socket_set_listen_backlog(tcp->listener, BACKLOG);
    return g_socket_bind(tcp->listener, address, true, error) &&
           g_socket_listen(tcp->listener, error);
}

static bool listen_for_callers(Tcp *tcp, GError **error)
{
    SpOutsideLine *line = &tcp->line;
    const char *name = line->part.texts[ADDRESS];
    const int32_t port = line->part.controls[PORT];
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string(name, (guint)port);
    g_autoptr(GError) failure = NULL;

    if (address == NULL)
        return sp_refuse(error, _("cannot listen at \"%s\"; give an address such as 127.0.0.1"),
                         name);
    if (!bind_listener(tcp, address, &failure)) {
        if (g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE))
            return sp_refuse(error, _("port %d is already in use; choose another, or 0 for any"),
                             port);
        return sp_refuse(error, _("cannot listen on port %d: %s"), port, failure->message);
    }

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(tcp->listener, error);

    if (bound == NULL)
        return false;
    line->place = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));
    if (port == 0)
        sp_outside_line_say(line, _("the line is at %s"), line->place);
    watch_for_callers(tcp);
    return true;
}

static gboolean call_out(void *data);

static void call_later(Tcp *tcp)
{
    sp_source_start(&tcp->retry, g_timeout_source_new(RETRY_MS), call_out, tcp);
}

static void connected(GObject *client, GAsyncResult *result, void *data)
{
    Tcp *tcp = data;
    g_autoptr(GError) error = NULL;
    GSocketConnection *connection =
        g_socket_client_connect_finish(G_SOCKET_CLIENT(client), result, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) /* The part may be gone. */
        return;
    g_clear_object(&tcp->calling);
    if (connection != NULL) {
        tcp->connection = connection;
        begin_call(tcp, g_object_ref(g_socket_connection_get_socket(connection)));
    } else {
        if (!tcp->complained)
            sp_outside_line_say(&tcp->line, _("%s; trying again every second"), error->message);
        call_later(tcp);
    }
    tcp->complained = connection == NULL;
}

static gboolean call_out(void *data)
{
    Tcp *tcp = data;
    const SpPart *part = &tcp->line.part;
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_autoptr(GSocketConnectable) place =
        g_network_address_new(part->texts[ADDRESS], (guint16)part->controls[PORT]);

    sp_source_stop(&tcp->retry);
    if (tcp->line.place == NULL)
        tcp->line.place = g_socket_connectable_to_string(place);
    tcp->calling = g_cancellable_new();
    g_socket_client_set_enable_proxy(client, false);
    g_socket_client_connect_async(client, place, tcp->calling, connected, tcp);
    return G_SOURCE_REMOVE;
}

static bool open_tcp(SpOutsideLine *line, GError **error)
{
    if (!is_caller(line))
        return listen_for_callers((Tcp *)line, error);
    if (line->part.controls[PORT] == 0)
        return sp_refuse(error, _("set the port to connect to, from 1 to 65535"));
    call_out(line);
    return true;
}

/* A call that DTR ended is made again only when DTR returns. */
static void release(SpOutsideLine *line)
{
    Tcp *tcp = (Tcp *)line;

    g_clear_pointer(&tcp->telnet, sp_telnet_free);
    g_clear_pointer(&tcp->peer, close_gently);
    g_clear_object(&tcp->connection);
    if (line->open && is_caller(line) && (line->ended || sp_input_is_on(&line->dtr)))
        call_later(tcp);
}

static void leads_changed(SpOutsideLine *line)
{
    Tcp *tcp = (Tcp *)line;

    if (is_caller(line) && tcp->peer == NULL && tcp->calling == NULL && sp_input_is_on(&line->dtr))
        call_out(tcp);
}

static void close_tcp(SpOutsideLine *line)
{
    Tcp *tcp = (Tcp *)line;

    sp_source_stop(&tcp->accept_watch);
    sp_source_stop(&tcp->retry);
    g_cancellable_cancel(tcp->calling);
    g_clear_object(&tcp->calling);
    if (tcp->listener != NULL)
        g_socket_close(tcp->listener, NULL);
    g_clear_object(&tcp->listener);
    tcp->complained = false;
}

static bool decode(SpOutsideLine *line, const uint8_t *bytes, size_t length)
{
    SpTelnet *telnet = ((Tcp *)line)->telnet;

    if (telnet != NULL)
        return sp_telnet_decode(telnet, bytes, length);
    sp_outside_line_to_bench(line, bytes, length);
    return true;
}

static void encode(SpOutsideLine *line, uint8_t character)
{
    SpTelnet *telnet = ((Tcp *)line)->telnet;

    if (telnet != NULL)
        sp_telnet_encode(telnet, character);
    else
        sp_outside_line_to_peer(line, &character, 1);
}

static void set_break(SpOutsideLine *line, bool on)
{
    SpTelnet *telnet = ((Tcp *)line)->telnet;

    if (telnet != NULL && on)
        sp_telnet_send_break(telnet);
}

const SpModel sp_tcp_model = {
    .name = "tcp",
    .title = N_("Network line"),
    .summary = N_("A line over TCP, for a Telnet client or another emulator"),
    .size = sizeof(Tcp),
    .variant =
        &(const SpOutsideOps){
            .request = request,
            .open = open_tcp,
            .release = release,
            .close = close_tcp,
            .decode = decode,
            .encode = encode,
            .set_break = set_break,
            .leads_changed = leads_changed,
            .read_ahead = 8192,
            .half_closes = true,
        },
    .controls =
        (const SpControl[]){
            SP_OUTSIDE_ROWS(0),
            [PORT] = {"port", N_("The TCP port. To listen, 0 is any free one"), SP_CONTROL_NUMBER,
                      .max = 65535},
            [PROTOCOL] = {"protocol", N_("Telnet, or raw bytes"),
                          SP_OUTSIDE_CHOICE(V_("telnet"), V_("raw"))},
            [MODE] = {"mode", N_("Waits for a caller, or calls out"),
                      SP_OUTSIDE_CHOICE(V_("listen"), V_("connect"))},
            [ADDRESS] = {"address", N_("The address to listen at, or the computer to connect to"),
                         SP_CONTROL_TEXT, .initial_text = "127.0.0.1"},
            {0},
        },
    SP_OUTSIDE_LINE,
};
