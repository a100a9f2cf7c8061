/* The ranks are those of the DHQ11 User Guide, Tables B-1 and B-2, which extend the shorter lists
 * in the DZS11-EA and DHV11 manuals. Where the first RL11, RX11 and the like of a system have a
 * fixed address, a count means the further ones, as in the DHV11 Technical Manual, 2.7.1. */
#include "bus/floating.h"

#include "core/model.h"

#define FIRST_ADDRESS 0760010
#define END_OF_ADDRESSES 0764000
#define FIRST_VECTOR 0300
#define END_OF_VECTORS 01000
#define MAX_UNITS 99

#define DZ_FAMILY "dz11 dz11-e dz11-f dzv11 dzs11-ea dzs11 dz32"
#define DOUBLE_OPTIONS "dz11-e dz11-f" /* Each counts as two. */

typedef struct {
    const char *options; /* Separated by spaces, in the order in which they take their places. */
    uint32_t words;
    uint32_t modulus;
} Rank;

static const Rank address_ranks[] = {
    {"dj11", 4, 010},        {"dh11", 8, 020},
    {"dq11", 4, 010},        {"du11 duv11", 4, 010},
    {"dup11", 4, 010},       {"lk11-a lk11a", 4, 010},
    {"dmc11 dmr11", 4, 010}, {DZ_FAMILY, 4, 010},
    {"kmc11", 4, 010},       {"lpp11", 4, 010},
    {"vmv21", 4, 010},       {"vmv31", 8, 020},
    {"dwr70", 4, 010},       {"rl11 rlv11 rlv12", 4, 010},
    {"lpa11-k", 8, 020},     {"kw11-c", 4, 010},
    {"vsv21", 4, 010},       {"rx11 rx211 rx02 rxv11 rxv21", 4, 010},
    {"dr11-w", 4, 010},      {"dr11-b", 4, 010},
    {"dmp11", 4, 010},       {"dpv11", 4, 010},
    {"isb11", 4, 010},       {"dmv11", 8, 020},
    {"deuna", 4, 010},       {"uda50 kda50 rqdx rqdx1 rqdx3", 2, 04},
    {"dmf32", 16, 040},      {"kms11", 6, 020},
    {"vs100", 8, 020},       {"tu81", 2, 04},
    {"kmv11", 8, 020},       {"dhv11 dhu11 dhq11", 8, 020},
};

static const Rank vector_ranks[] = {
    {"dc11 tu58", 4, 010},
    {"kl11 dl11-a dl11-b", 4, 010},
    {"dlv11-j", 16, 010},
    {"dlv11 dlv11-f", 4, 010},
    {"dp11", 4, 010},
    {"dm11-a", 4, 010},
    {"dn11", 2, 04},
    {"dm11-bb dm11-ba", 2, 04},
    {"dh11-modem", 2, 04},
    {"dr11-a drv11-b", 4, 010},
    {"dr11-c drv11", 4, 010},
    {"pa611", 8, 010},
    {"lpd11", 4, 010},
    {"dt07 dt11", 4, 010},
    {"dx11", 4, 010},
    {"dl11-c dl11-d dl11-e dlv11-e", 4, 010},
    {"dj11", 4, 010},
    {"dh11", 4, 010},
    {"gt40 vt40 vsv11", 8, 010},
    {"lps11", 12, 010},
    {"dq11", 4, 010},
    {"kw11-w kwv11", 4, 010},
    {"du11 duv11", 4, 010},
    {"dup11", 4, 010},
    {"dv11", 6, 010},
    {"lk11-a lk11a", 4, 010},
    {"dwun", 4, 010},
    {"dmc11 dmr11", 4, 010},
    {DZ_FAMILY, 4, 010},
    {"kmc11", 4, 010},
    {"lpp11", 4, 010},
    {"vmv21", 4, 010},
    {"vmv31", 4, 010},
    {"vtv01", 4, 010},
    {"dwr70", 4, 010},
    {"rl11 rlv11 rlv12", 2, 04},
    {"ts11 tu80", 2, 04},
    {"lpa11-k", 4, 010},
    {"ip11 ip300", 2, 04},
    {"kw11-c", 4, 010},
    {"rx11 rx211 rx02 rxv11 rxv21", 2, 04},
    {"dr11-w", 2, 04},
    {"dr11-b", 2, 04},
    {"dmp11", 4, 010},
    {"dpv11", 4, 010},
    {"ml11", 2, 04},
    {"isb11", 4, 010},
    {"dmv11", 4, 010},
    {"deuna", 2, 04},
    {"uda50 kda50 rqdx rqdx1 rqdx3", 2, 04},
    {"dmf32", 16, 04},
    {"kms11", 6, 010},
    {"pcl11-b", 4, 010},
    {"vs100", 2, 04},
    {"tu81", 2, 04},
    {"kmv11", 4, 010},
    {"kct32", 4, 010},
    {"iex", 4, 010},
    {"dhv11 dhu11 dhq11", 4, 010},
    {"dmz32 cpi32-async", 12, 04},
    {"cpi32-sync", 12, 04},
    {"qna", 12, 04},
    {"qvss", 4, 010},
    {"vs31", 2, 04},
    {"lnv11", 2, 04},
    {"qpss", 2, 04},
    {"qta", 2, 04},
    {"dsv11", 2, 04},
};

