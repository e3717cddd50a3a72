"""Real records, which may not be redistributed, against their index and PEER's own spectra."""

import csv

import numpy as np
import pytest

import ddcd
from ddcd.motions.spectra import response_spectrum
from tests.support import RECORDS

if not RECORDS.is_dir():
    pytest.skip("the real records are not in ../shared", allow_module_level=True)

INDEX = list(csv.DictReader((RECORDS / "index.csv").read_text(encoding="utf-8").splitlines()))
REPORT = (RECORDS / "peer_search_report.csv").read_text(encoding="utf-8").splitlines()
CHANNELS = {"named/sct190985.txt": 2, "named/chichi_TCU068.txt": 3}


def peer_spectra():
    """Each horizontal file's name, PEER's periods and PEER's ordinates."""
    start = next(at for at, line in enumerate(REPORT) if "Unscaled Horizontal" in line)
    table = [row for row in csv.DictReader(REPORT[start + 1 :]) if row["Period (sec)"].strip()]
    periods = np.array([float(row["Period (sec)"]) for row in table])
    for cells in csv.reader(line for line in REPORT if ", SRSS, " in line):
        for number, name in enumerate(cells[19:21], 1):
            psa = [float(row[f"RSN-{cells[2].strip()} Horizontal-{number} pSa (g)"]) for row in table]
            yield name.strip(), periods, np.array(psa)


@pytest.mark.parametrize("row", INDEX, ids=lambda row: row["path"])
def test_count_step_and_pga_with_flags_only_for_what_the_file_lacks(row):
    path, flags = RECORDS / row["path"], {}
    if "(" in row["units"]:
        flags["units"] = row["units"].split()[0]
    if "dt not in file" in row["notes"]:
        flags["dt"] = float(row["dt_s"])
    for needed in flags:
        with pytest.raises(ddcd.InputError, match=f"--{needed}"):
            ddcd.load_record(path, **{**flags, needed: None})
    record = ddcd.load_record(path, channel=CHANNELS.get(row["path"], 1), **flags)
    assert record.pga == pytest.approx(float(row["pga_g"]), rel=1e-4)
    if row["dt_s"] == "uneven":
        assert record.uneven_npts == float(row["npts"])
    else:
        assert (record.npts, record.dt) == (float(row["npts"]), pytest.approx(float(row["dt_s"]), rel=1e-6))


def test_spectra_are_within_one_percent_of_peer_from_half_a_second_to_five():
    errors = {}
    for name, periods, psa in peer_spectra():
        if (path := RECORDS / "far-field" / name).exists():
            chosen = (periods >= 0.5) & (periods <= 5)
            errors[name] = np.abs(
                response_spectrum(ddcd.load_record(path), periods[chosen]) / psa[chosen] - 1
            ).max()
    assert len(errors) == 42
    assert {name: error for name, error in errors.items() if error > 0.01} == {}


@pytest.mark.parametrize(
    ("name", "unit", "peaks"),
    [
        ("csmip-v2/ce36456p_CE36456.V2", 0.01, [267.957, 94.805, 256.231]),
        ("geonet-v2a/20180212_211557_WPWS_20.V2A", 0.001, [41.6, 194.0, 27.3]),
        ("afad/20170720223109_0000_main.txt", 0.01, [158.762, 102.008, 88.039]),
    ],
)
def test_every_channel_has_the_peak_that_its_header_states(name, unit, peaks):
    records = [ddcd.load_record(RECORDS / "formats" / name, channel=channel) for channel in (1, 2, 3)]
    assert [record.pga * 9.80665 / unit for record in records] == pytest.approx(peaks, rel=1e-5)
    assert sum("vertical" in " ".join(record.warnings) for record in records) == 1
