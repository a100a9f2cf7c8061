/* Whether memory stays flat over a day of traffic, and how cost grows with the size of a file.
 * Each measurement is made in a process of its own, so that it has its own peak memory. */
#include "catalog/catalog.h"
#include "script/outline.h"
#include "support/rig.h"
#include "training/record.h"

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static long peak_kilobytes(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static void soak(const char *bench, uint32_t unused)
{
    g_autoptr(Rig) rig = rig_new("open %s\nawait term0 \"TEST> \"", bench);
    long early = 0;

    for (uint32_t minute = 1; minute <= 24 * 60; minute++) {
        rig_run(rig, "type term0 \"barber 40\\r\"\nawait term0 \"TEST> \" within 1min");
        rig_wait(rig, MAX(minute * SP_MINUTE - rig_now(rig), 0));
        if (minute == 4 * 60)
            early = peak_kilobytes();
    }
    printf("%-14s %" G_GUINT64_FORMAT " characters: %ld KB after 4 hours, %ld KB after 24\n", bench,
           (guint64)sp_transcript_length(&rig_part(rig, "term0")->transcript), early,
           peak_kilobytes());
}

static void report(const char *what, uint32_t size, clock_t began, long before)
{
    printf("%7u %-11s in %6.1f ms and %ld KB\n", size, what,
           1000.0 * (double)(clock() - began) / CLOCKS_PER_SEC, peak_kilobytes() - before);
}

static void read_file(const char *what, uint32_t size)
{
    g_autoptr(GString) text = g_string_new("system unibus\nadd dz dzs11-ea\ninsert dz\npower on\n");
    const bool parts = strcmp(what, "terminals") == 0;

    for (uint32_t i = 0; i < size; i++) {
        if (parts)
            g_string_append_printf(text, "add t%u vt100\nplug t%u.line h325\npower off t%u\n", i, i,
                                   i);
        else
            g_string_append_printf(text, "deposit 760104 %o # line %u\n", i % 0400, i);
    }

    const long before = peak_kilobytes();
    const clock_t began = clock();
    g_autoptr(Rig) rig = rig_new("%s", text->str);
    g_free(sp_bench_to_text(rig_bench(rig)));
    report(what, size, began, before);
}

/* Performs a lesson, saves the attempt and replays it. */
static void perform(const char *what, uint32_t size)
{
    g_autoptr(GString) text =
        g_string_new("switchpack-lesson 1\ntitle Long\nsetup system unibus\nsetup power on\n");

    for (uint32_t i = 1; i <= size; i++) {
        g_string_append_printf(text, "step Step %u\nwhy A reason\ncheck word 1000 %o\n", i, i);
        for (uint32_t line = 0; line < 15; line++)
            g_string_append_printf(text, "do deposit 2000 %o\n", line);
        g_string_append_printf(text, "do deposit 1000 %o\n", i);
    }

    const long before = peak_kilobytes();
    const clock_t began = clock();
    g_autoptr(SpSession) session = sp_session_new();
    g_autoptr(SpSession) second = sp_session_new();
    g_autoptr(SpAttempt) attempt =
        sp_attempt_start(session, sp_lesson_parse(text->str, "long", 1, NULL), &(SpTerms){0}, NULL);

    g_assert_true(sp_attempt_solve(attempt, NULL));

    g_autofree char *saved = sp_attempt_to_text(attempt);
    g_autoptr(SpAttempt) replayed = sp_attempt_replay(second, saved, "saved", NULL);

    g_assert_cmpint(replayed->outcome, ==, SP_OUTCOME_PASSED);
    report(what, size, began, before);
}

static void apart(void (*measure)(const char *, uint32_t), const char *what, uint32_t size)
{
    int status = 0;

    if (fork() == 0) {
        measure(what, size);
        _exit(fflush(stdout) != 0);
    }
    wait(&status);
    g_assert_cmpint(status, ==, 0);
}

int main(void)
{
    g_auto(GStrv) benches = sp_catalog_list("benches", ".bench");

    for (uint32_t i = 0; benches[i] != NULL; i++)
        apart(soak, benches[i], 0);
    apart(read_file, "terminals", 128);
    apart(read_file, "terminals", 1280);
    apart(read_file, "lines", 10000);
    apart(read_file, "lines", 100000);
    apart(perform, "steps", 20);
    apart(perform, "steps", 200);
    return 0;
}
