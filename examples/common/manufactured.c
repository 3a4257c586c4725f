#include "manufactured.h"

#include <math.h>

// A function's value, first derivatives and Laplacian at a point.
typedef struct jet {
  double value, t, x1, x2, laplacian;
} jet;

static jet product(jet a, jet b) {
  return (jet){a.value * b.value, a.t * b.value + a.value * b.t, a.x1 * b.value + a.value * b.x1,
               a.x2 * b.value + a.value * b.x2,
               a.laplacian * b.value + 2 * (a.x1 * b.x1 + a.x2 * b.x2) + a.value * b.laplacian};
}

static jet sine(jet a) {
  const double s = sin(a.value), c = cos(a.value);
  return (jet){s, c * a.t, c * a.x1, c * a.x2, c * a.laplacian - s * (a.x1 * a.x1 + a.x2 * a.x2)};
}

static jet scaled(double factor, jet a) { return product((jet){.value = factor}, a); }

static jet pressure(double x1, double x2, double t) {
  const jet across = sine((jet){.value = M_PI * x1, .x1 = M_PI});
  const jet up = sine((jet){.value = M_PI * (x2 + 0.5), .x2 = M_PI});
  return product((jet){.value = 2 + cos(t), .t = -sin(t)}, product(across, up));
}

static void evaluate(const manufactured *self, double mu, double x1, double x2, double t,
                     double *out) {
  const jet zeta = scaled(self->wave, sine((jet){M_PI * (x1 - t), -M_PI, M_PI, 0, 0}));
  // The slope is a travelling sine too, which gives its derivatives from those of zeta.
  const jet slope = {zeta.x1, -zeta.laplacian, zeta.laplacian, 0, -M_PI * M_PI * zeta.x1};
  const jet phi = {zeta.value - x2, zeta.t, zeta.x1, -1, zeta.laplacian};
  const double decay = exp(-t), rho = mu;
  const jet growth = {.value = 0.1 * (decay - 1) / mu, .t = -0.1 * decay / mu};
  const jet g = product(growth, sine(scaled(-M_PI, phi)));
  jet u[2] = {g, product(g, slope)};
  u[0].value += 2;
  u[1].value += 2;

  switch (self->quantity) {
  case EXACT_VELOCITY:
    for (int i = 0; i < 2; i++) out[i] = u[i].value;
    break;
  case EXACT_FORCE: {
    const jet p = pressure(x1, x2, t);
    for (int i = 0; i < 2; i++)
      out[i] = rho * (u[i].t + u[0].value * u[i].x1 + u[1].value * u[i].x2) - mu * u[i].laplacian +
               (i == 0 ? p.x1 : p.x2);
    break;
  }
  case EXACT_TOP_TRACTION:
    out[0] = mu * (u[0].x2 + u[1].x1);
    out[1] = 2 * mu * u[1].x2 - pressure(x1, x2, t).value;
    for (int i = 0; i < 2; i++) out[i] -= rho * fmin(u[1].value, 0) * u[i].value;
    break;
  case EXACT_PRESSURE: *out = pressure(x1, x2, t).value; break;
  case EXACT_HEIGHT: *out = zeta.value; break;
  case EXACT_LEVELSET: *out = phi.value; break;
  default: *out = phi.t + u[0].value * phi.x1 + u[1].value * phi.x2; break;
  }
}

sthedg_status manufactured_field(int count, const double *x1, const double *x2, const double *t,
                                 sthedg_fluid fluid, double *values, void *user) {
  const manufactured *self = user;
  const int components = self->quantity < EXACT_PRESSURE ? 2 : 1;
  const double mu = fluid == STHEDG_GAS ? self->mu_gas : 1;
  for (int i = 0; i < count; i++, values += components)
    evaluate(self, mu, x1[i], x2[i], t[i], values);
  return STHEDG_OK;
}
