/* A scrolling, read-only log in a fixed-width font, which keeps its newest lines. */
#pragma once

#include "gui/page.h"

/* While it is empty it shows the hint, which says what will appear there. */
GtkWidget *sp_log_new(const char *name, const char *label, const char *hint);
void sp_log_append(GtkWidget *log, const char *text, bool emphasis);
void sp_log_clear(GtkWidget *log);
