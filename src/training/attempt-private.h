/* What the files of an attempt share. */
#pragma once

#include "training/attempt.h"

#define SP_MAX_LOG 200000

/* Lines of the log that are not commands of the session. */
#define SP_LOG_HINT "hint"
#define SP_LOG_SHOWN "show me"
#define SP_LOG_HAND_BACK "hand back"
#define SP_LOG_GIVE_UP "give up"
#define SP_LOG_STOP "stop"

/* Fires the timers that are due now and looks at the bench, as a replay will before this line.
 * Then logs it, and returns true, unless that look ended the attempt. */
bool sp_attempt_log(SpAttempt *attempt, const char *line);
void sp_attempt_look(SpAttempt *attempt);
void sp_attempt_end(SpAttempt *attempt, SpOutcome outcome);
void sp_attempt_count_shown(SpAttempt *attempt);

/* One line of a lesson's commands. */
bool sp_lesson_run_line(SpSession *session, const char *line, GError **error);

GArray *sp_exercise_choose(const SpLesson *lesson, bool hard);
void sp_exercise_begin(SpAttempt *attempt);
bool sp_exercise_allows(const SpCommand *command, const SpCall *call, GError **error);
void sp_exercise_note_swap(SpAttempt *attempt, const SpPart *part);
void sp_exercise_note_deletion(SpAttempt *attempt, const SpPart *part);

/* Whether it has a fault, or is a noisy cable. */
bool sp_part_is_damaged(const SpPart *part);
