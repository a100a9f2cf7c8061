/* Small things that many parts of the window make. */
#pragma once

#include "gui/page.h"

/* A bin that makes its child when it is first shown. */
GtkWidget *sp_lazy_new(SpCoreLink *link, GtkWidget *(*create)(SpCoreLink *link));

/* Plain text at the start of its room. `css_class` may be NULL. */
GtkWidget *sp_label_new(const char *text, const char *css_class);

/* Plain text for a dialog, which scrolls if there is much of it. */
GtkWidget *sp_long_text_new(const char *text, const char *name, const char *css_class);

/* These do nothing, and so cost no redraw, when nothing would change. */
void sp_label_update(GtkWidget *label, const char *text);
void sp_widget_set_class(GtkWidget *widget, const char *css_class, bool present);

/* Sets the name that tests find it by, which may be NULL, and the one that screen readers speak. */
void sp_widget_set_names(GtkWidget *widget, const char *name, const char *label);

/* A flat button, or toggle button, whose tooltip is also its accessible name. */
GtkWidget *sp_icon_button_new(GType type, const char *name, const char *icon, const char *tooltip);

/* Appends an item whose action takes a string. `label` is plain text, with no mnemonic. */
void sp_menu_append_choice(GMenu *menu, const char *label, const char *action, const char *target);

void sp_action_set_enabled(void *map, const char *name, bool enabled);

/* Calls `func` with the object once the present layout or presentation is over, as a dialog needs
 * if it is to come up in front. The object is kept alive until then. */
void sp_call_soon(void *object, SpCallback func);

/* A message with one button. Both texts are plain. */
void sp_alert(GtkWidget *parent, const char *heading, const char *body);

/* Asks for a file. `chosen` is called with its path, or with NULL if the user cancels, unless
 * `owner` has gone. With a `suggestion` for the name it asks for a file to write. `pattern`, such
 * as "*.bench", and its `kind` may be NULL. */
typedef void (*SpFileChosen)(GtkWidget *owner, const char *path);
void sp_choose_file(GtkWidget *owner, const char *title, const char *suggestion, const char *kind,
                    const char *pattern, SpFileChosen chosen);

/* A drop-down of the parts that `wanted` accepts. It shows the link's selected part whenever that
 * is among them. Watch "notify::selected-item". */
GtkWidget *sp_part_chooser_new(SpCoreLink *link, bool (*wanted)(const SpPartState *part));
const SpPartState *sp_part_chooser_get(GtkWidget *chooser);

/* `keys` is a shortcut, such as "Escape". */
void sp_window_close_on(GtkWidget *window, const char *keys);

/* Lists the positions of a control that has choices, in their order. */
GtkWidget *sp_choice_drop_down_new(const SpControl *control);

/* Asks before something is lost. `proceed` is called with `owner` if the user chooses `verb`. The
 * dialog keeps `owner` alive, and it may be any GObject. */
void sp_confirm_loss(GtkWidget *parent, const char *heading, const char *body, const char *verb,
                     SpCallback proceed, void *owner);
