/* A save is killed at each of its system calls in turn, and whatever it was writing must still be
 * whole: as it was before, or as it should be after. */
#include "script/outline.h"
#include "script/text.h"
#include "support/rig.h"
#include "training/course.h"
#include "training/record.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOT_ALLOWED 77
#define NOBODY 65534
#define LESSON "dl11-install"
#define SECTOR 256
#define SECTORS 8

/* Each trial has a folder of its own, which is the current one. */
typedef struct {
    void (*prepare)(void);
    bool (*save)(void);
    bool (*is_saved)(void); /* Fails the test if the files are neither as before nor as after. */
} Job;

static Rig *rig;
static SpKeepsake *under_way;
static SpKeepsake *finished;

static void write_file(const char *path, const void *bytes, size_t length)
{
    g_assert_true(g_file_set_contents_full(path, bytes, (gssize)length, G_FILE_SET_CONTENTS_NONE,
                                           0644, NULL));
}

static void prepare_bench(void)
{
    rig = rig_new("open dhv11");
    rig_run(rig, "save my.bench");
    rig_run(rig, "open dzs11-network");
}

static bool save_bench(void)
{
    return sp_session_run_line(rig->session, "save my.bench", NULL);
}

static char *text_of(const char *bench)
{
    g_autoptr(Rig) opened = rig_new("open %s", bench);

    return sp_bench_to_text(rig_bench(opened));
}

static bool is_bench_saved(void)
{
    g_autofree char *found = text_of("./my.bench");
    g_autofree char *before = text_of("dhv11");
    g_autofree char *after = text_of("dzs11-network");

    g_assert_true(g_str_equal(found, before) || g_str_equal(found, after));
    return g_str_equal(found, after);
}

/* The trainee has passed once, and is about to pass again. */
static void prepare_progress(void)
{
    g_assert_true(sp_course_keep(".", finished, NULL));
    g_assert_true(sp_course_keep(".", under_way, NULL));
}

static bool save_progress(void)
{
    return sp_course_keep(".", under_way, NULL) && sp_course_keep(".", finished, NULL);
}

static bool has_attempt(const char *path, SpOutcome outcome)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return false;

    g_autoptr(SpSession) session = sp_session_new();
    g_autoptr(SpAttempt) attempt = sp_attempt_open(session, path, NULL);

    g_assert_nonnull(attempt);
    g_assert_cmpint(attempt->outcome, ==, outcome);
    return true;
}

/* A pass is filed before it is counted, and can be resumed until it has been. */
static bool is_progress_saved(void)
{
    g_autoptr(GHashTable) standings = sp_course_read(".");
    g_autofree char *current = sp_course_current_path(".", LESSON);
    const SpStanding *standing = g_hash_table_lookup(standings, LESSON);
    const bool filed = has_attempt("attempts/" LESSON "-2.attempt", SP_OUTCOME_PASSED);
    const bool resumable = has_attempt(current, SP_OUTCOME_OPEN);

    g_assert_true(has_attempt("attempts/" LESSON "-1.attempt", SP_OUTCOME_PASSED));
    g_assert_true(standing != NULL && standing->passed);
    g_assert_true(standing->attempts == 1 ? resumable : standing->attempts == 2 && filed);
    return !resumable;
}

/* The RL11 will write eight sectors over an image that has only the first four. */
static void prepare_image(void)
{
    uint8_t image[SECTORS / 2 * SECTOR];

    memset(image, 1, sizeof image);
    write_file("pack", image, sizeof image);
    rig = rig_new("system unibus\npower on");
    for (uint32_t i = 0; i < SECTORS * SECTOR; i += 2)
        rig_write(rig, 01000 + i, 0x0202);
}

static bool save_image(void)
{
    return sp_session_run_text(rig->session,
                               "attach rl0 pack writable\ndeposit 774402 1000 0 176000\n"
                               "deposit 774400 12\nrun 1s\ndetach rl0",
                               "write", NULL);
}

/* As on a real pack, the write may stop between two sectors, but never inside one. */
static bool is_image_saved(void)
{
    g_autofree char *image = NULL;
    gsize length = 0;
    size_t written = 0;

    g_assert_true(g_file_get_contents("pack", &image, &length, NULL));
    while (written < length && image[written] == 2)
        written++;
    g_assert_cmpuint(written % SECTOR, ==, 0);
    g_assert_cmpuint(length, ==, MAX(written, SECTORS / 2 * SECTOR));
    for (size_t i = written; i < length; i++)
        g_assert_cmpint(image[i], ==, 1);
    return written == (size_t)SECTORS * SECTOR;
}

