/* A page is a piece of the window that a folder supplies. It exports a const SpPageInfo, and its
 * meson.build adds that name to `gui_pages`. */
#pragma once

#include "gui/link.h"

#include <adwaita.h>

#define SP_RESOURCE_ROOT "/org/switchpack/Switchpack"

/* The key of a page's optional object data: the widget that its shortcut gives the keyboard to. */
#define SP_FIRST_FOCUS "first-focus"

typedef enum {
    SP_PLACE_NOTEBOOK, /* A tab at the bottom, after the terminals. */
    SP_PLACE_SIDEBAR,  /* On the left, about 220 wide. One page. */
    SP_PLACE_CENTRE,   /* The window adds a switcher when more than one applies. */
    SP_PLACE_PANE,     /* On the right, about 320 wide, while it applies. One page. */
    SP_PLACE_START,    /* A section of the start page, below the stock benches. It scrolls. */
    SP_PLACE_NONE,     /* Only `setup`. */
} SpPlace;

typedef struct {
    const char *id;    /* "registers". Also the widget's name. */
    const char *title; /* Marked with N_(). */
    SpPlace place;
    int32_t order; /* Lowest first. LED history is 10, registers 20 and commands 90. */
    /* Optional. Asked at each snapshot, so keep it quick. A page that does not apply is hidden. */
    bool (*applies)(SpCoreLink *link, const SpSnapshot *snapshot);
    /* Called when the page is first shown. The link outlives the widget. */
    GtkWidget *(*create)(SpCoreLink *link);
    /* Optional. Called as each window is made, to add "win." actions, and items to a section of
     * the main menu. */
    void (*setup)(SpCoreLink *link, GtkApplicationWindow *window, GMenu *menu);
    bool owns_bench; /* While it applies the bench is a lesson's, and is never unsaved work. */
    const char *css; /* Optional: a style sheet among the resources, such as "ui/board.css". */
} SpPageInfo;

/* Calls `proceed` at once if the window of `widget` has no unsaved work, and otherwise after the
 * user has saved or discarded it. Use it before replacing the bench. `free_data` may be NULL. */
void sp_window_confirm_replace(GtkWidget *widget, void (*proceed)(SpCoreLink *link, void *data),
                               void *data, GDestroyNotify free_data);
