#include "rig.h"

#include <glib/gstdio.h>

static void collect(const char *text, size_t length, void *data)
{
    g_string_append_len(data, text, (gssize)length);
}

static void run(Rig *rig, const char *script)
{
    g_autoptr(GError) error = NULL;

    g_string_truncate(rig->output, 0);
    if (!sp_session_run_text(rig->session, script, "test", &error))
        g_error("%s\nin:\n%.2000s\noutput:\n%s", error->message, script, rig->output->str);
}

Rig *rig_new(const char *format, ...)
{
    static const SpListener listener = {.print = collect};
    Rig *rig = g_new(Rig, 1);
    va_list args;

    va_start(args, format);
    g_autofree char *script = g_strdup_vprintf(format, args);
    va_end(args);
    *rig = (Rig){sp_session_new(), g_string_new(NULL)};
    sp_session_listen(rig->session, &listener, rig->output);
    run(rig, script);
    return rig;
}

void rig_free(Rig *rig)
{
    sp_session_free(rig->session);
    g_string_free(rig->output, true);
    g_free(rig);
}

const char *rig_run(Rig *rig, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_autofree char *script = g_strdup_vprintf(format, args);
    va_end(args);
    run(rig, script);
    return rig->output->str;
}

void rig_fails(Rig *rig, SpError code, const char *script, const char *text)
{
    g_autoptr(GError) error = NULL;

    g_string_truncate(rig->output, 0);
    if (sp_session_run_text(rig->session, script, "test", &error))
        g_error("this should have failed: %.2000s", script);
    g_assert_error(error, SP_ERROR, (int)code);
    assert_contains(error->message, text);
}

SpBench *rig_bench(const Rig *rig)
{
    return sp_session_bench(rig->session);
}

SpPart *rig_part(const Rig *rig, const char *name)
{
    g_autoptr(GError) error = NULL;
    SpPart *part = sp_bench_find(rig_bench(rig), name, &error);

    g_assert_no_error(error);
    return part;
}

SpTime rig_now(const Rig *rig)
{
    return rig_bench(rig)->clock.now;
}

void rig_wait(Rig *rig, SpTime duration)
{
    const SpTime until = rig_now(rig) + duration;

    while (!sp_bench_run_until(rig_bench(rig), until))
        g_assert_false(rig_bench(rig)->cancelled);
}

static uint32_t resolve(const SpPart *chassis, uint32_t typed)
{
    uint32_t address = 0;

    g_assert_true(chassis->model->chassis->resolve(chassis, typed, &address, NULL));
    return address;
}

uint32_t rig_read(Rig *rig, uint32_t address)
{
    SpPart *chassis = rig_bench(rig)->chassis;
    uint32_t word = 0;

    g_assert_true(chassis->model->chassis->examine(chassis, resolve(chassis, address), &word));
    return word;
}

void rig_write(Rig *rig, uint32_t address, uint32_t word)
{
    SpPart *chassis = rig_bench(rig)->chassis;

    g_assert_true(chassis->model->chassis->deposit(chassis, resolve(chassis, address), word));
}

const char *rig_text(const Rig *rig, const char *terminal)
{
    const GString *text = rig_part(rig, terminal)->transcript.text;

    return text != NULL ? text->str : "";
}

char *rig_software(const char *name)
{
    const char *folder = g_getenv("SWITCHPACK_SOFTWARE");
    g_autofree char *path = g_build_filename(folder != NULL ? folder : "", name, NULL);

    if (folder != NULL && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return g_steal_pointer(&path);
    g_test_skip_printf("%s is not in the folder that SWITCHPACK_SOFTWARE names", name);
    return NULL;
}

static void remove_tree(const char *path)
{
    g_autoptr(GDir) dir =
        g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);

    for (const char *name = NULL; dir != NULL && (name = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *child = g_build_filename(path, name, NULL);

        remove_tree(child);
    }
    g_remove(path);
}

char *rig_cli_path(void)
{
    return g_build_filename(g_getenv("SWITCHPACK_BIN"), "switchpack-cli", NULL);
}

int rig_run_in_scratch_home(void)
{
    g_autofree char *home = g_dir_make_tmp("switchpack-XXXXXX", NULL);

    g_assert_nonnull(home);
    g_setenv("XDG_CACHE_HOME", home, true);
    g_setenv("XDG_DATA_HOME", home, true);

    const int status = g_test_run();

    remove_tree(home);
    return status;
}
