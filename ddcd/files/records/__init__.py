"""Record files: reading those that engineers download, and writing our own."""

from ddcd.files.records.load import load_record
from ddcd.files.records.save import save_record

__all__ = ["load_record", "save_record"]
