/* The core thread, as code that runs on it sees it. The window reaches it through gui/link.h.
 *
 * The thread has a GMainContext of its own, which is its thread-default one. Sources on it are
 * dispatched between events, with the clock brought up to date first, also while the clock is
 * paused and while a command is running it. */
#pragma once

#include "engine/snapshot.h"
#include "script/session.h"

typedef struct SpEngine SpEngine;

/* Work for the core thread. It may run commands, also ones that advance the clock. */
typedef bool (*SpEngineFunc)(SpEngine *engine, void *data, GError **error);

/* A tap is something that lives on the core thread, such as a lesson or an instrument, and shows
 * the window an immutable status. Every hook is optional and is called on the core thread. */
struct SpTap {
    /* The place to call sp_session_listen(). There may be no bench yet. */
    void (*start)(SpEngine *engine, void *data);
    /* The tap is being removed, or the thread is ending. The bench is still there. */
    void (*stop)(SpEngine *engine, void *data);
    /* Called before each snapshot: after each request, and at least ten times a second while
     * events are firing. A command may be under way, so it must not run one. Returns a new
     * status, or NULL if the last one still holds. */
    void *(*publish)(SpEngine *engine, void *data);
    GDestroyNotify free_status; /* Called on any thread. */
};

SpSession *sp_engine_session(const SpEngine *engine);

/* Starts a tap, first stopping it if it is already there. */
void sp_engine_add_tap(SpEngine *engine, const SpTap *tap, void *data);
/* Stops it and withdraws its status. */
void sp_engine_remove_tap(SpEngine *engine, const SpTap *tap);
/* NULL if the tap is not there. */
void *sp_engine_tap_data(const SpEngine *engine, const SpTap *tap);

/* Runs the clock at its maximum, whatever the speed, until it is set off again or the bench is
 * replaced. These two may be called from inside an event, and take effect straight after it. */
void sp_engine_set_fast_forward(SpEngine *engine, bool on);
void sp_engine_set_paused(SpEngine *engine, bool paused);

/* The command `save` does not do this, since it may be writing a copy. */
void sp_engine_mark_saved(SpEngine *engine);

/* Forgets the undo history and counts the bench as saved, as after setting a lesson up. */
void sp_engine_forget_changes(SpEngine *engine);
