#include "fuzz.h"

#include "catalog/catalog.h"
#include "script/command.h"
#include "script/text.h"

#define BUDGET (2 * SP_SECOND)

static bool pace(SpBench *bench, SpTime until, void *data)
{
    return sp_bench_run_within(bench, until, BUDGET);
}

static bool guard(const SpCommand *command, const SpCall *call, const char *line, GError **error,
                  void *data)
{
    g_autofree char *stock = strcmp(command->name, "open") == 0
                                 ? sp_catalog_read("benches", sp_arg(call, 0), ".bench")
                                 : NULL;

    return !(command->flags & SP_COMMAND_FILES) || stock != NULL ||
           strcmp(command->name, "expect failure") == 0 || sp_refuse(error, "no files");
}

SpSession *fuzz_session_new(void)
{
    static const SpListener listener = {.command_starting = guard};
    SpSession *session = sp_session_new();

    sp_session_listen(session, &listener, NULL);
    sp_session_set_pacer(session, pace, NULL);
    return session;
}

char *fuzz_text(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    GError *error = NULL;
    char *text = sp_text_decode(bytes, "input", &error);

    fuzz_check_outcome(text != NULL, error);
    return text;
}

void fuzz_check_outcome(bool accepted, GError *error)
{
    g_assert_true(accepted == (error == NULL));
    if (error != NULL) {
        g_assert_cmpstr(error->message, !=, "");
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        g_error_free(error);
    }
}
