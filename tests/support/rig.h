/* A bench under test. Any command that fails, fails the test. */
#pragma once

#include "script/session.h"

typedef struct {
    SpSession *session;
    GString *output;
} Rig;

Rig *rig_new(const char *format, ...) G_GNUC_PRINTF(1, 2);
void rig_free(Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Rig, rig_free)

/* Runs one or more lines, and returns what they printed. That is valid until the next call. */
const char *rig_run(Rig *rig, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Runs lines that must end in an error with this code, and with `text` in its message. */
void rig_fails(Rig *rig, SpError code, const char *script, const char *text);

SpBench *rig_bench(const Rig *rig);
SpPart *rig_part(const Rig *rig, const char *name);
SpTime rig_now(const Rig *rig);
void rig_wait(Rig *rig, SpTime duration);

/* One bus cycle, which must be answered. */
uint32_t rig_read(Rig *rig, uint32_t address);
void rig_write(Rig *rig, uint32_t address, uint32_t word);

/* All that a terminal has received. */
const char *rig_text(const Rig *rig, const char *terminal);

/* The path of a file in the folder named by SWITCHPACK_SOFTWARE. Without it, marks the test as
 * skipped and returns NULL. */
char *rig_software(const char *name);

/* The path of the switchpack-cli that is under test. */
char *rig_cli_path(void);

/* g_test_run(), with the user's data and cache folders in a scratch one. GLib's own
 * G_TEST_OPTION_ISOLATE_DIRS leaks. */
int rig_run_in_scratch_home(void);

#define assert_contains(text, wanted)                                                              \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const char *whole = (text);                                                                \
                                                                                                   \
        if (strstr(whole, (wanted)) == NULL)                                                       \
            g_error("%s: \"%s\" is not in:\n%s", G_STRLOC, (wanted), whole);                       \
    }                                                                                              \
    G_STMT_END
