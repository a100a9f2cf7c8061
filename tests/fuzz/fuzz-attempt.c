#include "fuzz.h"
#include "training/record.h"
#include "training/report.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = fuzz_text(data, size);
    g_autoptr(SpSession) session = fuzz_session_new();
    GError *error = NULL;

    if (text == NULL)
        return 0;

    g_autoptr(SpAttempt) attempt = sp_attempt_replay(session, text, "input", &error);

    fuzz_check_outcome(attempt != NULL, error);
    if (attempt != NULL) {
        g_assert_cmpuint(sp_attempt_score(attempt, NULL), <=, 100);
        g_free(sp_attempt_to_text(attempt));
        g_free(sp_report_html(attempt, true));
        g_free(sp_report_csv_row("input", attempt, NULL));
    }
    return 0;
}
