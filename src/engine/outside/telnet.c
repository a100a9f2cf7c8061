#include "engine/outside/telnet.h"

#include <libtelnet.h>

struct SpTelnet {
    SpOutsideLine *line;
    telnet_t *protocol;
    bool server;
    bool binary_in;
    bool binary_out;
    bool return_in; /* The last character that way was CR. */
    bool return_out;
    bool broken;
};

static const telnet_telopt_t server_options[] = {
    {TELNET_TELOPT_ECHO, TELNET_WILL, TELNET_DONT},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
    {-1, 0, 0},
};

static const telnet_telopt_t client_options[] = {
    {TELNET_TELOPT_ECHO, TELNET_WONT, TELNET_DO},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
    {-1, 0, 0},
};

/* RFC 854: outside binary mode, the Return key comes as CR NUL or CR LF. From a server, CR LF is
 * the two characters that it says. */
static void take_data(SpTelnet *telnet, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        const bool padding = bytes[i] == '\0' || (bytes[i] == '\n' && telnet->server);

        if (telnet->binary_in || !telnet->return_in || !padding)
            sp_outside_line_to_bench(telnet->line, &bytes[i], 1);
        telnet->return_in = bytes[i] == '\r';
    }
}

static void on_event(telnet_t *protocol, telnet_event_t *event, void *data)
{
    SpTelnet *telnet = data;

    switch (event->type) {
    case TELNET_EV_DATA:
        if (!telnet->broken)
            take_data(telnet, (const uint8_t *)event->data.buffer, event->data.size);
        break;
    case TELNET_EV_SEND:
        sp_outside_line_to_peer(telnet->line, (const uint8_t *)event->data.buffer,
                                event->data.size);
        break;
    case TELNET_EV_IAC:
        if (event->iac.cmd == TELNET_BREAK)
            sp_outside_line_send_break(telnet->line);
        break;
    case TELNET_EV_WILL:
    case TELNET_EV_WONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY)
            telnet->binary_in = event->type == TELNET_EV_WILL;
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
        if (event->neg.telopt == TELNET_TELOPT_BINARY)
            telnet->binary_out = event->type == TELNET_EV_DO;
        break;
    case TELNET_EV_WARNING:
        /* libtelnet would pass on the rest of an overlong option as data. It gives no code. */
        telnet->broken |= strstr(event->error.msg, "buffer size limit") != NULL;
        break;
    case TELNET_EV_COMPRESS: /* Never agreed to. */
    case TELNET_EV_ERROR:
        telnet->broken = true;
        break;
    default:
        break;
    }
}

SpTelnet *sp_telnet_new(SpOutsideLine *line, bool server)
{
    SpTelnet *telnet = g_new0(SpTelnet, 1);

    telnet->line = line;
    telnet->server = server;
    telnet->protocol = telnet_init(server ? server_options : client_options, on_event, 0, telnet);
    if (server) {
        telnet_negotiate(telnet->protocol, TELNET_WILL, TELNET_TELOPT_ECHO);
        telnet_negotiate(telnet->protocol, TELNET_WILL, TELNET_TELOPT_SGA);
    }
    return telnet;
}

void sp_telnet_free(SpTelnet *telnet)
{
    telnet_free(telnet->protocol);
    g_free(telnet);
}

bool sp_telnet_decode(SpTelnet *telnet, const uint8_t *bytes, size_t length)
{
    telnet_recv(telnet->protocol, (const char *)bytes, length);
    return !telnet->broken;
}

/* A bare CR needs a NUL after it. The CR does not wait to learn whether it is bare. */
void sp_telnet_encode(SpTelnet *telnet, uint8_t character)
{
    const bool bare = telnet->return_out && character != '\n' && !telnet->binary_out;
    const char text[] = {'\0', (char)character};

    telnet_send(telnet->protocol, text + !bare, 1U + bare);
    telnet->return_out = character == '\r';
}

void sp_telnet_send_break(SpTelnet *telnet)
{
    telnet_iac(telnet->protocol, TELNET_BREAK);
}
