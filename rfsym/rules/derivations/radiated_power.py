"""EIRP and ERP: from a measured field, and from each other."""

from rfsym.core import log10, pi
from rfsym.core.derivation import (
    Compare,
    Derivation,
    Put,
    Rearrange,
    Round,
    SolveFor,
    Start,
    Substitute,
    ToDecibels,
    unknown,
)
from rfsym.rules import oet65, physics
from rfsym.rules.physics import IMPEDANCE_OVER_4_PI
from rfsym.rules.symbols import EIRP, ERP, E, G, P, R, S, d

k, k_1, k_2, k_3m = map(unknown, ("k", "k_1", "k_2", "k_3m"))

power_from_measurement = Derivation(
    "physics.power_from_measurement",
    "EIRP and conducted power from a measured field",
    summary="Where a transmitter has no antenna port, its power is worked back from the field strength $E$ that was "
    "measured at a distance $d$. That distance must lie in the far field.",
    moves=[
        field := Start("A radiated power gives this field at a distance $d$.", physics.e_field_from_eirp),
        radiated := SolveFor(
            "Multiply by the distance, and square.", field, EIRP, gives=(E * d) ** 2 / IMPEDANCE_OVER_4_PI
        ),
        fed := Start("A power $P$ into an antenna of gain $G$ gives this field.", physics.e_field),
        Substitute("So the radiated power is the conducted power times the gain.", radiated, fed, gives=P * G),
        conducted := SolveFor(
            "The gain therefore divides: the poorer the antenna, the more conducted power lies behind the same field.",
            fed,
            P,
            gives=(E * d) ** 2 / (IMPEDANCE_OVER_4_PI * G),
        ),
        stated := Start("The FCC's guidance gives the radiated power as this.", physics.eirp_from_field),
        Compare("That is the formula derived.", radiated, stated),
        stated_conducted := Start("It gives the conducted power as this.", physics.power_from_field),
        Compare("That too is the formula derived.", conducted, stated_conducted),
    ],
    results=[radiated, conducted],
    explains=[physics.eirp_from_field, physics.power_from_field],
    far_field=True,
)

eirp_from_field_db = Derivation(
    "physics.eirp_from_field_db",
    "EIRP in dBm from field strength in dBµV/m",
    summary="Radiated emissions are measured in dBµV/m, most often at 3 m. In decibels the conversion to EIRP is a "
    "sum, and at a fixed distance it is one subtraction.",
    moves=[
        linear := Start("A field $E$, measured at a distance $d$, comes from this EIRP.", physics.eirp_from_field),
        levels := ToDecibels(
            "Take ten times the logarithm of both sides, and refer the field to 1 µV/m and the power to 1 mW.",
            linear,
            {EIRP: "dBm", E: "dBµV/m"},
        ),
        gathered := Rearrange("Gather the numbers into one constant.", levels, gives=E + 20 * log10(d) - k),
        general := Round("Reports print two decimals.", gathered, k, figures=5),
        at_3_m := Put(
            "At the usual 3 m, the distance joins the constant. Start again from the exact one.",
            gathered,
            {d: "3 m"},
            gives=E - k_3m,
        ),
        usual := Round("Here reports print one decimal.", at_3_m, k_3m, figures=3),
    ],
    results=[general, usual],
    explains=[physics.eirp_from_field],
    far_field=True,
)

from_eirp = Start("The far-field power density follows from the EIRP.", physics.power_density_from_eirp)
from_erp = Start(
    "It also follows from the ERP, which is referred to a half-wave dipole.", oet65.power_density_from_erp
)
sphere = SolveFor("This EIRP gives a power density $S$.", from_eirp, EIRP, gives=4 * pi * R**2 * S)
dipole = Substitute(
    "Both give the same power density. What is left is the dipole's gain, as a number.",
    sphere,
    from_erp,
    gives=k_1 * ERP,
)
TO_DIPOLE_GAIN = (from_eirp, from_erp, sphere, dipole)

dipole_gain = Derivation(
    "physics.dipole_gain",
    "ERP from EIRP, in decibels and as a ratio",
    summary="ERP is EIRP less the gain of a half-wave dipole. The FCC's documents give that gain both in decibels and "
    "as a number. Each is rounded on its own, so the two are not quite the same. rfsym uses the decibels.",
    moves=[
        stated := Start("The guidance on radiated power gives the dipole's gain in decibels.", physics.erp),
        stated_db := ToDecibels("With both powers in dBm, it is a subtraction.", stated, {ERP: "dBm", EIRP: "dBm"}),
        Rearrange("As a number, that gain is this.", stated, gives=EIRP / k),
        *TO_DIPOLE_GAIN,
        numeric := SolveFor("This is the other way to find the ERP.", dipole, ERP, gives=EIRP / k_1),
        numeric_db := ToDecibels(
            "In decibels, that gain is a little smaller.", numeric, {ERP: "dBm", EIRP: "dBm"}, gives=EIRP - k_2
        ),
        Round("To two decimals, it is the figure of the guidance.", numeric_db, k_2, figures=3),
        apart := Compare("The difference is far below that of any measurement.", stated, numeric, within="0.04 %"),
    ],
    results=[stated_db, numeric, apart],
    explains=[physics.erp, physics.eirp_from_erp, physics.dbi, oet65.power_density_from_erp],
)
