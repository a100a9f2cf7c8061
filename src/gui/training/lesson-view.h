/* What the window shows of an attempt: a copy that holds no pointer into the core. */
#pragma once

#include "training/attempt.h"

typedef struct {
    char *title;
    bool done;
} SpStepView;

/* Every text is translated and none is NULL. What an exam withholds is empty. */
typedef struct {
    bool live;           /* False once the lesson's bench has been replaced. */
    uint64_t generation; /* Tells one attempt from the next. */
    char *name;
    char *title;
    char *sheet;
    bool exercise;
    bool exam;
    bool hard;
    char *trainee;
    SpOutcome outcome;

    GArray *steps; /* Of SpStepView. */
    uint32_t current;
    uint32_t done;
    uint32_t counted;
    uint32_t to_count;
    char *text; /* Of the step, or the customer's complaint. */
    char *why;
    char *warning;
    char *hints;
    char *highlight;
    GStrv offers;
    bool idle; /* The tutor has paused the clock, and nothing has been done since. */
    bool has_hint;
    bool waits;
    bool can_wait;
    uint32_t safety_errors;

    GPtrArray *sections; /* Of SpSection, once it is over. */
    char *trouble;       /* Why it cannot be kept on disk. */
} SpLessonView;

/* The caller sets `trouble`. */
SpLessonView *sp_lesson_view_new(const SpAttempt *attempt, uint64_t generation);
void sp_lesson_view_free(void *data);
