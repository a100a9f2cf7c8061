/* All the system calls that GLib has no word for. They are POSIX, with the terminal ioctls that
 * Linux, macOS and the BSDs share. Every descriptor made here closes on exec, and those of lines
 * never block. */
#pragma once

#include "serial/uart.h"

#include <sys/types.h>

/* Each gives a count, which is 0 if it would have to wait, or -1 if the other end has gone. */
ssize_t sp_posix_read(int fd, uint8_t *bytes, size_t size);
ssize_t sp_posix_write(int fd, const uint8_t *bytes, size_t length);
void sp_posix_close(int *fd); /* Sets it to -1, and ignores one that is. */

/* Opens a file to be changed in place. -1 sets errno. */
int sp_posix_open_in_place(const char *path);
bool sp_posix_write_at(int fd, size_t offset, const uint8_t *bytes, size_t length);
void sp_posix_sync(int fd);

/* Makes the file if need be, and locks it until it is closed or the program ends, however that
 * happens. -1 if another has the lock. */
int sp_posix_lock(const char *path);

/* Makes a socket send each character at once, and leave urgent data, such as Telnet's Synch, in its
 * place. */
void sp_posix_tune_socket(int fd);

typedef struct {
    int master;
    int slave;
    char *path;
} SpPty;

/* 24 rows of 80. A raw one has no echo, editing or translation. */
bool sp_posix_open_pty(SpPty *pty, bool raw, GError **error);
void sp_posix_close_pty(SpPty *pty);

/* Runs a command by /bin/sh, as the leader of a session on the slave, which is then closed here.
 * Closing the master hangs it up. The caller must watch the child. */
bool sp_posix_spawn(SpPty *pty, const char *command, GPid *child, GError **error);

/* If the program would take the character as an interrupt, drops the output that it has queued,
 * sends it the character and returns true. */
bool sp_posix_interrupt(const SpPty *pty, uint8_t character);

/* Makes a symbolic link. It replaces only one that leads nowhere, or to `target` already. A
 * signal that ends the program removes it too, for it would soon lead to another's terminal. */
bool sp_posix_link(const char *target, const char *path, GError **error);
void sp_posix_unlink(const char *target, const char *path);

typedef enum {
    SP_LEAD_CTS = 1 << 0,
    SP_LEAD_DSR = 1 << 1,
    SP_LEAD_CARRIER = 1 << 2,
    SP_LEAD_RING = 1 << 3,
} SpLead;

/* A real serial port, or -1. It reads a break as 377 0 0, a damaged character C as 377 0 C, and a
 * good 377 twice. */
int sp_posix_open_serial(const char *path, GError **error);
void sp_posix_close_serial(int fd);
bool sp_posix_set_format(int fd, uint32_t baud, const SpFormat *format, GError **error);
bool sp_posix_is_drained(int fd); /* Until it is, setting break would wait. */
void sp_posix_set_break(int fd, bool on);
void sp_posix_set_leads(int fd, bool dtr, bool rts);
bool sp_posix_get_leads(int fd, uint32_t *leads); /* False if the port has none. */
