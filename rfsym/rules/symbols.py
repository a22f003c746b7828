"""The symbols that the regulations share. Each is counted in its usual unit; `counted_in` gives it another."""

from rfsym.core import Option, Symbol

f = Symbol("f", "frequency", "MHz")
d = Symbol("d", "distance", "cm", "separation distance")
R = Symbol("R", "distance", "cm", "distance from the antenna")
wavelength = Symbol("λ", "wavelength", "m", "free-space wavelength")

P = Symbol("P", "power", "mW", "conducted power", kind="conducted")
EIRP = Symbol("EIRP", "eirp", "mW", "equivalent isotropically radiated power", kind="eirp")
ERP = Symbol("ERP", "erp", "mW", "effective radiated power", kind="erp")
P_max = Symbol("P_max", "greater_power", "mW", "the greater of conducted and radiated power", role="power")
P_th = Symbol("P_th", "threshold", "mW", "power threshold")

G = Symbol("G", "gain", "numeric", "antenna gain over isotropic")
G_dBi = Symbol("G_dBi", "gain", "dBi", "antenna gain over isotropic")

S = Symbol("S", "power_density", "mW/cm²")
E = Symbol("E", "field", "V/m", "electric field strength")
H = Symbol("H", "magnetic_field", "A/m", "magnetic field strength")
SAR = Symbol("SAR", "sar", "W/kg", "specific absorption rate")

S_limit = S.written("S_limit", "limit", "power density limit")
E_limit = E.written("E_limit", "limit", "electric field limit")
H_limit = H.written("H_limit", "limit", "magnetic field limit")
SAR_limit = SAR.written("SAR_limit", "limit", "SAR limit")
t_avg = Symbol("t_avg", "averaging_time", "min")

ratio = Symbol("r", "ratio", "1", "ratio to the limit; 1 or less passes")
total = Symbol("r_total", "total", "1", "sum of the ratios")

tier = Option("tier", ("general", "occupational"), "who is exposed: the public, or aware workers")
body = Option("body", ("head-body", "limb"), "the part of the body that is nearest")
