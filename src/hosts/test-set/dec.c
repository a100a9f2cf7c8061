#include "hosts/test-set/dec.h"

#include "bus/floating.h"

#define CONSOLE_ADDRESS 0777560
#define CONSOLE_VECTOR 060
#define VECTORS (01000 / 4)

/* From a request to its handler, and from one handler to the next. */
#define LATENCY (10 * SP_US)
#define POLL_INTERVAL (100 * SP_US)

/* DMA buffers lie above any short program that has been toggled in. */
#define FIRST_BUFFER 0100000
#define MAX_BUFFERS 256

typedef struct {
    const SpJob *job;
    uint32_t address;
    uint32_t length;
} Buffer;

typedef struct {
    SpTestSet *set;
    SpBus *bus;
    SpTimer timer;
    SpCallback processor_hook;
    void *processor_data;
    struct {
        SpJob *job;
        SpDecHandler run;
        bool reported;
    } handlers[VECTORS];
    const SpJob *priority_owner;
    uint32_t priority;
    int32_t stray;
    Buffer buffers[MAX_BUFFERS]; /* In address order. */
    uint32_t n_buffers;
} Dec;

static Dec *state_of(const SpJob *job)
{
    return sp_test_set_platform_state(job->set);
}

static void requested(void *data)
{
    Dec *dec = data;

    if (dec->bus->request_level > dec->priority && !sp_timer_is_running(&dec->timer))
        sp_timer_start(&dec->timer, LATENCY);
}

static void take_interrupt(void *data)
{
    Dec *dec = data;
    const int32_t vector = sp_bus_acknowledge(dec->bus, dec->priority);

    if (vector < 0)
        return;

    const uint32_t index = (uint32_t)vector / 4 % VECTORS;

    if (dec->handlers[index].run != NULL) {
        dec->handlers[index].run(dec->handlers[index].job);
    } else {
        dec->stray = vector;
        if (!dec->handlers[index].reported) {
            g_autofree char *text =
                g_strdup_printf("Unexpected interrupt through vector %o", (unsigned)vector);

            dec->handlers[index].reported = true;
            sp_test_set_log(dec->set, text);
        }
    }
    requested(dec);
}

static void begin(SpTestSet *set)
{
    Dec *dec = sp_test_set_platform_state(set);
    SpPart *host = &sp_test_set_host(set)->part;

    *dec = (Dec){.set = set, .bus = sp_bus_of(host), .stray = -1};
    dec->processor_hook = dec->bus->requested;
    dec->processor_data = dec->bus->requested_data;
    dec->bus->requested = requested;
    dec->bus->requested_data = dec;
    sp_timer_init(&dec->timer, host->clock, take_interrupt, dec);
    requested(dec);
}

static void end(SpTestSet *set)
{
    Dec *dec = sp_test_set_platform_state(set);

    sp_timer_stop(&dec->timer);
    dec->bus->requested = dec->processor_hook;
    dec->bus->requested_data = dec->processor_data;
}

static void release(SpTestSet *set, const SpJob *job)
{
    Dec *dec = sp_test_set_platform_state(set);
    uint32_t kept = 0;

    for (uint32_t i = 0; i < VECTORS; i++) {
        if (dec->handlers[i].job == job)
            dec->handlers[i].run = NULL;
    }
    for (uint32_t i = 0; i < dec->n_buffers; i++) {
        if (dec->buffers[i].job != job)
            dec->buffers[kept++] = dec->buffers[i];
    }
    dec->n_buffers = kept;
    if (dec->priority_owner == job) {
        dec->priority_owner = NULL;
        dec->priority = 0;
        requested(dec);
    }
}

static GArray *assign(GPtrArray *options, GError **error)
{
    g_ptr_array_add(options, NULL);
    return sp_floating_assign((const char *const *)options->pdata, error);
}

bool sp_dec_check_options(const char *options, GError **error)
{
    g_autoptr(GArray) assignments = sp_floating_assign_text(options, error);

    return assignments != NULL;
}

