"""Power density and safe distance in the far field: the forms and constants that test reports print."""

from rfsym.core import pi, sqrt
from rfsym.core.derivation import (
    ChangeUnits,
    Compare,
    Derivation,
    Put,
    Rearrange,
    Round,
    SolveFor,
    Start,
    Substitute,
    ToDecibels,
    over_sources,
    per_source,
    unknown,
)
from rfsym.rules import fcc, physics
from rfsym.rules.physics import IMPEDANCE, IMPEDANCE_OVER_4_PI
from rfsym.rules.symbols import E, G, H, P, R, S, S_limit, d, total

k, k_1, k_2, k_E, k_H = map(unknown, ("k", "k_1", "k_2", "k_E", "k_H"))

# Moves that several derivations share

field = Start("A power $P$ into an antenna of gain $G$ gives this field at a distance $d$.", physics.e_field)
plane_wave = Start(
    "In a plane wave, the power density is the square of the field over the impedance of free space.",
    physics.power_density_from_field,
)
customary = ChangeUnits(
    "The FCC states its limits in mW/cm², not in W/m².", plane_wave, {S: "mW/cm²"}, gives=E**2 / k_E
)
density = Substitute(
    "Put the antenna's field in for $E$.", customary, field, gives=IMPEDANCE_OVER_4_PI * P * G / (k_E * d**2)
)
distance = SolveFor(
    "The distance at which the power density falls to $S$ is the positive root.",
    density,
    d,
    gives=sqrt(IMPEDANCE_OVER_4_PI * P * G / (k_E * S)),
)
in_cm = ChangeUnits("Count the power in mW and the distance in cm.", distance, {P: "mW", d: "cm"})
gathered = Rearrange("Gather the numbers into one constant.", in_cm, gives=k * sqrt(P * G / S))
in_levels = ToDecibels(
    "Take the power in dBm and the gain in dBi. The root halves the exponent.",
    gathered,
    {P: "dBm", G: "dBi"},
    gives=k * 10 ** ((P + G) / 20) / sqrt(S),
)
as_printed = Round("Reports print three figures.", in_levels, k, figures=3)
TO_SAFE_DISTANCE = (field, plane_wave, customary, density, distance, in_cm, gathered, in_levels, as_printed)

safe_distance_db = Derivation(
    "physics.safe_distance_db",
    "Safe distance from power in dBm and gain in dBi",
    summary="Many test reports find the distance at which the power density meets its limit with this one line. "
    "It is the far field of the antenna, restated in the units of the laboratory. For the safe distance, take $S$ "
    "as the limit.",
    moves=TO_SAFE_DISTANCE,
    explains=[physics.safe_distance],
    far_field=True,
)

power_density_db = Derivation(
    "physics.power_density_db",
    "Power density from power in dBm and gain in dBi",
    summary="Reports print this formula with two different constants. The first below is the exact one, rounded once. "
    "The second comes of squaring the rounded constant of the safe distance and rounding again, or of cutting "
    "the exact one short.",
    moves=[
        *TO_SAFE_DISTANCE,
        exact := SolveFor(
            "For the power density, go back to the equation before it was rounded.",
            in_levels,
            S,
            gives=k**2 * 10 ** ((P + G) / 10) / d**2,
        ),
        squared := Rearrange("Work out the square.", exact, gives=k_1 * 10 ** ((P + G) / 10) / d**2),
        once := Round("The fourth figure is above five, so the third goes up.", squared, k_1, figures=3),
        inexact := SolveFor(
            "The other constant comes from solving the rounded equation.",
            as_printed,
            S,
            gives=k**2 * 10 ** ((P + G) / 10) / d**2,
        ),
        low := Rearrange(
            "Squaring doubles the error of the rounding.", inexact, gives=k_2 * 10 ** ((P + G) / 10) / d**2
        ),
        twice := Round("Now the fourth figure is under five, and the third stays.", low, k_2, figures=3),
        apart := Compare("Rounding twice understates the exposure a little.", twice, squared, within="0.1 %"),
    ],
    results=[once, twice, apart],
    explains=[physics.power_density],
    far_field=True,
)

