"""The static figures of the validation page: python -m benchmarks.validation"""

import numpy as np

import ddcd
from tests.support import EXPECTED, moment_frame, published, reference_case

_ROLES = ("beams", "columns", "bases")


def _roles(damage):
    return ", ".join(f"{100 * damage[role]:.1f}" for role in _ROLES)


def reference_rows():
    print(
        "| Case | ddcd: beams, columns, bases, % | OpenSees | Largest gap in a member, points "
        "| Base shear, kN: ddcd | OpenSees |"
    )
    print("|---|---|---|---|---|---|")
    for name, answers in EXPECTED.items():
        for command in answers.keys() & {"pushover", "assess"}:
            found, theirs = getattr(ddcd, command)(reference_case(name)).to_dict(), answers[command]
            (state,) = found["scenarios"].values() if command == "assess" else (found,)
            members = found["damage"]["members"]
            gap = max(abs(members[member] - value) for member, value in theirs["damage"]["members"].items())
            damage = f"{_roles(found['damage'])} | {_roles(theirs['damage'])} | {100 * gap:.2f}"
            print(f"| {name} | {damage} | {state['base_shear_kN']:.1f} | {theirs['base_shear_kN']:.1f} |")


def largest_load():
    found = ddcd.maxload(reference_case("wind-2x2-maxload"), "W").to_dict()["factor"]
    print(f"\nLargest wind factor: {found:.3f}; OpenSees {EXPECTED['wind-2x2-maxload']['maxload']['factor']}")


def periods():
    rows, options = published("moment_frames"), {"shear_deformation": True}
    plain = np.array([ddcd.modes(moment_frame(row)).periods[0] / float(row["T1_opensees_s"]) for row in rows])
    print(f"\nT1 of {len(rows)} frames beside OpenSees: within {np.abs(plain - 1).max():.2%}")
    full = [ddcd.modes(moment_frame(row, self_weight=True, analysis=options)).periods[0] for row in rows]
    gaps = sorted(
        (abs(t / float(row["T1_published_s"]) - 1), t, row["T1_published_s"])
        for t, row in zip(full, rows, strict=True)
    )
    print(
        "Largest gaps from the paper:",
        "; ".join(f"{t:.3f} s for {printed} ({gap:.1%})" for gap, t, printed in gaps[-5:]),
    )


if __name__ == "__main__":
    reference_rows()
    largest_load()
    periods()
