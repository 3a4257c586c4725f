"""A tank shaken from side to side off resonance, against linear potential theory."""

import numpy as np

from case import rms
from flume import run_flume

WIDTH, DEPTH, HEADROOM, GRAVITY, ACCELERATION = 1.0, 0.5, 0.3, 9.81, 0.01
LIQUID, GAS, STEPS = 1000, 1.2, 16


def shaking(t, omega, ramp):
    return ACCELERATION * np.sin(np.pi / 2 * np.minimum(t / ramp, 1)) ** 2 * np.sin(omega * t)


def theory(times, omega, ramp):
    """The height at the left wall and the force on both walls, from the odd modes under a lid."""
    k = np.arange(1, 200, 2)[:, None] * np.pi / WIDTH
    inertia = (LIQUID / np.tanh(k * DEPTH) + GAS / np.tanh(k * HEADROOM)) / k
    natural = np.sqrt((LIQUID - GAS) * GRAVITY / inertia)
    share = 4 / (WIDTH * k * k)  # of each mode in the straight slope
    t = np.linspace(0, times[-1], 20001)
    acceleration = shaking(t, omega, ramp)
    integrand = np.exp(-1j * natural * t) * acceleration
    integral = (np.cumsum(integrand, axis=1) - integrand / 2) * t[1]
    response = natural * (np.exp(1j * natural * t) * integral).imag  # by Duhamel's principle
    height = np.sum(share * response, axis=0) / GRAVITY
    sloshing = (
        (LIQUID - GAS)
        * np.sum(share * 2 / k**2 * natural**2 * (acceleration - response), axis=0)
        / GRAVITY
    )
    force = sloshing - WIDTH * (LIQUID * DEPTH + GAS * HEADROOM) * acceleration
    return np.interp(times, t, height), np.interp(times, t, force)


def run(case):
    frequencies, periods, grid = (
        ([3.5], 2, {"columns": 4, "degree": 3}) if case.quick else ([3.5, 7.0], 10, {"columns": 6})
    )
    curves = {}
    for omega in frequencies:
        period = 2 * np.pi / omega
        record = run_flume(
            case,
            f"{omega}",
            **grid,
            width=WIDTH,
            depth=DEPTH,
            headroom=HEADROOM,
            liquid_layers=3,
            first_layer=0.08,
            lid=True,
            slip_floor=True,
            rho_liquid=LIQUID,
            rho_gas=GAS,
            mu_liquid=1e-3,
            mu_gas=1.8e-5,
            shake=ACCELERATION,
            shake_frequency=omega,
            shake_ramp=2 * period,
            dt=period / STEPS,
            end_time=periods * period,
        )
        computed = curves[omega] = record.t, record.height[:, 0], record.history["force"]
        for name, ours, exact in zip(
            ["height at the wall", "force"], computed[1:], theory(record.t, omega, 2 * period)
        ):
            case.at_most(
                f"Frequency {omega}: relative RMS error of the {name}",
                rms(ours - exact) / rms(exact),
                0.01,
            )

    def draw(*panels):
        for column, (omega, (t, *computed)) in enumerate(curves.items()):
            fine = np.linspace(0, t[-1], 800)
            for axes, ours, exact in zip(
                panels[column::2], computed, theory(fine, omega, 4 * np.pi / omega)
            ):
                axes.plot(
                    fine, 1e3 * exact if axes is panels[column] else exact, "k", linewidth=0.8
                )
                axes.plot(t, 1e3 * ours if axes is panels[column] else ours, ".", markersize=3)
            panels[column].set(title=f"angular frequency {omega} / s")
            panels[column + 2].set(xlabel="t in s")
        panels[0].set(ylabel="height at the wall in mm")
        panels[2].set(ylabel="force in N/m")

    case.picture(
        "shaken",
        "The shaken tank (dots) against linear theory (lines)",
        draw,
        rows=2,
        columns=2,
        size=(8, 4.6),
    )
