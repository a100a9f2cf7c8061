#pragma once

#include "gui/console/console.h"
#include "gui/widgets.h"

GtkWidget *sp_console_panel_new(SpCoreLink *link, const SpConsoleDesign *design);
GtkWidget *sp_console_listing_new(SpCoreLink *link, const SpConsoleDesign *design);
GtkWidget *sp_console_media_new(SpCoreLink *link, const SpConsoleDesign *design);

/* One of the host's live facts, and its value. Each is NULL if there is none. */
const SpFact *sp_console_find(SpCoreLink *link, const char *key);
const char *sp_console_fact(SpCoreLink *link, const char *key);

/* Gives a widget zeroed state of its own, and calls `refresh` when it is shown and then at each
 * snapshot. */
void *sp_console_follow(GtkWidget *widget, SpCoreLink *link, size_t size,
                        void (*refresh)(void *state));
void *sp_console_state(GtkWidget *widget);
