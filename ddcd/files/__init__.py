"""Case files, units, tables, record formats and exports."""
