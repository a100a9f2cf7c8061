/* The Model 8000 Input/Output Processor, as the host of a Gould system. It has no CPU behind it:
 * the script, the window and the test set give it its instructions.
 *
 * Known inaccuracy: its console port is programmed like one line of an 8512-2. */
#include "boards/gould-8512/firmware.h"
#include "boards/gould-8512/gear.h"
#include "hosts/iop/channel.h"
#include "hosts/test-set/gould-8512/platform.h"
#include "serial/connectors.h"

typedef enum { CONDITION, STATUS_1, STATUS_2 } Register;

typedef struct {
    SpHost host;
    SpChannel channel;
    SpGouldFirmware console;
} Iop;

static void set_up_console(void *data)
{
    static const uint8_t parameters[] = {SP_GOULD_8_BITS, SP_GOULD_NO_WAKE_UP | SP_GOULD_9600, 0};
    Iop *iop = data;

    sp_gould_line_define(&iop->console.lines[0], parameters);
}

static void init(SpPart *part)
{
    Iop *iop = (Iop *)part;

    sp_channel_init(&iop->channel, part);
    sp_gould_firmware_init(&iop->console, part, 1, set_up_console);
    sp_ace_attach(&iop->console.lines[0].ace, part->ports, sp_gould_eia_pins);
    iop->console.controller.address = SP_MP_CONSOLE;
    iop->console.controller.on_line = true;
    iop->host.test_set = sp_test_set_new(&iop->host, &sp_iop_platform);
}

static void finalize(SpPart *part)
{
    Iop *iop = (Iop *)part;

    sp_test_set_free(iop->host.test_set);
    sp_mp_remove_controller(&iop->console.controller);
    sp_channel_clear(&iop->channel);
}

static void update_test_set(SpPart *part)
{
    sp_test_set_update(((SpHost *)part)->test_set);
}

static void power_on(SpPart *part)
{
    sp_channel_reset(&((Iop *)part)->channel);
    update_test_set(part);
}

static void control_changed(SpPart *part, uint32_t control)
{
    update_test_set(part);
}

static void report(const SpPart *part, SpFacts *facts)
{
    const SpChannel *channel = &((const Iop *)part)->channel;
    g_autofree char *condition = sp_condition_format(channel->condition);
    g_autofree char *stored = sp_iop_format_status(&channel->stored);
    const char *level = channel->enabled ? V_("enabled") : V_("disabled");

    if (channel->active || sp_channel_is_interrupting(channel))
        level = channel->active ? V_("active") : V_("requested");
    sp_facts_add(facts, N_("channel"), "%02X", SP_IOP_CHANNEL >> 8);
    sp_facts_add(facts, N_("cc"), "%s", condition);
    sp_facts_add(facts, N_("stored"), "%s", stored);
    sp_facts_add(facts, N_("pending"), "%u", channel->pending->len);
    sp_facts_add_word(facts, N_("interrupt"), level);
}

static uint32_t peek(const SpPart *part, uint32_t reg)
{
    const SpChannel *channel = &((const Iop *)part)->channel;
    const SpIopStatus *stored = &channel->stored;

    if (reg == CONDITION)
        return channel->condition;
    return reg == STATUS_1 ? (uint32_t)stored->subchannel << 24 | stored->next
                           : (uint32_t)stored->status << 16 | stored->residual;
}

static const SpRegister registers[] = {
    [CONDITION] = {"CC", N_("The condition codes of the last instruction"), 4},
    [STATUS_1] = {"STATUS1", N_("The first word of the last status to be stored"), 32,
                  (const SpField[]){{"SUBCHANNEL", 24, 8}, {"NEXT.IOCD", 0, 24}, {0}}},
    [STATUS_2] = {"STATUS2", N_("The second word of the last status to be stored"), 32,
                  (const SpField[]){{"ECHO", 31, 1},
                                    {"PCI", 30, 1},
                                    {"LENGTH", 29, 1},
                                    {"PROGRAM", 28, 1},
                                    {"INTERFACE", 25, 1},
                                    {"BUSY", 23, 1},
                                    {"ATTENTION", 20, 1},
                                    {"CE", 19, 1},
                                    {"DE", 18, 1},
                                    {"UC", 17, 1},
                                    {"UE", 16, 1},
                                    {"RESIDUAL", 0, 16},
                                    {0}}},
    {0},
};

const SpModel sp_iop_model = {
    .name = "iop",
    .title = "Gould IOP",
    .summary = N_("The input/output processor that is the host of a Gould system"),
    .kind = SP_KIND_HOST,
    .bus = "gould",
    .size = sizeof(Iop),
    .controls =
        (const SpControl[]){
            SP_HOST_PROGRAM_ROW,
            [SP_IOP_FIRST_ADDRESS] = {"first-address",
                                      N_("The address of the first multiplexer on the "
                                         "configuration sheet. The rest follow in slot order."),
                                      SP_CONTROL_NUMBER, .max = 8},
            {0},
        },
    .ports =
        (const SpPortSpec[]){
            {"console", N_("To the console terminal"), &sp_db25, .role = "gould-dte"}, {0}},
    .registers = registers,
    .init = init,
    .finalize = finalize,
    .power_on = power_on,
    .power_off = update_test_set,
    .control_changed = control_changed,
    .report = report,
    .peek = peek,
};

SpChannel *sp_channel_of(const SpBench *bench)
{
    SpPart *host = bench->host;

    return host != NULL && host->model == &sp_iop_model ? &((Iop *)host)->channel : NULL;
}
