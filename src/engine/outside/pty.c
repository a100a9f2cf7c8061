/* The two parts that lead to a pseudo-terminal: `pty` leaves its far side for any program to open,
 * and `shell` runs a program there. */
#include "engine/outside/line.h"
#include "script/words.h"
#include "system/posix.h"

#define TEXT SP_OUTSIDE_OWN_CONTROLS
#define DEFAULT_COMMAND "exec \"${SHELL:-/bin/sh}\""

typedef struct {
    SpOutsideLine line;
    SpPty pty;
    char *link;
    GSource *child_watch;
} PtyLine;

static char *request_pty(const SpOutsideLine *line)
{
    g_autofree char *link = sp_words_quote(line->part.texts[TEXT], -1);

    if (line->part.texts[TEXT][0] == '\0')
        return g_strdup(_("open a pseudo-terminal"));
    return g_strdup_printf(_("open a pseudo-terminal, with a link to it at %s"), link);
}

/* The slave stays open here too, so that programs may come and go. */
static bool open_pty(SpOutsideLine *line, GError **error)
{
    PtyLine *self = (PtyLine *)line;
    const char *link = line->part.texts[TEXT];

    if (!sp_posix_open_pty(&self->pty, true, error))
        return false;
    line->place = g_strdup(self->pty.path);
    sp_outside_line_begin_call(line, self->pty.master);
    if (link[0] == '\0')
        sp_outside_line_say(line, _("the line is at %s"), line->place);
    else if (sp_posix_link(self->pty.path, link, error))
        self->link = g_strdup(link);
    else
        return false;
    return true;
}

static void release(SpOutsideLine *line)
{
    PtyLine *self = (PtyLine *)line;

    if (self->link != NULL)
        sp_posix_unlink(self->pty.path, self->link);
    g_clear_pointer(&self->link, g_free);
    sp_posix_close_pty(&self->pty);
}

const SpModel sp_pty_model = {
    .name = "pty",
    .title = N_("Pseudo-terminal"),
    .summary = N_("A line for a terminal program such as minicom, screen or kermit"),
    .size = sizeof(PtyLine),
    .variant =
        &(const SpOutsideOps){
            .request = request_pty,
            .open = open_pty,
            .release = release,
            .read_ahead = 64,
            .leads = SP_LEADS_STRAPPED,
        },
    .controls =
        (const SpControl[]){
            SP_OUTSIDE_ROWS(0),
            {"link", N_("A path at which to make a link to the device"), SP_CONTROL_TEXT},
            {0},
        },
    SP_OUTSIDE_LINE,
};

static char *request_shell(const SpOutsideLine *line)
{
    g_autofree char *command = sp_words_quote(line->part.texts[TEXT], -1);

    if (line->part.texts[TEXT][0] == '\0')
        return g_strdup(_("run your shell, which takes commands from the bench"));
    return g_strdup_printf(_("run the command %s"), command);
}

/* A job that the program left in the background may keep the pseudo-terminal open. */
static void exited(GPid child, int status, void *data)
{
    SpOutsideLine *line = data;

    if (line != NULL) {
        line->exited = true;
        sp_outside_line_read(line);
    }
}

/* The watch stays, to reap the program whenever it ends. */
static void release_shell(SpOutsideLine *line)
{
    GSource *watch = g_steal_pointer(&((PtyLine *)line)->child_watch);

    if (!g_source_is_destroyed(watch))
        g_source_set_callback(watch, G_SOURCE_FUNC(exited), NULL, NULL);
    g_source_unref(watch);
    release(line);
}

static bool open_shell(SpOutsideLine *line, GError **error)
{
    PtyLine *self = (PtyLine *)line;
    SpPty *pty = &self->pty;
    const char *command = line->part.texts[TEXT];
    GPid child = 0;

    if (!sp_posix_open_pty(pty, false, error))
        return false;
    if (!sp_posix_spawn(pty, command[0] != '\0' ? command : DEFAULT_COMMAND, &child, error)) {
        sp_posix_close_pty(pty);
        return false;
    }
    sp_source_start(&self->child_watch, g_child_watch_source_new(child), G_SOURCE_FUNC(exited),
                    line);
    sp_outside_line_begin_call(line, pty->master);
    return true;
}

/* The pseudo-terminal holds minutes of output at 300 baud, and an interrupt must not wait for it.
 */
static void encode(SpOutsideLine *line, uint8_t character)
{
    if (sp_posix_interrupt(&((PtyLine *)line)->pty, character)) {
        g_array_set_size(line->inbound, 0);
        g_byte_array_set_size(line->outbound, 0);
    } else {
        sp_outside_line_to_peer(line, &character, 1);
    }
}

static void run_again(SpOutsideLine *line)
{
    g_autoptr(GError) error = NULL;

    if (line->fd < 0 && !line->dtr_was_on && sp_input_is_on(&line->dtr) &&
        !open_shell(line, &error))
        sp_outside_line_say(line, "%s", error->message);
}

const SpModel sp_shell_model = {
    .name = "shell",
    .title = N_("Local program"),
    .summary = N_("Runs a program of this computer on a line"),
    .size = sizeof(PtyLine),
    .variant =
        &(const SpOutsideOps){
            .request = request_shell,
            .open = open_shell,
            .release = release_shell,
            .encode = encode,
            .leads_changed = run_again,
            .read_ahead = 64,
        },
    .controls =
        (const SpControl[]){
            SP_OUTSIDE_ROWS(1),
            {"command", N_("The command to run. With none, your shell"), SP_CONTROL_TEXT},
            {0},
        },
    SP_OUTSIDE_LINE,
};
