/* Set-Up A and B. The controls are the settings in the terminal's non-volatile memory. */
#include "gear/vt100/terminal.h"

#define MAX_ANSWERBACK 20
#define TAB_SPACING 8

/* clang-format off */
#define SPEEDS "50", "75", "110", "134.5|134", "150", "200", "300", "600", "1200", "1800", "2000", \
               "2400", "3600", "4800", "9600", "19200"
#define CHOICE(...) .type = SP_CONTROL_CHOICE, .choices = (const char *const[]){__VA_ARGS__, NULL}
/* clang-format on */

static const uint32_t speed_tenths[] = {500,   750,   1100,  1345,  1500,  2000,  3000,  6000,
                                        12000, 18000, 20000, 24000, 36000, 48000, 96000, 192000};

const SpControl sp_vt100_controls[] = {
    [VT_SPEED] = {"speed", N_("Baud rate"), CHOICE(SPEEDS), .initial = 14},
    [VT_BITS] = {"bits", N_("Data bits"), CHOICE("7", "8"), .initial = 1},
    [VT_PARITY] = {"parity", N_("Parity"), CHOICE(V_("none"), V_("odd"), V_("even"))},
    [VT_XON_XOFF] = {"xon-xoff", N_("Automatic XON/XOFF"), SP_CONTROL_SWITCH, .initial = 1},
    [VT_DTR] = {"dtr", N_("Data Terminal Ready"), SP_CONTROL_SWITCH, .initial = 1},
    [VT_GROUP_5] = {"group5-", N_("Set-Up B group 5: local echo for two ports of a VT1XX"),
                    SP_CONTROL_SWITCH, .first = 1, .count = 4},
    [VT_RX_SPEED] = {"rx-speed", N_("Receive baud rate, if it differs"),
                     CHOICE(V_("same"), SPEEDS)},
    [VT_MODE] = {"mode", N_("On line or local"), CHOICE(V_("on-line"), V_("local"))},
    [VT_COLUMNS] = {"columns", N_("Columns"), CHOICE("80", "132")},
    [VT_TABS] = {"tabs", N_("Tab stops, if not at every eighth column"), SP_CONTROL_TEXT},
    [VT_SCROLL] = {"scroll", N_("Scrolling"), CHOICE(V_("jump"), V_("smooth"))},
    [VT_SCREEN] = {"screen", N_("Background"), CHOICE(V_("dark"), V_("light"))},
    [VT_CURSOR] = {"cursor", N_("Cursor"), CHOICE(V_("underline"), V_("block")), .initial = 1},
    [VT_MARGIN_BELL] = {"margin-bell", N_("Margin bell"), SP_CONTROL_SWITCH},
    [VT_EMULATION] = {"emulation", N_("Escape sequences"), CHOICE(V_("ansi"), V_("vt52"))},
    [VT_CHARACTER_SET] = {"character-set", N_("Character set: # or £"), CHOICE(V_("us"), V_("uk"))},
    [VT_WRAP] = {"wrap", N_("Wrap around"), SP_CONTROL_SWITCH, .initial = 1},
    [VT_NEW_LINE] = {"new-line", N_("New-line mode"), SP_CONTROL_SWITCH},
    [VT_ANSWERBACK] = {"answerback", N_("Answerback message"), SP_CONTROL_TEXT},
    [VT_BACKSPACE_KEY] = {"backspace-key", N_("What the Backspace key sends"),
                          CHOICE(V_("delete"), V_("backspace"))},
    [VT_KEY_GAP] = {"key-gap", N_("Least time from one key to the next, in milliseconds"),
                    SP_CONTROL_NUMBER, .max = 1000},
    {0},
};

static bool parse_tabs(const char *text, bool tabs[SP_SCREEN_WIDE])
{
    g_auto(GStrv) words = g_strsplit_set(text, " ,", -1);

    for (uint32_t column = 0; column < SP_SCREEN_WIDE; column++)
        tabs[column] = text[0] == '\0' && column % TAB_SPACING == 0;
    for (uint32_t i = 0; words[i] != NULL; i++) {
        guint64 column = 0;

        if (g_ascii_string_to_unsigned(words[i], 10, 1, SP_SCREEN_WIDE, &column, NULL))
            tabs[column - 1] = true;
        else if (words[i][0] != '\0')
            return false;
    }
    return true;
}

