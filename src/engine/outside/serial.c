/* A real serial port, which stands for the emulated line's own connector: each lead passes
 * straight through, so it is cabled to real equipment as that line would be. */
#include "engine/outside/line.h"
#include "script/words.h"
#include "system/posix.h"

#define DEVICE SP_OUTSIDE_OWN_CONTROLS
#define MARKER 0377
#define POLL_MS 20
#define BREAK_POLL_MS 2

typedef struct {
    SpOutsideLine line;
    GSource *poll;
    GSource *break_poll; /* Runs while the port's break is behind the bench's. */
    bool break_held;     /* By the bench. */
    int64_t break_until; /* The least time for the port's break, or 0 if that has not begun. */
    uint32_t marked;     /* How many bytes of a marked sequence have been read. */
} Serial;

static char *request(const SpOutsideLine *line)
{
    g_autofree char *device = sp_words_quote(line->part.texts[DEVICE], -1);

    return g_strdup_printf(_("open the serial port %s"), device);
}

static void show_leads(SpOutsideLine *line, uint32_t leads)
{
    sp_output_set_on(&line->cts, leads & SP_LEAD_CTS);
    sp_output_set_on(&line->dsr, leads & SP_LEAD_DSR);
    sp_output_set_on(&line->carrier, leads & SP_LEAD_CARRIER);
    sp_output_set_on(&line->ring, leads & SP_LEAD_RING);
}

/* No portable call waits for a lead to change. A port with no leads counts as connected. */
static gboolean poll_leads(void *data)
{
    SpOutsideLine *line = data;
    uint32_t leads = SP_LEAD_CTS | SP_LEAD_DSR | SP_LEAD_CARRIER;
    const bool has_leads = sp_posix_get_leads(line->fd, &leads);

    show_leads(line, leads);
    return has_leads;
}

static void pass_leads(SpOutsideLine *line)
{
    if (line->fd >= 0)
        sp_posix_set_leads(line->fd, sp_input_is_on(&line->dtr), sp_input_is_on(&line->rts));
}

static bool set_format(SpOutsideLine *line, GError **error)
{
    return sp_posix_set_format(line->fd, sp_outside_line_baud(line), &line->tx.format, error);
}

static bool open_port(SpOutsideLine *line, GError **error)
{
    Serial *self = (Serial *)line;
    const int fd = sp_posix_open_serial(line->part.texts[DEVICE], error);

    if (fd < 0)
        return false;
    self->marked = 0;
    line->place = g_strdup(line->part.texts[DEVICE]);
    sp_outside_line_begin_call(line, fd);
    if (!set_format(line, error))
        return false;
    pass_leads(line);
    if (poll_leads(line))
        sp_source_start(&self->poll, g_timeout_source_new(POLL_MS), poll_leads, line);
    return true;
}

static void release(SpOutsideLine *line)
{
    Serial *self = (Serial *)line;

    sp_source_stop(&self->poll);
    sp_source_stop(&self->break_poll);
    if (self->break_until != 0)
        sp_posix_set_break(line->fd, false);
    self->break_until = 0;
    /* Nothing but its end of file ends the call of an open port, as when an adapter is unplugged.
     */
    if (line->open) {
        line->open = false;
        line->problem = g_strdup_printf(
            _("%s has gone; switch the part off and on to open it again"), line->place);
        sp_outside_line_say(line, "%s", line->problem);
        g_clear_pointer(&line->place, g_free);
    }
    show_leads(line, 0);
    sp_posix_close_serial(line->fd);
}

/* See sp_posix_open_serial(). */
static bool decode(SpOutsideLine *line, const uint8_t *bytes, size_t length)
{
    uint32_t *marked = &((Serial *)line)->marked;

    for (size_t i = 0; i < length; i++) {
        if ((*marked == 0 && bytes[i] == MARKER) || (*marked == 1 && bytes[i] == 0)) {
            ++*marked;
            continue;
        }
        if (*marked == 2 && bytes[i] == 0)
            sp_outside_line_send_break(line);
        else
            sp_outside_line_to_bench(line, &bytes[i], 1);
        *marked = 0;
    }
    return true;
}

/* The bench's clock may outrun the port. So its break waits for the characters before it, holds
 * back those after it, and lasts long enough for a real receiver to tell it from a character. */
static gboolean advance_break(void *data)
{
    Serial *self = data;
    SpOutsideLine *line = data;
    const int64_t now = g_get_monotonic_time();

    if (self->break_until == 0 && line->before_fence == 0 && sp_posix_is_drained(line->fd)) {
        sp_posix_set_break(line->fd, true);
        self->break_until = now + 2 * sp_format_character_time(&line->tx.format) / SP_US;
    } else if (self->break_until != 0 && self->break_held) {
        sp_source_stop(&self->break_poll);
    } else if (self->break_until != 0 && now >= self->break_until) {
        sp_posix_set_break(line->fd, false);
        self->break_until = 0;
        sp_source_stop(&self->break_poll);
        sp_outside_line_fence(line, false);
    }
    return G_SOURCE_CONTINUE;
}

static void set_break(SpOutsideLine *line, bool on)
{
    Serial *self = (Serial *)line;

    self->break_held = on;
    if (!line->fenced)
        sp_outside_line_fence(line, true);
    sp_source_start(&self->break_poll, g_timeout_source_new(BREAK_POLL_MS), advance_break, self);
}

const SpModel sp_serial_model = {
    .name = "serial",
    .title = N_("Serial port"),
    .summary = N_("Brings a line out on a real serial port of this computer"),
    .size = sizeof(Serial),
    .variant =
        &(const SpOutsideOps){
            .request = request,
            .open = open_port,
            .release = release,
            .decode = decode,
            .set_break = set_break,
            .leads_changed = pass_leads,
            .set_format = set_format,
            .read_ahead = 64,
            .leads = SP_LEADS_OWN,
        },
    .controls =
        (const SpControl[]){
            SP_OUTSIDE_ROWS(0),
            {"device", N_("The port's path"), SP_CONTROL_TEXT, .initial_text = "/dev/ttyUSB0"},
            {0},
        },
    SP_OUTSIDE_LINE,
};
