"""The moment of a small loop, from what it radiates and from a field that was measured near it."""

from rfsym.core import pi, sqrt
from rfsym.core.derivation import ChangeUnits, Compare, Derivation, SolveFor, Start, Substitute
from rfsym.rules import loop, physics
from rfsym.rules.loop import DIRECTIVITY, P_rad, m
from rfsym.rules.physics import IMPEDANCE, R_min
from rfsym.rules.symbols import EIRP, H, R, S, d

loop_moment = Derivation(
    "loop.moment",
    "The moment of a small loop, from its radiated power and from a measured field",
    summary="Inside $R_min$, which is λ/2π, the magnetic field of a small loop is far above what the far-field formula "
    "gives. It follows from the loop's moment $m$. That is found from the power that the loop radiates, or from a "
    "field that was measured in its plane. The loop must be small beside the wavelength and the distance.",
    moves=[
        far := Start("Far from the loop, in its plane, the magnetic field is this.", loop.far_field),
        wave := Start("There it is a plane wave.", physics.power_density_from_h_field),
        density := Substitute("So the loop gives this power density.", wave, far),
        sphere := Start(
            "The EIRP is the power that would give that density in every direction.",
            physics.power_density_from_eirp,
        ),
        in_si := ChangeUnits(
            "Count in W and m.", sphere, {S: "W/m²", EIRP: "W", R: "m"}, gives=EIRP / (4 * pi * R**2)
        ),
        spread := SolveFor("Solve for the EIRP.", in_si, EIRP, gives=4 * pi * R**2 * S),
        of_loop := Substitute("The distance cancels.", spread, density, gives=IMPEDANCE * m**2 / (4 * pi * R_min**4)),
        total := Start("A small loop sends half as much again into its plane as on average.", loop.radiated_power),
        power := Substitute(
            "This is all that the loop radiates.",
            total,
            of_loop,
            gives=IMPEDANCE * m**2 / (4 * pi * DIRECTIVITY * R_min**4),
        ),
        from_power := SolveFor(
            "The moment is the positive root.",
            power,
            m,
            gives=R_min**2 * sqrt(4 * pi * DIRECTIVITY * P_rad / IMPEDANCE),
        ),
        stated := Start("The estimate of the near field takes this moment.", loop.moment_from_power),
        Compare("That is the formula derived.", from_power, stated),
        plane := Start("At any distance $d$ in the plane, the field is this.", loop.plane_field, writing={R: d}),
        from_field := SolveFor(
            "A field that was measured there gives the moment.",
            plane,
            m,
            gives=4 * pi * d**3 * H / sqrt((1 - (d / R_min) ** 2) ** 2 + (d / R_min) ** 2),
        ),
        measured := Start("The estimate of the near field takes this moment.", loop.moment_from_field),
        Compare("That too is the formula derived.", from_field, measured),
    ],
    results=[from_power, from_field],
    explains=[loop.moment_from_power, loop.moment_from_field],
)
