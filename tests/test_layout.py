"""What import-linter cannot hold: the size of the folders, and that the tests mirror them."""

from tests.support import ROOT


def folders(top):
    return {path.parent.relative_to(ROOT / top) for path in (ROOT / top).rglob("*.py")}


def test_no_folder_has_over_18_files():
    counts = {
        folder.as_posix(): len(list((ROOT / "ddcd" / folder).glob("*.py"))) for folder in folders("ddcd")
    }
    assert {folder for folder, count in counts.items() if count > 18} <= {"cli/commands"}


def test_the_tests_mirror_the_package():
    assert {folder.as_posix() for folder in folders("tests") - folders("ddcd")} == {"release", "validation"}
    packages = {folder.parts[0] for folder in folders("ddcd") if folder.parts}
    assert packages <= {folder.parts[0] for folder in folders("tests") if folder.parts}
