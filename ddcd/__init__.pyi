# The public names, one a line. Type checkers read this file, and so does __init__.py.
from ddcd.analysis.procedures.modal import modes as modes
from ddcd.checks.assessment import assess as assess
from ddcd.checks.single_analysis import cyclic as cyclic
from ddcd.checks.single_analysis import history as history
from ddcd.checks.single_analysis import pushover as pushover
from ddcd.estimates.estimate import estimate as estimate
from ddcd.files.case.reader import build_case as build_case
from ddcd.files.case.reader import load_case as load_case
from ddcd.files.records import load_record as load_record
from ddcd.files.records import save_record as save_record
from ddcd.files.records.operations import describe_record as describe_record
from ddcd.files.records.operations import match_spectrum as match_spectrum
from ddcd.files.records.operations import scale_set as scale_set
from ddcd.model.errors import InputError as InputError
from ddcd.model.errors import InputWarning as InputWarning
from ddcd.motions.artificial import artificial_record as artificial_record
from ddcd.motions.record import Record as Record
from ddcd.report.outputs import figures as figures
from ddcd.report.outputs import tables as tables
from ddcd.report.outputs import write_tables as write_tables
from ddcd.report.page import write_report as write_report
from ddcd.search.largest_load.maxload import maxload as maxload
from ddcd.search.sizing.design import design as design
from ddcd.search.sizing.tradeoff import tradeoff as tradeoff
from ddcd.studies.incremental.ida import ida as ida
from ddcd.studies.parametric.study import study as study
from ddcd.studies.verification.verified_design import verified_design as verified_design

__version__: str
