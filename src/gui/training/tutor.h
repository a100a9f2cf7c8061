/* The tutor holds the window's attempt on the core thread, keeps it on disk as it goes, and shows
 * the window a view of it. */
#pragma once

#include "gui/page.h"
#include "gui/training/lesson-view.h"

/* Makes a window's lessons start with this seed, so that a class can all have the same job. A
 * negative one brings back the random draw. */
void sp_tutor_set_seed(GtkWidget *window, int64_t seed);

/* NULL if the bench is not a lesson's. */
const SpLessonView *sp_tutor_view(const SpSnapshot *snapshot);

/* These ask about unsaved work first, and tell of an error in a dialog over `parent`. The seed is
 * the window's, if it has been given one, and otherwise drawn at random. sp_tutor_start() also asks
 * before it displaces an attempt that is under way. */
void sp_tutor_start(GtkWidget *parent, const char *lesson, const SpTerms *terms);
void sp_tutor_start_again(GtkWidget *parent, const SpTerms *terms);
void sp_tutor_resume(GtkWidget *parent, const char *attempt_path);

typedef enum {
    SP_TUTOR_HINT,
    SP_TUTOR_SHOW_ME,
    SP_TUTOR_WAIT,
    SP_TUTOR_HAND_BACK,
    SP_TUTOR_GIVE_UP,
    SP_TUTOR_CLOSE, /* Leaves the bench as a free one. */
} SpTutorAction;

void sp_tutor_act(SpCoreLink *link, SpTutorAction action);
void sp_tutor_export(SpCoreLink *link, const char *path, bool as_report);