static void begin_trial(const Job *job)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "trial-XXXXXX", NULL);

    g_assert_nonnull(g_mkdtemp(folder));
    g_assert_no_errno(g_chdir(folder));
    job->prepare();
}

static int wait_for(pid_t child)
{
    int status = 0;

    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return status;
}

/* Kills the save at that stop, of which each system call has two. Returns how it ended. */
static int save_until(const Job *job, uint32_t stop)
{
    const pid_t child = fork();

    g_assert_no_errno(child);
    if (child == 0) {
        if (ptrace(PTRACE_TRACEME, 0, NULL, NULL) != 0 || raise(SIGSTOP) != 0)
            _exit(NOT_ALLOWED);
        _exit(job->save() ? 0 : 1);
    }

    int status = wait_for(child);

    for (uint32_t i = 0; WIFSTOPPED(status); i++) {
        g_assert_no_errno(i == stop ? kill(child, SIGKILL)
                                    : (int)ptrace(PTRACE_SYSCALL, child, NULL, NULL));
        status = wait_for(child);
    }
    return status;
}

static void test_killed(const void *data)
{
    const Job *job = data;
    uint32_t outcomes[2] = {0};
    int status = 0;

    for (uint32_t stop = 0; stop == 0 || WIFSIGNALED(status); stop++) {
        begin_trial(job);
        status = save_until(job, stop);
        outcomes[job->is_saved()] += WIFSIGNALED(status);
        /* Nothing that a kill leaves behind gets in the way of the next save. */
        if (WIFSIGNALED(status))
            g_assert_true(job->is_saved() || job->save());
        else if (WEXITSTATUS(status) == 0)
            g_assert_true(job->is_saved());
        g_clear_pointer(&rig, rig_free);
    }
    if (WEXITSTATUS(status) == NOT_ALLOWED) {
        g_test_skip("this system does not let a process be traced");
        return;
    }
    g_test_message("killed %u times before the save was whole, and %u after", outcomes[0],
                   outcomes[1]);
    g_assert_cmpint(WEXITSTATUS(status), ==, 0);
    g_assert_true(outcomes[0] > 0 && outcomes[1] > 0);
}

static void set_modes(int folders, int files)
{
    static const char *const paths[] = {".", "current", "attempts", "pack"};

    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++)
        (void)g_chmod(paths[i], g_file_test(paths[i], G_FILE_TEST_IS_DIR) ? folders : files);
}

/* No folder is read-only to root, so the child gives that up. */
static void test_read_only(const void *data)
{
    const Job *job = data;

    begin_trial(job);
    set_modes(0555, 0444);

    const pid_t child = fork();

    g_assert_no_errno(child);
    if (child == 0)
        _exit(geteuid() == 0 && setuid(NOBODY) != 0 ? NOT_ALLOWED : job->save());

    const int status = wait_for(child);

    set_modes(0755, 0644);
    g_assert_true(WIFEXITED(status));
    if (WEXITSTATUS(status) == NOT_ALLOWED)
        g_test_skip("root cannot become another user here");
    else
        g_assert_cmpint(WEXITSTATUS(status), ==, false);
    g_assert_false(job->is_saved());
    g_clear_pointer(&rig, rig_free);
}

static void make_keepsakes(void)
{
    g_autoptr(SpSession) session = sp_session_new();
    g_autoptr(SpAttempt) attempt =
        sp_attempt_start(session, sp_lesson_load(LESSON, 1, NULL), &(SpTerms){"Trainee"}, NULL);

    under_way = sp_keepsake_new(attempt);
    g_assert_true(sp_attempt_solve(attempt, NULL));
    finished = sp_keepsake_new(attempt);
}

int main(int argc, char **argv)
{
    static const Job bench = {prepare_bench, save_bench, is_bench_saved};
    static const Job progress = {prepare_progress, save_progress, is_progress_saved};
    static const Job image = {prepare_image, save_image, is_image_saved};

    g_test_init(&argc, &argv, NULL);
    make_keepsakes();
    g_test_add_data_func("/saves/killed/bench", &bench, test_killed);
    g_test_add_data_func("/saves/killed/progress", &progress, test_killed);
    g_test_add_data_func("/saves/killed/disk-image", &image, test_killed);
    g_test_add_data_func("/saves/read-only/bench", &bench, test_read_only);
    g_test_add_data_func("/saves/read-only/progress", &progress, test_read_only);
    g_test_add_data_func("/saves/read-only/disk-image", &image, test_read_only);
    return rig_run_in_scratch_home();
}
