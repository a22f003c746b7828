"""From what a lab declares of a transmitter to its frequency, its conducted power and its EIRP."""

import math
from dataclasses import dataclass

from tests.generator.figures import Figure, converted, is_decibel
from tests.generator.layouts.rows import Row
from tests.generator.regulations import DIPOLE_DB, correlated_gain, uncorrelated_gain

_FAR_FREQUENCIES = (707.5, 836.5, 1732.5, 1880, 2535)
_FIELD_TO_EIRP_AT_1_M = 104.77


@dataclass
class Source:
    """One row's inputs. `row.figures` holds those that are printed."""

    row: Row
    frequency: Figure
    power: Figure | None = None
    """Conducted and time-averaged."""
    gain: Figure | None = None
    eirp: Figure | None = None


class Powers:
    """One way of stating the inputs, drawn once and kept for every row of a study."""

    def __init__(self, sheet, device, linear="mW", needs_gain=True, may_be_radiated=False):
        self.sheet, self.device, self.linear, self.needs_gain = sheet, device, linear, needs_gain
        rng, transmitters = sheet.rng, device.transmitters
        self.has_duty = any(transmitter.duty_percent < 100 for transmitter in transmitters)
        self.has_loss = any(transmitter.loss_db for transmitter in transmitters)
        self.has_arrays = any(transmitter.antennas_dbi for transmitter in transmitters)
        forms = ["dBm"] * 5 + ["linear"] * 2 + ["tolerance", "plus-minus", "plus-minus", "measured", "measured"]
        if may_be_radiated and not (self.has_loss or self.has_arrays):
            forms += ["field"] * (2 if needs_gain else 4)
        if self.has_arrays:
            forms += ["chains"] * 6
        self.form = rng.choice(forms)
        self.gain_unit = rng.choice(["dBi"] * 14 + ["dBd", "dBic", "numeric"])
        self.duty_unit = rng.choice(("%", "%", "%", ""))
        self.adds_decibels = self.form != "linear" and self.gain_unit != "numeric" and rng.random() < 0.5
        self.averages_eirp = needs_gain and may_be_radiated and rng.random() < 0.5
        self.decimals, self.tolerance = rng.choice((0, 1, 2, 2)), rng.choice((1, 1, 1.5, 2, 0.5))
        self.frequency_unit = rng.choice(["MHz"] * 7 + ["GHz"])
        self._shown, self._given = {}, {}

    def shows(self, column, chance):
        return self._shown.setdefault(column, self.sheet.rng.random() < chance)

    def sources(self, worst_edge=min, may_omit_frequency=False):
        """A source for each transmitter or channel. `worst_edge` picks from a band's two edges."""
        rng, transmitters = self.sheet.rng, self.device.transmitters
        forms = ["single"] * 4 + ["range"] * 3
        if len(transmitters) <= 3 and all(transmitter.band.low < transmitter.band.high for transmitter in transmitters):
            forms += ["channels"] * 2
        if may_omit_frequency and all(transmitter.band.is_named for transmitter in transmitters):
            forms += ["name"] * 2
        form, sources = rng.choice(forms), []
        for transmitter in transmitters:
            band = transmitter.band
            channels = {"": worst_edge(band.low, band.high)}
            if form == "channels":
                channels = {"Low": band.low, "Mid": round((band.low + band.high) / 2, 1), "High": band.high}
            self.device.evaluated_mhz.setdefault(transmitter.name, set()).update(channels.values())
            strongest = rng.choice(list(channels))
            for channel, megahertz in channels.items():
                frequency = self._frequency(band, megahertz, form)
                row = Row(transmitter, [] if form == "name" else [frequency], channel)
                source = Source(row, self.sheet.convert(frequency, "MHz"))
                back_off = 0 if channel == strongest else rng.choice((0, 0.5, 1, 1.5))
                self._fill(source, transmitter, transmitter.power_dbm - back_off)
                sources.append(source)
        return sources

    def erp(self, source, unit):
        """The ERP in a linear unit. It joins the printed figures in that unit, and perhaps in dBm."""
        sheet = self.sheet
        if is_decibel(source.eirp.unit):
            slips = {"EIRP taken as ERP": lambda eirp: eirp, "sign of a correction": lambda eirp: eirp + DIPOLE_DB}
            erp = sheet.result("erp", "dBm", lambda eirp: eirp - DIPOLE_DB, [source.eirp], "{0} - 2.15", slips=slips)
            self._print(source, erp, 0.7)
        else:
            slips = {"EIRP taken as ERP": lambda eirp: eirp, "sign of a correction": lambda eirp: eirp * 1.64}
            eirp = sheet.convert(source.eirp, unit)
            erp = sheet.result("erp", unit, lambda eirp: eirp / 1.64, [eirp], "{0} / 1.64", slips=slips)
        return source.row.add(sheet.convert(erp, unit))

    def _print(self, source, figure, chance):
        return source.row.add(figure) if self.shows((figure.what, figure.unit), chance) else figure

    def _shared(self, what, unit, value, decimals=0):
        """An input that rows with the same value have in common, so that a layout can state it once."""
        if (what, value) not in self._given:
            self._given[what, value] = self.sheet.given(what, unit, value, decimals)
        return self._given[what, value]

    def _frequency(self, band, megahertz, form):
        sheet, unit = self.sheet, self.frequency_unit
        scale = 1000 if unit == "GHz" else 1
        if form == "range":
            dash = sheet.style.pick("dash", ("-", "-", " - ", "~", " – ", " to "))
            text = dash.join(f"{edge / scale:g}" for edge in (band.low, band.high)) if band.low < band.high else ""
            return sheet.given("range", unit, megahertz / scale, text=text)
        frequency = sheet.given("frequency", unit, megahertz / scale, is_implied=form == "name")
        if band.radio == "cellular" and form == "single":
            other = sheet.rng.choice([far for far in _FAR_FREQUENCIES if not 0.75 < far / band.low < 1.33])
            frequency.slips = {"frequency of another band": lambda: round(other) / scale}
        return frequency

    def _fill(self, source, transmitter, dbm):
        if self.form == "field":
            source.power = source.eirp = self._averaged(source, transmitter, self._radiated(source, transmitter, dbm))
        else:
            power = self._fed(source, transmitter, self._conducted(source, dbm))
            source.power = power if self.averages_eirp else self._averaged(source, transmitter, power)
            if not self.needs_gain:
                return
            source.gain = self._gain(source, transmitter)
            source.eirp = self._eirp(source)
            if self.averages_eirp:
                source.eirp = self._averaged(source, transmitter, source.eirp)
        self._print(source, self.sheet.convert(source.eirp, self.linear), 0.4)

    def _radiated(self, source, transmitter, dbm):
        sheet, level = self.sheet, round(dbm + transmitter.gain_dbi - _eirp_of_field(0, 3), 2)
        field = source.row.add(sheet.given("field", "dBµV/m", level, 2))
        metres = source.row.add(self._shared("range of measurement", "m", 3))
        if self.shows("volts", 0.35):
            volts = sheet.result("field in volts", "V/m", lambda db: 10 ** (db / 20 - 6), [field], "10^({0}/20) / 10^6")
            slips = {"square left out": lambda e, r: e * r / 0.03, "30 left out": lambda e, r: 1000 * (e * r) ** 2}
            parents, working = [self._print(source, volts, 0.4), metres], "1000 × ({0} × {1})² / 30"
            eirp = sheet.result("eirp", "mW", lambda e, r: (e * r) ** 2 / 0.03, parents, working, slips=slips)
        else:
            slips = {"measuring distance left out": lambda db, _: db - _FIELD_TO_EIRP_AT_1_M}
            working = "{0} - 95.23" if self.shows("short constant", 0.6) else "{0} + 20 × log({1}) - 104.77"
            eirp = sheet.result("eirp", "dBm", _eirp_of_field, [field, metres], working, slips=slips)
        return self._print(source, eirp, 0.85)

    def _total(self, source, dbm):
        sheet, count = self.sheet, len(source.row.transmitter.antennas_dbi)
        shares = [sheet.rng.uniform(0.7, 1.3) for _ in range(count)]
        chains = [
            sheet.given("chain power", "dBm", round(dbm + 10 * math.log10(share / sum(shares)), 2), 2, qualifier=port)
            for share, port in zip(shares, self._ports(count), strict=True)
        ]
        working = f"10 × log({' + '.join(f'10^({{{place}}}/10)' for place in range(count))})"
        total = sheet.result(
            "total power",
            "dBm",
            lambda *levels: 10 * math.log10(sum(10 ** (level / 10) for level in levels)),
            [source.row.add(chain) for chain in chains],
            working,
            slips={"one chain taken as the total": lambda *levels: max(levels)},
        )
        return source.row.add(total)

    def _ports(self, count):
        form = self.sheet.style.pick("port", ("Ant {}", "Chain {}", "ANT{}", "Port {}"))
        return [form.format(number) for number in range(1, count + 1)]

    def _conducted(self, source, dbm):
        sheet, row, tolerance = self.sheet, source.row, self.tolerance
        if self.form == "chains":
            return self._total(source, dbm)
        if self.form == "dBm" and self.shows("peak", 0.12):
            row.add(sheet.given("peak power", "dBm", round(dbm + sheet.rng.uniform(1.5, 7), 2), 2))
        if self.form == "linear":
            linear = float(f"{converted(dbm, 'dBm', self.linear):.4g}")
            return row.add(sheet.given("power", self.linear, linear))
        if self.form == "measured" or (self.form == "plus-minus" and self.shows("measured", 0.5)):
            row.add(sheet.given("measured power", "dBm", round(dbm - sheet.rng.uniform(0.1, 0.95), 2), 2))
        if self.form in ("dBm", "measured"):
            power = sheet.given("power" if self.form == "dBm" else "top power", "dBm", dbm, self.decimals)
        elif self.form == "plus-minus":
            text = f"{dbm - tolerance:g}{sheet.style.pick('plus-minus', ('±', ' ± ', '+/-'))}{tolerance:g}"
            target = row.add(sheet.given("tune-up", "dBm", dbm - tolerance, text=text))
            slips = {"tolerance left out": lambda target: target}
            power = sheet.result("top power", "dBm", lambda target: target + tolerance, [target], slips=slips)
        else:
            target = row.add(sheet.given("target", "dBm", dbm - tolerance, self.decimals))
            parents = [target, row.add(self._shared("tolerance", "dB", tolerance, 1))]
            slips = {"tolerance left out": lambda target, _: target}
            power = sheet.result("top power", "dBm", lambda *terms: sum(terms), parents, "{0} + {1}", slips=slips)
        row.add(power)
        if not self.adds_decibels:
            self._print(source, sheet.convert(power, self.linear), 0.55)
        return power

    def _fed(self, source, transmitter, power):
        if not self.has_loss:
            return power
        sheet = self.sheet
        loss = source.row.add(self._shared("loss", "dB", transmitter.loss_db, 1))
        if self.adds_decibels:
            unit, working, after = "dBm", "{0} - {1}", lambda power, loss: power - loss
        else:
            unit, working, after = self.linear, "{0} × 10^(-{1}/10)", lambda power, loss: power / 10 ** (loss / 10)
        slips = {
            "loss left out": lambda power, _: power,
            "loss added": lambda power, loss: after(power, -loss),
            "loss taken twice": lambda power, loss: after(power, 2 * loss),
        }
        fed = sheet.result("fed power", unit, after, [sheet.convert(power, unit), loss], working, slips=slips)
        return self._print(source, fed, 0.5)

    def _averaged(self, source, transmitter, power):
        if not self.has_duty:
            return power
        sheet, whole = self.sheet, 100 if self.duty_unit == "%" else 1
        duty = source.row.add(self._shared("duty", self.duty_unit, transmitter.duty_percent * whole / 100))
        share = "{1}/100" if whole == 100 else "{1}"
        if self.adds_decibels:
            unit, working = "dBm", f"{{0}} + 10 × log({share})"
        else:
            unit, working = self.linear, f"{{0}} × {share}"

        def averaged(power, duty, times=1):
            factor = (duty / whole) ** times
            return power + 10 * math.log10(factor) if self.adds_decibels else power * factor

        slips = {"duty left out": lambda power, _: power, "duty taken twice": lambda *both: averaged(*both, times=2)}
        what = "average eirp" if power.what == "eirp" else "average power"
        parents = [sheet.convert(power, unit), duty]
        return self._print(source, sheet.result(what, unit, averaged, parents, working, slips=slips), 0.85)

    def _gain(self, source, transmitter):
        sheet, unit = self.sheet, self.gain_unit
        if self.has_arrays:
            gain = self._directional_gain(source, transmitter)
        else:
            value = converted(transmitter.gain_dbi, "dBi", unit)
            gain = source.row.add(self._shared("gain", unit, round(value, 2 if is_decibel(unit) else 3), self.decimals))
        if gain.unit == "dBd":
            gain = self._print(source, sheet.convert(gain, "dBi"), 0.5)
        if not self.adds_decibels:
            gain = self._print(source, sheet.convert(gain, "numeric"), 0.45)
        return gain

    def _directional_gain(self, source, transmitter):
        sheet, antennas = self.sheet, transmitter.antennas_dbi
        gains = [
            source.row.add(sheet.given("chain gain", "dBi", gain, 2, qualifier=port))
            for gain, port in zip(antennas, self._ports(len(antennas)), strict=True)
        ]
        correlated, count = self.device.correlated, len(gains)
        terms = " + ".join(f"10^({{{place}}}/{20 if correlated else 10})" for place in range(count))
        rule, other = (correlated_gain, uncorrelated_gain) if correlated else (uncorrelated_gain, correlated_gain)
        slips = {"other kind of array": other, "gains added": lambda *values: sum(values)}
        working = f"10 × log(({terms}){'²' if correlated else ''} / {count})"
        return source.row.add(sheet.result("directional gain", "dBi", rule, gains, working, slips=slips))

    def _eirp(self, source):
        sheet, gain = self.sheet, source.gain
        what = "average eirp" if source.power.what == "average power" else "eirp"
        if self.adds_decibels:
            slips = {
                "gain left out": lambda power, _: power,
                "gain subtracted": lambda power, gain: power - gain,
                "ERP taken as EIRP": lambda power, gain: power + gain - DIPOLE_DB,
            }
            parents = [sheet.convert(source.power, "dBm"), gain]
            eirp = sheet.result(what, "dBm", lambda *terms: sum(terms), parents, "{0} + {1}", slips=slips)
            return self._print(source, eirp, 0.6)
        slips = {"gain left out": lambda power, _: power, "divided by the gain": lambda power, gain: power / gain}
        parents = [sheet.convert(source.power, self.linear), gain]
        return sheet.result(what, self.linear, lambda power, gain: power * gain, parents, "{0} × {1}", slips=slips)


def _eirp_of_field(level, metres):
    return level + 20 * math.log10(metres) - _FIELD_TO_EIRP_AT_1_M
