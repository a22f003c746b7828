"""Where a finding stands, and what it is counted as."""

from tests.review.judge.reports import reviewed


def test_swapped_headings_are_marked_on_the_heading():
    # 20 and 23 dBm into 0 dBi, over 4π × 400 cm².
    review = reviewed(
        "RF exposure, FCC 1.1310\n\n"
        "Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tDistance (cm)\tLimit (mW/cm²)\tPower density (mW/cm²)\n"
        "BLE\t2402\t20\t0\t20\t0.0199\t1.0\n"
        "Wi-Fi\t2437\t23\t0\t20\t0.0397\t1.0\n"
    )
    assert [(error.place.line, error.printed) for error in review.errors] == [(3, "Limit (mW/cm²)")]


def test_a_cell_of_a_copied_table_is_a_copied_limit_and_no_formula():
    review = reviewed(
        "FCC 1.1310, limits for general population\n\n"
        "Frequency range (MHz)\tElectric field strength (V/m)\tPower density (mW/cm²)\n"
        "0.3-1.34\t614\t100\n1.34-30\t824/f\t180/f²\n30-300\t27.5\t0.2\n300-1500\t-\tf/1500\n1500-100000\t-\t1.0\n"
    )
    assert {check.kind for check in review.checks if "f" in check.printed} == {"table"}
