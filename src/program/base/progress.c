#include "base/progress.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/app.h"

progress progress_start(double start_time, double end_time, bool quiet) {
  return (progress){.start_time = start_time,
                    .end_time = end_time,
                    .start_seconds = app_seconds(),
                    .shown_seconds = app_seconds(),
                    .quiet = quiet,
                    .terminal = isatty(STDERR_FILENO)};
}

void progress_show(progress *self, double t, int passes) {
  const double fraction = (t - self->start_time) / (self->end_time - self->start_time);
  const double now = app_seconds();
  const int tenths = (int)(10 * fraction + 1e-9);
  const bool due =
      tenths > self->tenths_shown || now > self->shown_seconds + (self->terminal ? 0.1 : 60);
  if (self->quiet || !due) return;
  self->shown_seconds = now;
  self->tenths_shown = tenths;

  const long left = lround(fmin((now - self->start_seconds) * (1 - fraction) / fraction, 1e9));
  char line[128];
  (void)snprintf(line, sizeof line, "%3.0f%%  t = %g of %g, %d passes, %ld:%02ld:%02ld remaining",
                 100 * fraction, t, self->end_time, passes, left / 3600, left / 60 % 60, left % 60);
  if (self->terminal)
    app_show_status(line);
  else
    app_show_progress(line);
}
