/* The test set's command prompt. */
#include "hosts/test-set/line.h"

#define CONTROL(letter) ((letter)&037)
#define DELETE 0177
#define BARBER_WIDTH 79
#define PRINTABLE 95

/* After the queue drains, a board and its network may still hold this many characters. */
#define CHARACTERS_IN_FLIGHT 80

static const char help[] = "HELP              this list\n"
                           "SHOW LINE         this line's settings and counts\n"
                           "SHOW SYSTEM       the configuration sheet\n"
                           "SET SPEED n       change this line's baud rate\n"
                           "SET BITS n        5 to 8 data bits\n"
                           "SET PARITY p      NONE, ODD or EVEN\n"
                           "SET ECHO, NOECHO  whether the host echoes what you type\n"
                           "FOX [n]           n lines of the quick brown fox\n"
                           "BARBER [n]        n lines of every printing character\n"
                           "LOOP              send back exactly what arrives\n"
                           "Ctrl-C stops a test. Ctrl-S and Ctrl-Q hold and release output.\n";

static const char *const parities[] = {"NONE", "ODD", "EVEN"};

/* Ends the greeting, and the answer to any line that is not a command. */
#define ADVICE "Type HELP."

/* Longer than a character at any rate. */
#define DEAF_TIME (400 * SP_MS)

static bool is_at_prompt(const SpLine *line)
{
    return line->pattern == SP_PATTERN_NONE && !line->looping && !line->changing;
}

static void reset(SpLine *line)
{
    line->pattern = SP_PATTERN_NONE;
    line->looping = false;
    line->typed_length = 0;
}

void sp_prompt_greet(SpLine *line)
{
    reset(line);
    if (line->job->sheet.console && line->number == 0)
        sp_line_print(line, "\nSwitchpack test set, console. " ADVICE "\n" SP_LINE_PROMPT);
    else
        sp_line_print(line, "\nSwitchpack test set, %s line %u. " ADVICE "\n" SP_LINE_PROMPT,
                      line->job->model->title, line->number);
}

void sp_prompt_announce(SpLine *line, const char *text)
{
    if (sp_test_set_is_serving(line->job->set) && is_at_prompt(line))
        sp_line_print(line, "\r%-*s\n" SP_LINE_PROMPT "%.*s",
                      (int)(strlen(SP_LINE_PROMPT) + line->typed_length), text,
                      (int)line->typed_length, line->typed);
    else
        sp_line_print(line, "%s\n", text);
}

void sp_prompt_interrupt(SpLine *line)
{
    reset(line);
    sp_line_discard_output(line);
    sp_line_print(line, line->changing ? "^C\n" : "^C\n" SP_LINE_PROMPT);
}

static void show_line(SpLine *line)
{
    const SpLineSettings *settings = &line->settings;

    if (settings->speed == 0)
        sp_line_print(line, "%s (%s) line %u: speed and format are set by jumpers\n",
                      line->job->name, line->job->model->title, line->number);
    else
        sp_line_print(line, "%s (%s) line %u: %u baud, %u bits, parity %s, %u stop\n",
                      line->job->name, line->job->model->title, line->number, settings->speed,
                      settings->data_bits, parities[settings->parity], settings->stop_bits);
    sp_line_print(line,
                  "%" G_GUINT64_FORMAT " in, %" G_GUINT64_FORMAT
                  " out, %u parity errors, %u framing errors, %u breaks\n",
                  (guint64)line->characters_in, (guint64)line->characters_out, line->parity_errors,
                  line->framing_errors, line->breaks);
}

static bool parse_setting(SpLineSettings *settings, const char *name, const char *value)
{
    guint64 number = 0;

    if (sp_same_word(name, "SPEED") &&
        g_ascii_string_to_unsigned(value, 10, 1, 1000000, &number, NULL)) {
        settings->speed = (uint32_t)number;
        return true;
    }
    if (sp_same_word(name, "BITS") && g_ascii_string_to_unsigned(value, 10, 5, 8, &number, NULL)) {
        settings->data_bits = (uint8_t)number;
        return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(parities); i++) {
        if (sp_same_word(name, "PARITY") && sp_same_word(value, parities[i])) {
            settings->parity = (SpParity)i;
            return true;
        }
    }
    return false;
}

static void set_line(SpLine *line, const char *name, const char *value)
{
    SpJob *job = line->job;

    line->wanted = line->settings;
    if (!parse_setting(&line->wanted, name, value)) {
        sp_line_print(line, "?Use SET SPEED n, SET BITS 5 to 8, or SET PARITY NONE, ODD or EVEN\n");
    } else if (job->driver->configure == NULL) {
        sp_line_print(line, "?The %s sets that with jumpers and switches\n", job->model->title);
    } else if (!job->driver->configure(job, line->number, &line->wanted, false)) {
        sp_line_print(line, "?The %s cannot do that on this line\n", job->model->title);
    } else {
        line->changing = true;
        sp_line_print(line, "Now set your terminal to match, and press Return.\n");
    }
}

void sp_prompt_apply_change(void *data)
{
    SpLine *line = data;

    line->changing = false;
    if (line->job->driver->configure(line->job, line->number, &line->wanted, true))
        line->settings = line->wanted;
}

