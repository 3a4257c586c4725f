// Text that is the same in every locale.
#ifndef STH_TEXT_H
#define STH_TEXT_H

#include <locale.h>

#include "io/buffer.h"

// Switches this thread alone to the C locale. Returns the host's, or null if memory has run out.
locale_t sth_enter_c_locale(void);
void sth_leave_c_locale(locale_t host);

// Appends text in another encoding as UTF-8. False if it is not valid there, or on failure.
bool sth_buffer_put_utf8(sth_buffer *buffer, const char *encoding, const char *text, isize size);

// Appends UTF-8 text as the value of an XML attribute, or bytes in base 64.
void sth_buffer_put_xml(sth_buffer *buffer, const char *text);
void sth_buffer_put_base64(sth_buffer *buffer, const sth_buffer *bytes);

bool sth_is_utf8(const char *text, isize size);

#endif