friis_against_field = Derivation(
    "physics.friis_against_field",
    "The Friis form against the field form",
    summary="One report spreads the power over a sphere, and another goes through the field strength. The second uses "
    "the impedance of free space twice: as 120π Ω in the field, and rounded to whole ohms in the power "
    "density. So the two forms differ slightly.",
    moves=[
        sphere := Start(
            "The Friis form spreads the radiated power over a sphere of radius $d$.",
            physics.power_density,
            writing={R: d},
        ),
        friis := Rearrange("Give its constant a name.", sphere, gives=P * G / (k_1 * d**2)),
        field,
        plane_wave,
        through := Substitute(
            "Put the antenna's field in for $E$.",
            plane_wave,
            field,
            gives=IMPEDANCE_OVER_4_PI * P * G / (IMPEDANCE * d**2),
        ),
        alike := ChangeUnits(
            "Count in the units of the Friis form. Their factors cancel.",
            through,
            {S: "mW/cm²", P: "mW", d: "cm"},
            gives=IMPEDANCE_OVER_4_PI * P * G / (IMPEDANCE * d**2),
        ),
        field_form := Rearrange("This is the Friis form with another constant.", alike, gives=P * G / (k_2 * d**2)),
        apart := Compare(
            "The constants differ only from the fourth decimal on. The Friis form is the more cautious.",
            field_form,
            friis,
            within="0.003 %",
        ),
    ],
    results=[friis, field_form, apart],
    explains=[physics.power_density, physics.power_density_from_eirp, physics.e_field, physics.e_field_from_eirp],
    far_field=True,
)

plane_wave_density = Derivation(
    "physics.plane_wave_density",
    "Power density in mW/cm² from the electric or the magnetic field",
    summary="The limits give a field strength and a power density side by side. For a plane wave, the impedance of "
    "free space ties them together.",
    moves=[
        plane_wave,
        customary,
        magnetic := Start("The same impedance gives the magnetic field.", physics.h_field),
        electric := SolveFor("So the electric field follows from the magnetic.", magnetic, E, gives=IMPEDANCE * H),
        from_h := Substitute("Put that in for $E$.", customary, electric, gives=k_H * H**2),
        stated := Start("The catalogue also has a formula in the magnetic field.", physics.power_density_from_h_field),
        stated_customary := ChangeUnits("Count it in mW/cm² too.", stated, {S: "mW/cm²"}),
        Compare("Both ways lead to the same constant.", from_h, stated_customary),
    ],
    results=[customary, from_h],
    explains=[physics.power_density_from_field, physics.power_density_from_h_field, physics.h_field],
    far_field=True,
)

P_i, G_i, S_i, S_limit_i = map(per_source, (P, G, S, S_limit))
R_i = per_source(R.written("R", meaning="safe distance of one source alone"))

several_sources = Derivation(
    "physics.safe_distance_of_several",
    "Safe distance for several sources at once",
    summary="Sources that transmit together from one place comply where their ratios add up to 1 or less. Each has "
    "the limit of its own frequency. Their safe distances then add as squares. The steps hold for any number of "
    "sources, in the far field of all, and take every main beam as pointing at the person.",
    moves=[
        ratios := Start("Add up the power density of each source over its own limit.", fcc.mpe_sum),
        each := Start(
            "All sources are at the same distance $R$.", physics.power_density, writing={S: S_i, P: P_i, G: G_i}
        ),
        summed := Substitute(
            "Put that in. The distance is common to all terms.",
            ratios,
            each,
            gives=1 / R**2 * over_sources(P_i * G_i / (4 * pi * S_limit_i)),
        ),
        at_total := SolveFor(
            "Find the distance at which the sum has a given value.",
            summed,
            R,
            gives=sqrt(1 / total * over_sources(P_i * G_i / (4 * pi * S_limit_i))),
        ),
        together := Put("At the safe distance, the sum is 1.", at_total, {total: "1"}),
        alone := Start(
            "One source alone meets its limit at this distance.",
            physics.safe_distance,
            writing={R: R_i, P: P_i, G: G_i, S_limit: S_limit_i},
        ),
        squares := Substitute(
            "Each term under the root is the square of one such distance.",
            together,
            alone,
            gives=sqrt(over_sources(R_i**2)),
        ),
    ],
    results=[together, squares],
    explains=[fcc.mpe_sum],
    far_field=True,
)