bool sp_vt100_check(const SpPart *part, uint32_t control, int32_t value, const char *text,
                    GError **error)
{
    bool tabs[SP_SCREEN_WIDE];

    if (control == VT_TABS && !parse_tabs(text, tabs))
        return sp_refuse(error, _("tab stops are columns from 1 to 132, such as \"7 13 25\""));
    if (control == VT_ANSWERBACK && (strlen(text) > MAX_ANSWERBACK || !g_str_is_ascii(text)))
        return sp_refuse(error, _("an answerback message has at most %d ASCII characters"),
                         MAX_ANSWERBACK);
    return true;
}

static int32_t speed_index(const SpVt100 *vt, bool receiving)
{
    const int32_t *controls = vt->part.controls;

    return receiving && controls[VT_RX_SPEED] > 0 ? controls[VT_RX_SPEED] - 1 : controls[VT_SPEED];
}

SpFormat sp_vt100_format(const SpVt100 *vt, bool receiving)
{
    const uint32_t tenths = speed_tenths[speed_index(vt, receiving)];

    return (SpFormat){
        .bit_time = 10 * SP_PS_PER_SECOND / tenths,
        .data_bits = (uint8_t)(7 + vt->part.controls[VT_BITS]),
        .parity = (SpParity)vt->part.controls[VT_PARITY],
        .stop_halves = tenths <= 1100 ? 4 : 2,
    };
}

/* DECREPTPARM. The last parameter is group 5. */
void sp_vt100_report_parameters(SpVt100 *vt)
{
    static const int32_t parity_codes[] = {1, 4, 5};
    const int32_t *controls = vt->part.controls;
    g_autofree char *report = g_strdup_printf(
        "\033[%d;%d;%d;%d;%d;1;%ux", vt->modes.unsolicited ? 2 : 3,
        parity_codes[controls[VT_PARITY]], 2 - controls[VT_BITS], 8 * speed_index(vt, false),
        8 * speed_index(vt, true), sp_part_read_bank(&vt->part, VT_GROUP_5));

    sp_vt100_reply(vt, report);
}

void sp_vt100_recall(SpVt100 *vt, SpVt100Control control)
{
    const bool set = vt->part.controls[control] != 0;
    SpVt100Modes *modes = &vt->modes;

    switch (control) {
    case VT_COLUMNS:
        sp_screen_set_columns(&vt->screen, set ? SP_SCREEN_WIDE : SP_SCREEN_NARROW);
        break;
    case VT_TABS:
        parse_tabs(vt->part.texts[VT_TABS], modes->tabs);
        break;
    case VT_SCROLL:
        modes->smooth = set;
        break;
    case VT_SCREEN:
        vt->screen.reversed = set;
        sp_glass_send_look(&vt->screen);
        break;
    case VT_CURSOR:
        vt->screen.block_cursor = set;
        sp_glass_send_look(&vt->screen);
        break;
    case VT_EMULATION:
        modes->vt52 = set;
        break;
    case VT_CHARACTER_SET:
        modes->pen.sets[0] = modes->pen.sets[1] = set ? VT_SET_UK : VT_SET_US;
        break;
    case VT_WRAP:
        modes->wrap = set;
        break;
    case VT_NEW_LINE:
        modes->new_line = set;
        break;
    default:
        break;
    }
}

void sp_vt100_reset_modes(SpVt100 *vt)
{
    vt->modes = (SpVt100Modes){0};
    vt->decoder = (SpVt100Decoder){0};
    for (uint32_t control = 0; control < VT_N_CONTROLS; control++)
        sp_vt100_recall(vt, (SpVt100Control)control);
    vt->modes.saved_pen = vt->modes.pen;
}