/* Single lines have blocks of their own: DL11 manual, 4.2. */
static const struct {
    const char *options;
    uint32_t first;
    uint32_t units;
} line_blocks[] = {
    {"kl11 dl11-a dl11-b dlv11 dlv11-f", 0776500, 16},
    {"dl11-c dl11-d dl11-e dlv11-e", 0775610, 31},
};

static uint32_t align(uint32_t value, uint32_t modulus)
{
    return (value + modulus - 1) / modulus * modulus;
}

/* The first name of each rank is kept here for its gap to point to. */
static const char *first_option(const Rank *rank)
{
    g_autofree char *name = g_strndup(rank->options, strcspn(rank->options, " "));

    return g_intern_string(name);
}

bool sp_floating_knows(const char *option)
{
    for (size_t i = 0; i < G_N_ELEMENTS(vector_ranks); i++) {
        if (sp_words_contain(vector_ranks[i].options, option))
            return true;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(address_ranks); i++) {
        if (sp_words_contain(address_ranks[i].options, option))
            return true;
    }
    return false;
}

static void list_ranks(GPtrArray *names, const Rank *ranks, size_t count)
{
    for (size_t rank = 0; rank < count; rank++) {
        g_auto(GStrv) options = g_strsplit(ranks[rank].options, " ", -1);

        for (uint32_t i = 0; options[i] != NULL; i++) {
            if (!g_ptr_array_find_with_equal_func(names, options[i], g_str_equal, NULL))
                g_ptr_array_add(names, g_strdup(options[i]));
        }
    }
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv sp_floating_options(void)
{
    GPtrArray *names = g_ptr_array_new();

    list_ranks(names, address_ranks, G_N_ELEMENTS(address_ranks));
    list_ranks(names, vector_ranks, G_N_ELEMENTS(vector_ranks));
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, false);
}

static bool add_devices(GArray *devices, const char *option, GError **error)
{
    g_autofree char *lower = g_ascii_strdown(option, -1);
    g_auto(GStrv) pieces = g_strsplit(lower, ":", 2);
    guint64 count = 1;

    if (pieces[0] == NULL || !sp_floating_knows(pieces[0]))
        return sp_refuse(error,
                         _("\"%s\" is not an option with a floating address or vector; "
                           "these include dj11, dh11, dq11, du11, duv11, dup11, dmc11, dz11, "
                           "dzs11-ea, dl11-a to dl11-e, dhv11 and dhq11, and \"switchpack-cli "
                           "addresses --list\" gives them all"),
                         option);
    if (pieces[1] != NULL && !g_ascii_string_to_unsigned(pieces[1], 10, 0, MAX_UNITS, &count, NULL))
        return sp_refuse(error, _("\"%s\" needs a count from 0 to %d after the colon"), option,
                         MAX_UNITS);
    if (sp_words_contain(DOUBLE_OPTIONS, pieces[0]))
        count *= 2;
    if (devices->len + count > (END_OF_VECTORS - FIRST_VECTOR) / 4)
        return sp_refuse(
            error, _("there are too many options for the floating vectors, which end at 774"));

    SpAssignment device = {.option = g_intern_string(pieces[0])};

    for (uint32_t i = 0; i < devices->len; i++)
        device.unit += g_array_index(devices, SpAssignment, i).option == device.option;
    for (; count > 0; count--, device.unit++)
        g_array_append_val(devices, device);
    return true;
}

/* The devices of a rank, in the order in which they take their places. */
static GPtrArray *members(GArray *devices, const char *options)
{
    g_auto(GStrv) names = g_strsplit(options, " ", -1);
    GPtrArray *found = g_ptr_array_new();

    for (uint32_t name = 0; names[name] != NULL; name++) {
        for (uint32_t i = 0; i < devices->len; i++) {
            SpAssignment *device = &g_array_index(devices, SpAssignment, i);

            if (!device->gap && strcmp(device->option, names[name]) == 0)
                g_ptr_array_add(found, device);
        }
    }
    return found;
}

