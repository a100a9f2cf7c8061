/* A bench for the outside line `out`. A DL11-E is at 775610, and `vt` is a terminal. */
#pragma once

#include "engine/outside/outside.h"
#include "support/probe.h"
#include "system/posix.h"

#include <glib/gstdio.h>

/* Only a test that has already failed waits this long. */
#define PATIENCE (G_USEC_PER_SEC * INT64_C(120))

#define WAIT_UNTIL(bench, condition)                                                               \
    G_STMT_START                                                                                   \
    {                                                                                              \
        const int64_t deadline = g_get_monotonic_time() + PATIENCE;                                \
        while (!(condition))                                                                       \
            step(bench, deadline, #condition);                                                     \
    }                                                                                              \
    G_STMT_END

typedef struct {
    Rig *rig;
    SpOutside *outside;
    Probe *probe;
    char *folder;
} Bench;

/* The clock stands still while the bench is idle, so nothing depends on how fast a peer is. */
static inline void step(Bench *bench, int64_t deadline, const char *condition)
{
    const bool idle = sp_clock_next(&rig_bench(bench->rig)->clock) == SP_NEVER;

    if (g_get_monotonic_time() > deadline)
        g_error("never came true: %s", condition);
    sp_outside_serve(idle ? 1000 : 0);
    if (!idle)
        rig_wait(bench->rig, 10 * SP_MS);
}

static inline void set_up(Bench *bench, const void *model)
{
    bench->rig = rig_new("system unibus\nadd dl dl11-e\ninsert dl\nadd vt vt100\npower on");
    bench->outside = sp_outside_new(bench->rig->session, SP_OUTSIDE_SCRIPT);
    bench->probe = probe_add(bench->rig, "probe");
    bench->folder = g_dir_make_tmp(NULL, NULL);
    rig_run(bench->rig, "add out %s", (const char *)model);
}

static inline void tear_down(Bench *bench, const void *model)
{
    g_autofree char *file = g_build_filename(bench->folder, "file", NULL);

    sp_outside_free(bench->outside);
    rig_free(bench->rig);
    while (g_main_context_iteration(NULL, false))
        continue;
    (void)g_remove(file);
    g_assert_cmpint(g_rmdir(bench->folder), ==, 0);
    g_free(bench->folder);
}

static inline char *status(const Bench *bench, const char *key)
{
    g_autoptr(SpFacts) facts = sp_part_status(rig_part(bench->rig, "out"));

    return g_strdup(sp_facts_get(facts, key));
}

static inline bool is_in_state(const Bench *bench, const char *wanted)
{
    g_autofree char *state = status(bench, "state");

    return strcmp(state, wanted) == 0;
}

static inline bool shows(const Bench *bench, const char *text)
{
    return strstr(rig_text(bench->rig, "vt"), text) != NULL;
}

static inline void put(int fd, const void *bytes, size_t length)
{
    g_assert_cmpint(sp_posix_write(fd, bytes, length), ==, (ssize_t)length);
}

/* False at the end of the file. */
static inline bool gather(int fd, GByteArray *got)
{
    uint8_t bytes[4096];
    const ssize_t length = sp_posix_read(fd, bytes, sizeof bytes);

    g_byte_array_append(got, bytes, (guint)MAX(length, 0));
    return length >= 0;
}

static inline void expect_from(Bench *bench, int fd, const void *wanted, size_t length)
{
    g_autoptr(GByteArray) got = g_byte_array_new();

    WAIT_UNTIL(bench, !gather(fd, got) || got->len >= length);
    g_assert_cmpmem(got->data, got->len, wanted, length);
}

static inline void expect_on_line(Bench *bench, const void *wanted, size_t length)
{
    WAIT_UNTIL(bench, bench->probe->received->len >= length);
    rig_wait(bench->rig, 10 * SP_MS);
    g_assert_cmpuint(bench->probe->received->len, ==, length);
    for (uint32_t i = 0; i < length; i++)
        g_assert_cmpuint(probe_character(bench->probe, i).character, ==,
                         ((const uint8_t *)wanted)[i]);
    g_array_set_size(bench->probe->received, 0);
}

#define BYTES(literal) literal, sizeof(literal) - 1

static inline void expect_transparency(Bench *bench, int fd)
{
    uint8_t bytes[1024];

    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(i * (i / 256 * 2 + 1));
    put(fd, bytes, sizeof bytes);
    expect_on_line(bench, bytes, sizeof bytes);
    probe_send(bench->probe, bytes, sizeof bytes);
    expect_from(bench, fd, bytes, sizeof bytes);
}
