#include "script/processor/media.h"

#include "script/text.h"
#include "system/posix.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gstdio.h>

/* Open SIMH ends an image with a block that describes it, and gzip may grow random data. */
#define SIMH_FOOTER 512
#define GZIP_SLACK ((size_t)64 * 1024)

typedef struct {
    SpDisk disk;
    char *name;
    uint8_t *bytes;
    int file; /* Negative while writes stay in memory. */
} Image;

static bool begins(GBytes *bytes, const char *magic)
{
    return g_bytes_get_size(bytes) >= strlen(magic) &&
           memcmp(g_bytes_get_data(bytes, NULL), magic, strlen(magic)) == 0;
}

static bool is_gzipped(GBytes *bytes)
{
    return begins(bytes, "\037\213\010");
}

static bool check_format(GBytes *bytes, const char *name, GError **error)
{
    static const char *const foreign[][2] = {
        {"PK\003\004", "ZIP"},   {"BZh9", "bzip2"},      {"\3757zXZ", "xz"},
        {"7z\274\257", "7-Zip"}, {"(\265/\375", "Zstd"}, {"\211PNG", "PNG"},
        {"%PDF-", "PDF"},        {"\177ELF", "ELF"},     {"\377\330\377", "JPEG"},
        {"<!DOCTYPE", "HTML"},   {"<html", "HTML"},
    };

    if (g_bytes_get_size(bytes) == 0)
        return sp_refuse(error, _("%s: the file is empty"), name);
    for (size_t i = 0; i < G_N_ELEMENTS(foreign); i++) {
        if (begins(bytes, foreign[i][0]))
            return sp_refuse(error,
                             _("%s: the file is in %s format; a tape or disk image must be plain "
                               "or gzipped"),
                             name, foreign[i][1]);
    }
    return true;
}

static GBytes *unpack(GBytes *packed, size_t limit, const char *name, GError **error)
{
    g_autoptr(GZlibDecompressor) gzip = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    g_autofree uint8_t *bytes = g_malloc(limit + 1);
    gsize left = 0;
    const uint8_t *next = g_bytes_get_data(packed, &left);
    size_t length = 0;

    while (length <= limit) {
        g_autoptr(GError) failure = NULL;
        gsize taken = 0;
        gsize given = 0;
        const GConverterResult result =
            g_converter_convert(G_CONVERTER(gzip), next, left, bytes + length, limit + 1 - length,
                                G_CONVERTER_INPUT_AT_END, &taken, &given, &failure);

        if (result == G_CONVERTER_ERROR) {
            sp_refuse(error,
                      left == 0 ? _("%s: the gzipped file is truncated")
                                : _("%s: the gzipped file is damaged"),
                      name);
            return NULL;
        }
        next += taken;
        left -= taken;
        length += given;
        if (result != G_CONVERTER_FINISHED || length > limit)
            continue;
        if (left < 2 || next[0] != 037 || next[1] != 0213)
            return g_bytes_new_take(g_steal_pointer(&bytes), length);
        g_converter_reset(G_CONVERTER(gzip)); /* Another member follows. */
    }

    g_autofree char *size = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);

    sp_refuse(error, _("%s: the file is too large once unpacked; the limit is %s"), name, size);
    return NULL;
}

static GBytes *read_medium(const char *path, size_t limit, bool *gzipped, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);

    /* A pipe or a device could keep the bench waiting for ever. */
    if (strcmp(path, "-") == 0 ||
        (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))) {
        sp_refuse(error, _("%s: this is not an ordinary file"), name);
        return NULL;
    }

    g_autoptr(GBytes) file = sp_file_read(path, limit + GZIP_SLACK, error);

    if (file == NULL)
        return NULL;
    *gzipped = is_gzipped(file);

    g_autoptr(GBytes) bytes = *gzipped ? unpack(file, limit, name, error) : g_bytes_ref(file);

    return bytes != NULL && check_format(bytes, name, error) ? g_steal_pointer(&bytes) : NULL;
}

GBytes *sp_tape_read(const char *path, GError **error)
{
    bool gzipped = false;

    return read_medium(path, SP_MAX_TAPE, &gzipped, error);
}

static bool write_image(SpDisk *disk, size_t offset, const uint8_t *bytes, size_t length)
{
    Image *image = (Image *)disk;

    if (image->file >= 0 && !sp_posix_write_at(image->file, offset, bytes, length))
        return false;
    memcpy(image->bytes + offset, bytes, length);
    return true;
}

static void free_image(SpDisk *disk)
{
    Image *image = (Image *)disk;

    if (image->file >= 0)
        sp_posix_sync(image->file);
    sp_posix_close(&image->file);
    g_free(image->name);
    g_free(image->bytes);
    g_free(image);
}

/* How much of an image is sectors. */
static size_t data_length(GBytes *bytes)
{
    gsize length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);

    if (length > SIMH_FOOTER && length % SIMH_FOOTER == 0 &&
        memcmp(data + length - SIMH_FOOTER, "simh", 4) == 0)
        return length - SIMH_FOOTER;
    return length;
}

static bool open_for_writing(const char *path, bool gzipped, int *file, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    GStatBuf status;

    if (gzipped)
        return sp_refuse(
            error,
            _("%s: a gzipped image cannot be writable; unpack it, or leave out \"writable\""),
            name);
    if (g_stat(path, &status) == 0 && (status.st_mode & 0222) == 0)
        return sp_refuse(error, _("cannot write %s: it is read-only"), name);
    *file = sp_posix_open_in_place(path);
    return *file >= 0 || sp_refuse(error, _("cannot write %s: %s"), name, g_strerror(errno));
}

SpDisk *sp_disk_open(const char *path, const SpDriveOps *drives, bool writable, GError **error)
{
    bool gzipped = false;
    int file = -1;
    g_autoptr(GBytes) bytes = read_medium(path, drives->capacity + SIMH_FOOTER, &gzipped, error);

    if (bytes == NULL)
        return NULL;

    g_autofree char *name = g_filename_display_name(path);
    const size_t length = data_length(bytes);

    if (length > drives->capacity) {
        sp_refuse(error, _("%s: the image is too large; an %s holds %zu bytes"), name,
                  drives->title, drives->capacity);
        return NULL;
    }
    if (length % drives->sector_size != 0 &&
        g_utf8_validate_len(g_bytes_get_data(bytes, NULL), length, NULL)) {
        sp_refuse(error, _("%s: this is a text file, not a disk image"), name);
        return NULL;
    }
    if (writable && !open_for_writing(path, gzipped, &file, error))
        return NULL;

    Image *image = g_new0(Image, 1);

    image->bytes = g_malloc0(drives->capacity);
    memcpy(image->bytes, g_bytes_get_data(bytes, NULL), length);
    image->file = file;
    image->name = g_filename_display_basename(path);
    image->disk = (SpDisk){image->name, writable, image->bytes, length, write_image, free_image};
    if (drives->check(&image->disk, error))
        return &image->disk;
    g_prefix_error(error, "%s: ", name);
    free_image(&image->disk);
    return NULL;
}
