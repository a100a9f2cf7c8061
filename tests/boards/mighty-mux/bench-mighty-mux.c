/* The cost of a character as a Mighty-Mux grows from 8 lines to 128. Every line receives at 1200
 * baud without a gap and echoes, under echo-server.script. The time is this process's CPU time,
 * and includes the UARTs at the far ends. */
#include "mux-rig.h"

#include <stdlib.h>
#include <time.h>

#define CHARACTERS 256000
#define RUNS 45

/* Sends the alphabet round and round, and checks its echo. It keeps no record, for writing 128 of
 * them to memory would be timed too. */
typedef struct {
    SpUartTx *tx;
    uint32_t length;
    uint32_t sent;
    uint32_t echoed;
} Typist;

static void type_next(void *data)
{
    Typist *typist = data;

    if (typist->sent < typist->length)
        sp_uart_tx_send(typist->tx, (uint8_t)('A' + typist->sent++ % 26));
}

static void check_echo(void *data, uint8_t character, uint32_t errors)
{
    Typist *typist = data;

    g_assert_true(errors == 0 && character == 'A' + typist->echoed % 26);
    typist->echoed++;
}

static double nanoseconds_a_character(uint32_t lines)
{
    const uint32_t length = CHARACTERS / lines;
    Probe *probes[128];
    Typist typists[128];
    g_autoptr(Rig) rig = echo_system(lines, 4, probes);

    for (uint32_t line = 0; line < lines; line++) {
        Probe *probe = probes[line];

        typists[line] = (Typist){&probe->tx, length};
        probe->tx.sent = type_next;
        probe->rx.received = check_echo;
        probe->tx.data = probe->rx.data = &typists[line];
        type_next(&typists[line]);
        rig_wait(rig, SP_SECOND / 120 / lines);
    }

    const clock_t began = clock();

    rig_wait(rig, (length + 3) * SP_SECOND / 120);

    const double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;

    for (uint32_t line = 0; line < lines; line++)
        g_assert_cmpuint(typists[line].echoed, ==, length);
    return seconds * 1e9 / CHARACTERS;
}

typedef struct {
    double few;
    double many;
} Pair;

static int compare_growth(const void *a, const void *b)
{
    const double one = ((const Pair *)a)->many / ((const Pair *)a)->few;
    const double other = ((const Pair *)b)->many / ((const Pair *)b)->few;

    return (one > other) - (one < other);
}

/* The host's speed drifts, so each run of 128 lines is compared with the run of 8 just before it.
 */
int main(int argc, char **argv)
{
    Pair pairs[RUNS];
    const Pair *median = &pairs[RUNS / 2];

    g_test_init(&argc, &argv, NULL);
    for (uint32_t run = 0; run < RUNS; run++) {
        pairs[run].few = nanoseconds_a_character(8);
        pairs[run].many = nanoseconds_a_character(128);
    }
    qsort(pairs, RUNS, sizeof pairs[0], compare_growth);
    g_print("Mighty-Mux, a character in and echoed: %.0f ns with 8 lines, %.0f ns with 128: "
            "%+.0f%% (target: +25%% at most)\n",
            median->few, median->many, 100 * (median->many / median->few - 1));
    return 0;
}
