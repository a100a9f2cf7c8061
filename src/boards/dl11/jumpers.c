/* What the M7800's jumpers, crystal and rotary switches decode to. */
#include "boards/dl11/dl11.h"

#define LOWEST_ADDRESS 0774000

/* DL11 manual, Table 2-2 and 5.8. */
static const int64_t crystal_hertz[] = {844800, 1032960, 1152000, 4608000};
static const int64_t divisors[] = {1440, 960, 480, 240, 120, 60, 40, 30};

uint32_t sp_dl11_address(const SpPart *part)
{
    return LOWEST_ADDRESS | (~(uint32_t)part->controls[DL_ADDRESS] & 0377) << 3;
}

uint16_t sp_dl11_vector(const SpPart *part)
{
    return (uint16_t)(part->controls[DL_VECTOR] << 3);
}

/* The choice after br7 is no plug, whose level 8 never gets through. */
uint8_t sp_dl11_level(const SpPart *part)
{
    return (uint8_t)(4 + part->controls[DL_PRIORITY]);
}

/* J10 gives the UART the transmit clock itself. J9 and J11 give it by way of the counter that
 * stretches the stop bit. */
bool sp_dl11_has_transmit_clock(const SpPart *part)
{
    return part->controls[DL_J9] || part->controls[DL_J10] || part->controls[DL_J11];
}

/* Table 2-3. A jumper pulls its UART pin low. */
SpFormat sp_dl11_format(const SpPart *part)
{
    const int32_t *in = part->controls;
    const SpParity sense = in[DL_EPS] ? SP_PARITY_ODD : SP_PARITY_EVEN;
    const bool stretched = !in[DL_J10] && sp_dl11_has_transmit_clock(part);

    return (SpFormat){
        .data_bits = (uint8_t)(8 - 2 * in[DL_NB2] - in[DL_NB1]),
        .parity = in[DL_NP] ? sense : SP_PARITY_NONE,
        .stop_halves = (uint8_t)((in[DL_2SB] ? 2 : 4) + stretched),
    };
}

int64_t sp_dl11_crystal_bit_time(const SpPart *part, SpDl11Control rotary)
{
    const int32_t position = part->controls[rotary];

    if (position >= DL_BERG_CLOCK)
        return 0;
    return DL_CLOCKS_PER_BIT * divisors[position - 1] * SP_PS_PER_SECOND /
           crystal_hertz[part->controls[DL_CRYSTAL] - 1];
}

static void add_speed(SpFacts *facts, const char *key, const SpPart *part, SpDl11Control rotary)
{
    const int32_t position = part->controls[rotary];

    if (position >= DL_BERG_CLOCK) {
        sp_facts_add_word(facts, key,
                          position == DL_BERG_CLOCK ? V_("external (Berg)")
                                                    : V_("external (backplane)"));
        return;
    }

    const int64_t divisor = DL_CLOCKS_PER_BIT * divisors[position - 1];
    const int32_t tenths =
        (int32_t)((10 * crystal_hertz[part->controls[DL_CRYSTAL] - 1] + divisor / 2) / divisor);

    if (tenths % 10 == 0)
        sp_facts_add(facts, key, "%d", tenths / 10);
    else
        sp_facts_add(facts, key, "%d.%d", tenths / 10, tenths % 10);
}

void sp_dl11_describe(const SpPart *part, SpFacts *facts)
{
    static const char *const parities[] = {V_("none"), V_("odd"), V_("even")};
    const SpDl11Variant *variant = part->model->variant;
    const SpFormat format = sp_dl11_format(part);

    sp_facts_add(facts, N_("address"), "%o", sp_dl11_address(part));
    sp_facts_add(facts, N_("vector"), "%o", sp_dl11_vector(part));
    if (sp_dl11_level(part) <= 7)
        sp_facts_add(facts, N_("priority"), "BR%u", sp_dl11_level(part));
    else
        sp_facts_add_word(facts, N_("priority"), V_("none"));
    add_speed(facts, N_("rx-speed"), part, DL_RX_SPEED);
    add_speed(facts, N_("tx-speed"), part, DL_TX_SPEED);
    sp_facts_add(facts, N_("bits"), "%u", format.data_bits);
    sp_facts_add_word(facts, N_("parity"), parities[format.parity]);
    if (sp_dl11_has_transmit_clock(part))
        sp_facts_add(facts, N_("stop-bits"), "%d%s", format.stop_halves / 2,
                     format.stop_halves % 2 != 0 ? ".5" : "");
    else
        sp_facts_add_word(facts, N_("stop-bits"), V_("no transmit clock"));
    sp_facts_add(facts, N_("interface"), "%s", variant->levels == SP_LEVELS_LOOP ? "20 mA" : "EIA");
}
