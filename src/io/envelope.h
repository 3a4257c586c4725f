// The outside of a checkpoint: magic, version, checksum and compression. Local.
#ifndef STH_ENVELOPE_H
#define STH_ENVELOPE_H

#include "core/context.h"
#include "io/buffer.h"

sthedg_status sth_envelope_write(sthedg_context *context, const char *path,
                                 const sth_buffer *payload);
sthedg_status sth_envelope_read(sthedg_context *context, const char *path, sth_buffer *payload);

#endif
