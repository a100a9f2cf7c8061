#include "hosts/test-set/line.h"

/* Output past this is dropped, as when a terminal types on while it holds its line off. */
#define MAX_OUTPUT ((size_t)1024 * 1024)

void sp_line_free(void *data)
{
    SpLine *line = data;

    sp_timer_stop(&line->change_timer);
    g_string_free(line->output, true);
    g_free(line);
}

bool sp_line_is_drained(const SpLine *line)
{
    return line->sent == line->output->len;
}

static void wake(SpLine *line)
{
    if (!line->awake && !line->held && !sp_line_is_drained(line)) {
        line->awake = true;
        line->job->driver->send(line->job, line->number);
    }
}

static void append(SpLine *line, char character)
{
    if (line->sent > 0 && line->sent >= line->output->len / 2) {
        g_string_erase(line->output, 0, (gssize)line->sent);
        line->sent = 0;
    }
    if (line->output->len < MAX_OUTPUT)
        g_string_append_c(line->output, character);
}

void sp_line_put(SpLine *line, uint8_t character)
{
    append(line, (char)character);
    wake(line);
}

void sp_line_print(SpLine *line, const char *format, ...)
{
    va_list args;

    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '\n')
            append(line, '\r');
        append(line, *at);
    }
    wake(line);
}

void sp_line_discard_output(SpLine *line)
{
    g_string_truncate(line->output, 0);
    line->sent = 0;
}

void sp_job_open_lines(SpJob *job, uint32_t count, const SpLineSettings *settings)
{
    const uint32_t first = job->lines->len;

    for (uint32_t i = 0; i < count; i++) {
        SpLine *line = g_new(SpLine, 1);

        *line = (SpLine){.job = job,
                         .number = first + i,
                         .settings = *settings,
                         .output = g_string_new(NULL),
                         .echo = true};
        sp_timer_init(&line->change_timer, &job->bench->clock, sp_prompt_apply_change, line);
        g_ptr_array_add(job->lines, line);
    }
    for (uint32_t i = 0; i < count; i++)
        sp_job_greet(job, first + i);
    if (job->sheet.console && first == 0 && count > 0)
        sp_test_set_console_opened(job->set, g_ptr_array_index(job->lines, 0));
}

static SpLine *find_line(const SpJob *job, uint32_t number)
{
    return number < job->lines->len ? g_ptr_array_index(job->lines, number) : NULL;
}

void sp_job_greet(SpJob *job, uint32_t number)
{
    SpLine *line = find_line(job, number);

    if (line != NULL && sp_test_set_is_serving(job->set)) {
        line->held = false;
        sp_prompt_greet(line);
    }
}

void sp_job_input(SpJob *job, uint32_t number, uint8_t character, uint32_t errors)
{
    SpLine *line = find_line(job, number);

    if (line == NULL)
        return;
    if (errors == 0 && ((character & 0177) == SP_XON || (character & 0177) == SP_XOFF)) {
        line->held = (character & 0177) == SP_XOFF;
        if (!line->held && sp_line_is_drained(line))
            sp_prompt_refill(line);
        wake(line);
        return;
    }
    if (!sp_test_set_is_serving(job->set))
        return;
    line->characters_in++;
    if (errors & SP_UART_BREAK) {
        line->breaks++;
        sp_prompt_interrupt(line);
    } else if (errors != 0) {
        line->parity_errors += (errors & SP_UART_PARITY_ERROR) != 0;
        line->framing_errors += (errors & SP_UART_FRAMING_ERROR) != 0;
        sp_line_put(line, '?');
    } else {
        sp_prompt_input(line, character);
    }
}

int32_t sp_job_next_output(SpJob *job, uint32_t number)
{
    SpLine *line = find_line(job, number);

    if (line == NULL)
        return -1;
    line->awake = true;
    if (!line->held && sp_line_is_drained(line))
        sp_prompt_refill(line);
    if (line->held || sp_line_is_drained(line)) {
        line->awake = false;
        return -1;
    }
    line->characters_out++;
    return (uint8_t)line->output->str[line->sent++];
}