static bool locate(const SpTestSet *set, const SpPart *board, SpSheetEntry *entry)
{
    if (!sp_floating_knows(board->model->name))
        return false;
    if (board->fixture) {
        *entry = (SpSheetEntry){CONSOLE_ADDRESS, CONSOLE_VECTOR, true};
        return true;
    }

    g_autoptr(GPtrArray) options =
        sp_floating_split(sp_test_set_host(set)->part.texts[SP_DEC_HOST_OPTIONS]);
    uint32_t later = 0;

    for (uint32_t slot = 1; slot <= SP_MAX_SLOTS; slot++) {
        const SpPart *each = board->bench->slots[slot];

        if (each != NULL && !each->fixture && sp_floating_knows(each->model->name)) {
            g_ptr_array_add(options, g_strdup(each->model->name));
            later += each->model == board->model && slot > board->slot;
        }
    }

    g_autoptr(GArray) assignments = assign(options, NULL);
    uint32_t units = 0;

    if (assignments == NULL)
        return false;
    while (sp_floating_find(assignments, board->model->name, units) != NULL)
        units++;

    /* The seated boards come after any of the same option that are only on the sheet. */
    const SpAssignment *place =
        sp_floating_find(assignments, board->model->name, units - 1 - later);

    *entry = (SpSheetEntry){place->address, place->vector, false};
    return true;
}

const SpPlatform sp_dec_platform = {
    .begin = begin,
    .end = end,
    .locate = locate,
    .release = release,
    .size = sizeof(Dec),
};

SpBus *sp_dec_bus(const SpJob *job)
{
    return state_of(job)->bus;
}

static uint32_t address_of(const SpJob *job, uint32_t offset)
{
    return sp_dec_bus(job)->io_page + job->sheet.address % SP_IO_PAGE_SIZE + offset;
}

bool sp_dec_answers(SpJob *job, uint32_t offset)
{
    uint16_t value = 0;

    return sp_bus_read(sp_dec_bus(job), address_of(job, offset), &value);
}

uint16_t sp_dec_read(SpJob *job, uint32_t offset)
{
    uint16_t value = 0;

    sp_bus_read(sp_dec_bus(job), address_of(job, offset), &value);
    return value;
}

void sp_dec_write(SpJob *job, uint32_t offset, uint16_t value)
{
    sp_bus_write(sp_dec_bus(job), address_of(job, offset), value, SP_LANE_WORD);
}

void sp_dec_write_byte(SpJob *job, uint32_t offset, uint8_t value)
{
    sp_bus_write(sp_dec_bus(job), address_of(job, offset), (uint16_t)(value * 0x101),
                 offset & 1 ? SP_LANE_HIGH : SP_LANE_LOW);
}

bool sp_dec_await(SpJob *job, uint32_t offset, uint16_t mask, uint16_t value, SpTime limit)
{
    const SpTime deadline = job->bench->clock.now + limit;

    while ((sp_dec_read(job, offset) & mask) != value) {
        if (job->bench->clock.now >= deadline)
            return false;
        sp_job_wait(job, POLL_INTERVAL);
    }
    return true;
}

void sp_dec_set_handler(SpJob *job, uint32_t offset, SpDecHandler handler)
{
    Dec *dec = state_of(job);
    const uint32_t index = (job->sheet.vector + offset) / 4 % VECTORS;

    dec->handlers[index].job = job;
    dec->handlers[index].run = handler;
}

void sp_dec_set_priority(SpJob *job, uint32_t priority)
{
    Dec *dec = state_of(job);

    dec->priority = priority;
    dec->priority_owner = job;
    requested(dec);
}

int32_t sp_dec_take_stray(SpJob *job)
{
    Dec *dec = state_of(job);
    const int32_t stray = dec->stray;

    dec->stray = -1;
    return stray;
}

uint32_t sp_dec_allocate(SpJob *job, uint32_t bytes)
{
    Dec *dec = state_of(job);
    Buffer buffer = {job, FIRST_BUFFER, bytes + bytes % 2};
    uint32_t place = 0;

    for (; place < dec->n_buffers && buffer.address + buffer.length > dec->buffers[place].address;
         place++)
        buffer.address = dec->buffers[place].address + dec->buffers[place].length;
    if (dec->n_buffers == MAX_BUFFERS || buffer.address + buffer.length > dec->bus->memory_size)
        return 0;
    memmove(&dec->buffers[place + 1], &dec->buffers[place],
            (dec->n_buffers++ - place) * sizeof buffer);
    dec->buffers[place] = buffer;
    memset(&dec->bus->memory[buffer.address / 2], 0, buffer.length);
    return buffer.address;
}