static void start_pattern(SpLine *line, SpPattern pattern, const char *count)
{
    guint64 lines = 0;

    if (count != NULL && !g_ascii_string_to_unsigned(count, 10, 1, UINT32_MAX, &lines, NULL)) {
        sp_line_print(line, "?Give a number of lines, or none to run until Ctrl-C\n");
        return;
    }
    line->pattern = pattern;
    line->pattern_line = 0;
    line->pattern_lines = (uint32_t)lines;
}

void sp_prompt_refill(SpLine *line)
{
    if (line->changing && !sp_timer_is_running(&line->change_timer))
        sp_timer_start(&line->change_timer,
                       100 * SP_MS + SP_SECOND * 11 * CHARACTERS_IN_FLIGHT / line->settings.speed);
    if (line->pattern == SP_PATTERN_NONE)
        return;
    if (line->pattern_lines != 0 && line->pattern_line == line->pattern_lines) {
        line->pattern = SP_PATTERN_NONE;
        sp_line_print(line, SP_LINE_PROMPT);
    } else if (line->pattern == SP_PATTERN_FOX) {
        sp_line_print(line, "%05u THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789\n",
                      ++line->pattern_line);
    } else {
        char row[BARBER_WIDTH + 1] = "";

        for (uint32_t i = 0; i < BARBER_WIDTH; i++)
            row[i] = (char)(' ' + (line->pattern_line % PRINTABLE + i) % PRINTABLE);
        line->pattern_line++;
        sp_line_print(line, "%s\n", row);
    }
}

static bool is(const char *word, const char *wanted)
{
    return word != NULL && sp_same_word(word, wanted);
}

static void obey(SpLine *line, const char *const *word)
{
    if (is(word[0], "HELP") || is(word[0], "?")) {
        sp_line_print(line, "%s", help);
    } else if (is(word[0], "SHOW") && is(word[1], "LINE")) {
        show_line(line);
    } else if (is(word[0], "SHOW") && is(word[1], "SYSTEM")) {
        sp_test_set_print_sheet(line->job->set, line);
    } else if (is(word[0], "SET") && (is(word[1], "ECHO") || is(word[1], "NOECHO"))) {
        line->echo = is(word[1], "ECHO");
    } else if (is(word[0], "SET")) {
        set_line(line, word[1] != NULL ? word[1] : "", word[2] != NULL ? word[2] : "");
    } else if (is(word[0], "FOX") || is(word[0], "BARBER")) {
        start_pattern(line, is(word[0], "FOX") ? SP_PATTERN_FOX : SP_PATTERN_BARBER, word[1]);
    } else if (is(word[0], "LOOP")) {
        line->looping = true;
        sp_line_print(line, "Looping until Ctrl-C.\n");
    } else if (word[0] != NULL) {
        sp_line_print(line, "?Unknown command. " ADVICE "\n");
    }
}

static void end_command(SpLine *line)
{
    g_autofree char *typed = g_strndup(line->typed, line->typed_length);
    g_auto(GStrv) pieces = g_strsplit(typed, " ", -1);
    const char *words[3] = {NULL};

    for (size_t i = 0, count = 0; pieces[i] != NULL && count < G_N_ELEMENTS(words); i++) {
        if (pieces[i][0] != '\0')
            words[count++] = pieces[i];
    }
    line->typed_length = 0;
    /* Through a turnaround plug the test set would answer itself for ever. Whatever line starts
     * that, the answer to it is the advice, so hearing that is enough to stop every such loop. */
    if (g_str_has_suffix(typed, ADVICE)) {
        sp_line_discard_output(line);
        line->deaf_until = line->job->bench->clock.now + DEAF_TIME;
        return;
    }
    sp_line_print(line, "\n");
    obey(line, words);
    if (is_at_prompt(line))
        sp_line_print(line, SP_LINE_PROMPT);
    else if (sp_line_is_drained(line))
        sp_prompt_refill(line);
}

static void edit(SpLine *line, uint8_t key)
{
    if (key == DELETE || key == '\b') {
        if (line->typed_length > 0) {
            line->typed_length--;
            sp_line_print(line, "\b \b");
        }
    } else if (key == CONTROL('U')) {
        line->typed_length = 0;
        sp_line_print(line, "^U\n" SP_LINE_PROMPT);
    } else if (key >= ' ') {
        if (line->typed_length < SP_LINE_WIDTH)
            line->typed[line->typed_length++] = (char)key;
        if (line->echo)
            sp_line_put(line, key);
    }
}

void sp_prompt_input(SpLine *line, uint8_t character)
{
    const uint8_t key = character & 0177;
    const bool after_return = line->after_return;

    line->after_return = key == '\r';
    if (line->job->bench->clock.now < line->deaf_until)
        line->deaf_until = line->job->bench->clock.now + DEAF_TIME;
    else if (character == CONTROL('C'))
        sp_prompt_interrupt(line);
    else if (line->looping)
        sp_line_put(line, character);
    else if (is_at_prompt(line) && (key == '\r' || (key == '\n' && !after_return)))
        end_command(line);
    else if (is_at_prompt(line))
        edit(line, key);
}
