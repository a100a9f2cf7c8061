/* Input past each limit is refused with its cause, by a program that has little memory and time.
 * The cap on time only ends a run that has gone wrong: nothing here is timed. */
#include "support/rig.h"

#include <gio/gio.h>
#include <sys/resource.h>

#define MIB ((size_t)1024 * 1024)
#define SYSTEM "system unibus\npower on\n"
#define LESSON "switchpack-lesson 1\ntitle T\nsetup system unibus\n"
#define ATTEMPT "switchpack-attempt 1\nlesson \"t\"\n"
#define STEP "step S\ncheck power on\n"

typedef struct {
    const char *name;
    const char *command;
    const char *head;
    const char *repeated; /* Any # in it is replaced by the count so far. */
    uint32_t count;
    const char *cause;
} Case;

static const Case cases[] = {
    {"script-size", "run", "", "\n", 16 * MIB + 1, "too large; the limit is 16"},
    {"line", "run", SYSTEM, "x", MIB + 1, "too long"},
    {"name", "run", SYSTEM "add a-name-that-is-one-letter-longer-than-40x h325\n", "", 0, "40"},
    {"parts", "run", SYSTEM, "add c# h325\n", 4096, "at most 4096 parts"},
    {"duration", "run", SYSTEM "run 52600000min\n", "", 0, "100 years"},
    {"nesting", "run", "switchpack-bench 1\nopen ./input\n", "", 0, "more than 8 deep"},
    {"packed-tape", "run", SYSTEM "load zeros.gz\n", "", 0, "too large once unpacked"},
    {"packed-disk", "run", SYSTEM "attach rl0 zeros.gz\n", "", 0, "too large once unpacked"},
    {"endless-bench", "run", "open /dev/zero\n", "", 0, "too large"},
    {"endless-disk", "run", SYSTEM "attach rl0 /dev/zero\n", "", 0, "not an ordinary file"},
    {"lesson-size", "lesson", LESSON, "\n", MIB, "too large; the limit is 1"},
    {"lesson-lines", "lesson", LESSON "text A\n", "+ line # of one very long paragraph\n", 20000,
     "at most 20000 lines"},
    {"lesson-steps", "lesson", LESSON, STEP, 501, "at most 500 steps"},
    {"lesson-variables", "lesson", LESSON, "let v# text x\n", 1001, "at most 1000 variables"},
    {"attempt-size", "replay", ATTEMPT, "\n", 16 * MIB, "too large; the limit is 16"},
    {"attempt-lines", "replay", ATTEMPT, "\n", 15 * MIB, "cut short"},
    {"attempt-commands", "replay", ATTEMPT, "at #ms reset\n", 200001, "at most 200000 commands"},
    {"attempt-time", "replay", ATTEMPT "end 10081min\n", "", 0, "a week"},
};

static void set_caps(void *data)
{
    setrlimit(RLIMIT_CPU, &(struct rlimit){60, 60});
    /* A sanitizer reserves terabytes of addresses. */
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) &&                             \
    !g_macro__has_feature(address_sanitizer) && !g_macro__has_feature(thread_sanitizer)
    setrlimit(RLIMIT_AS, &(struct rlimit){256 * MIB, 256 * MIB});
#endif
}

static void write_file(const char *name, const void *bytes, size_t length)
{
    g_autofree char *path = g_build_filename(g_get_user_data_dir(), name, NULL);

    g_assert_true(g_file_set_contents(path, bytes, (gssize)length, NULL));
}

/* It unpacks to more than the cap on memory. */
static void write_packed_zeros(void)
{
    g_autoptr(GZlibCompressor) packer = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, 6);
    g_autoptr(GOutputStream) memory = g_memory_output_stream_new_resizable();
    g_autoptr(GOutputStream) stream = g_converter_output_stream_new(memory, G_CONVERTER(packer));
    g_autofree uint8_t *zeros = g_malloc0(MIB);

    for (uint32_t i = 0; i < 300; i++)
        g_assert_true(g_output_stream_write_all(stream, zeros, MIB, NULL, NULL, NULL));
    g_assert_true(g_output_stream_close(stream, NULL, NULL));

    g_autoptr(GBytes) bytes = g_memory_output_stream_steal_as_bytes(G_MEMORY_OUTPUT_STREAM(memory));

    write_file("zeros.gz", g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void write_input(const Case *it)
{
    g_autoptr(GString) text = g_string_new(it->head);

    for (uint32_t i = 0; i < it->count; i++) {
        for (const char *at = it->repeated; *at != '\0'; at++) {
            if (*at == '#')
                g_string_append_printf(text, "%u", i);
            else
                g_string_append_c(text, *at);
        }
    }
    write_file("input", text->str, text->len);
}

static void test_limit(const void *data)
{
    static bool packed;
    const Case *it = data;
    g_autofree char *program = rig_cli_path();
    const char *argv[] = {program, it->command, "./input", NULL};
    g_autofree char *complained = NULL;
    g_autoptr(GError) error = NULL;
    int status = 0;

    if (!packed)
        write_packed_zeros();
    packed = true;
    write_input(it);
    g_assert_true(g_spawn_sync(g_get_user_data_dir(), (char **)argv, NULL,
                               G_SPAWN_STDOUT_TO_DEV_NULL, set_caps, NULL, NULL, &complained,
                               &status, NULL));
    assert_contains(complained, it->cause);
    g_assert_false(g_spawn_check_wait_status(status, &error));
    g_assert_error(error, G_SPAWN_EXIT_ERROR, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/limits/", cases[i].name, NULL);

        g_test_add_data_func(path, &cases[i], test_limit);
    }
    return rig_run_in_scratch_home();
}
