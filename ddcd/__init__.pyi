# The public names, for type checkers and editors: __init__.py imports each only when it is used.
from ddcd.analysis.modal import modes as modes
from ddcd.analysis.pushover import pushover as pushover
from ddcd.design.assessment import assess as assess
from ddcd.design.cycles import cyclic as cyclic
from ddcd.design.cycles import history as history
from ddcd.design.estimates.estimate import estimate as estimate
from ddcd.design.largest_load import maxload as maxload
from ddcd.design.sizing import design as design
from ddcd.design.sweep import tradeoff as tradeoff
from ddcd.files.case_file import build_case as build_case
from ddcd.files.case_file import load_case as load_case
from ddcd.files.records import load_record as load_record
from ddcd.files.records import save_record as save_record
from ddcd.model.errors import InputError as InputError
from ddcd.model.errors import InputWarning as InputWarning
from ddcd.motions.artificial import artificial_record as artificial_record
from ddcd.motions.description import describe_record as describe_record
from ddcd.motions.matching import match_spectrum as match_spectrum
from ddcd.motions.record import Record as Record
from ddcd.motions.scaling import scale_set as scale_set
from ddcd.report.export import figures as figures
from ddcd.report.export import tables as tables
from ddcd.report.export import write_tables as write_tables
from ddcd.report.page import write_report as write_report
from ddcd.studies.ida import ida as ida
from ddcd.studies.study import study as study
from ddcd.studies.verified_design import verified_design as verified_design

__version__: str