static bool assign_vectors(GArray *devices, GError **error)
{
    uint32_t next = FIRST_VECTOR;

    for (size_t rank = 0; rank < G_N_ELEMENTS(vector_ranks); rank++) {
        g_autoptr(GPtrArray) found = members(devices, vector_ranks[rank].options);

        for (uint32_t i = 0; i < found->len; i++) {
            SpAssignment *device = g_ptr_array_index(found, i);

            device->vector = align(next, vector_ranks[rank].modulus);
            next = device->vector + 2 * vector_ranks[rank].words;
        }
    }
    return next <= END_OF_VECTORS ||
           sp_refuse(error,
                     _("there are too many options for the floating vectors, which end at 774"));
}

static bool assign_lines(GArray *devices, GError **error)
{
    for (size_t block = 0; block < G_N_ELEMENTS(line_blocks); block++) {
        g_autoptr(GPtrArray) found = members(devices, line_blocks[block].options);

        if (found->len > line_blocks[block].units)
            return sp_refuse(error, _("the block at %o holds only %u lines"),
                             line_blocks[block].first, line_blocks[block].units);
        for (uint32_t i = 0; i < found->len; i++)
            ((SpAssignment *)g_ptr_array_index(found, i))->address =
                line_blocks[block].first + 010 * i;
    }
    return true;
}

static bool assign_addresses(GArray *devices, GError **error)
{
    uint32_t next = FIRST_ADDRESS;
    uint32_t wanted = devices->len;

    for (size_t rank = 0; rank < G_N_ELEMENTS(address_ranks); rank++) {
        const Rank *each = &address_ranks[rank];
        g_autoptr(GPtrArray) found = members(devices, each->options);
        SpAssignment gap = {.option = first_option(each), .gap = true};

        for (uint32_t i = 0; i < found->len; i++) {
            SpAssignment *device = g_ptr_array_index(found, i);

            device->address = align(next, each->modulus);
            next = device->address + 2 * each->words;
            gap.option = device->option;
        }
        if (found->len > 0 && next > END_OF_ADDRESSES)
            return sp_refuse(
                error,
                _("there are too many options for the floating addresses, which end at 763776"));
        gap.address = align(next, each->modulus);
        next = gap.address + 2;
        g_array_append_val(devices, gap);
        if (found->len > 0)
            wanted = devices->len;
    }
    g_array_set_size(devices, wanted); /* Gaps are needed only up to the last device's own. */
    return true;
}

static int compare_places(const void *a, const void *b)
{
    const SpAssignment *one = a;
    const SpAssignment *other = b;

    return one->address != other->address ? (int)one->address - (int)other->address
                                          : (int)one->vector - (int)other->vector;
}

GArray *sp_floating_assign(const char *const *options, GError **error)
{
    g_autoptr(GArray) devices = g_array_new(false, false, sizeof(SpAssignment));

    for (uint32_t i = 0; options[i] != NULL; i++) {
        if (!add_devices(devices, options[i], error))
            return NULL;
    }
    if (!assign_vectors(devices, error) || !assign_lines(devices, error) ||
        !assign_addresses(devices, error))
        return NULL;
    g_array_sort(devices, compare_places);
    return g_steal_pointer(&devices);
}

GPtrArray *sp_floating_split(const char *options)
{
    g_auto(GStrv) words = g_strsplit_set(options, " ,\t", -1);
    GPtrArray *list = g_ptr_array_new_with_free_func(g_free);

    for (uint32_t i = 0; words[i] != NULL; i++) {
        if (words[i][0] != '\0')
            g_ptr_array_add(list, g_strdup(words[i]));
    }
    return list;
}

GArray *sp_floating_assign_text(const char *options, GError **error)
{
    g_autoptr(GPtrArray) list = sp_floating_split(options);

    g_ptr_array_add(list, NULL);
    return sp_floating_assign((const char *const *)list->pdata, error);
}

const SpAssignment *sp_floating_find(const GArray *assignments, const char *option, uint32_t unit)
{
    for (uint32_t i = 0; i < assignments->len; i++) {
        const SpAssignment *each = &g_array_index(assignments, SpAssignment, i);

        if (!each->gap && each->unit == unit && sp_same_word(each->option, option))
            return each;
    }
    return NULL;
}
