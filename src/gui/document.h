/* Where a window's bench came from, and the actions that replace it or save it. It emits
 * "changed" when its title may have. */
#pragma once

#include "gui/page.h"

#define SP_TYPE_DOCUMENT (sp_document_get_type())
G_DECLARE_FINAL_TYPE(SpDocument, sp_document, SP, DOCUMENT, GObject)

/* It adds its actions to the window. */
SpDocument *sp_document_new(SpCoreLink *link, GtkApplicationWindow *window);

/* Opens a file or a stock bench, if one is named, and then presents the window. */
void sp_document_start(SpDocument *document, const char *bench);

/* The window is closing. */
void sp_document_close(SpDocument *document);

char *sp_document_dup_title(SpDocument *document);

bool sp_document_has_unsaved_work(SpDocument *document);

/* See sp_window_confirm_replace(). */
void sp_document_confirm(SpDocument *document, void (*proceed)(SpCoreLink *link, void *data),
                         void *data, GDestroyNotify free_data);

/* Whether its ending is that of a bench, a lesson or an attempt. */
bool sp_document_can_open(const char *path);
