/* The real window, run inside the test under build-aux/headless, and worked with real pointer and
 * key events from xdotool. Anything that is waited for and never comes fails the test.
 *
 * A widget is named by gtk_widget_set_name(), or failing that by the text of a label, such as
 * "Discard". "A/B" is the widget B inside the widget A. Only widgets that are showing are found,
 * in any window, dialog or popover. */
#pragma once

#include "gui/window.h"

typedef struct {
    SpWindow *window; /* NULL once it has closed. */
    SpCoreLink *link;
} Desk;

/* In place of g_test_init(). */
void desk_init(int *argc, char ***argv);

/* A window of 1280 x 720 with a stock bench or a file, or with the start page for NULL. */
Desk *desk_new(const char *bench);
void desk_free(Desk *desk);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Desk, desk_free)

/* Runs the main loop until the condition holds. */
#define desk_wait(condition)                                                                       \
    do {                                                                                           \
        const gint64 desk_began = g_get_monotonic_time();                                          \
                                                                                                   \
        while (true) {                                                                             \
            if (condition)                                                                         \
                break;                                                                             \
            desk_turn(desk_began, G_STRLOC ": " #condition);                                       \
        }                                                                                          \
    } while (false)
void desk_turn(gint64 began, const char *what);

/* A callback that puts a reference to its result in `slot`, for desk_wait(). */
void desk_keep_result(GObject *source, GAsyncResult *result, void *slot);

/* Waits until the core has answered every request, other than one that is running the clock, and
 * the windows are laid out. Clicks and keys end with this. */
void desk_settle(Desk *desk);

/* Runs commands that must succeed, and returns what they printed, valid until the next call. */
const char *desk_run(Desk *desk, const char *format, ...) G_GNUC_PRINTF(2, 3);

const SpSnapshot *desk_snapshot(const Desk *desk);
const SpPartState *desk_part(const Desk *desk, const char *name);

GtkWidget *desk_peek(const char *name); /* NULL if it is not showing now. */
GtkWidget *desk_find(const char *name); /* Waits for it. */

/* All the text that shows in a widget and below it: labels, entries, text views and terminals.
 * Valid until the next call. Empty if the widget is not showing. */
const char *desk_text(const char *name);
void desk_await_text(const char *name, const char *text);

/* These scroll the widget into view, and wait until it is sensitive. A point is given in
 * fractions of the widget's width and height. Buttons are 1 to 3, and 4 and 5 for the wheel. */
void desk_click(Desk *desk, const char *name);
void desk_click_at(Desk *desk, GtkWidget *widget, double x, double y, int button);
void desk_drag(Desk *desk, const char *from, const char *to);

/* To the newest window or dialog. Keys are xdotool's, with spaces between: "ctrl+z Tab Return". */
void desk_press(Desk *desk, const char *keys);
void desk_type(Desk *desk, const char *text);

/* Types a path into the file chooser that is opening, and accepts it. */
void desk_choose_file(Desk *desk, const char *path);

/* The path of a file in a folder that goes with the display. It is made unless `text` is NULL. */
char *desk_write_file(const char *name, const char *text);

/* Turns to a page in the middle or along the bottom. False for any other, or if the bench has no
 * use for it. */
bool desk_show_page(Desk *desk, const SpPageInfo *page);

/* Brings a terminal to the front and clicks on its screen, which is the widget "screen:NAME". */
void desk_focus_terminal(Desk *desk, const char *terminal);
void desk_await_screen(const char *terminal, const char *text);

/* If SWITCHPACK_SHOTS names a folder, saves a picture of the display there as NAME.png. */
void desk_shoot(Desk *desk, const char *name);
