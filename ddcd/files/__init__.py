"""Reading and writing files: cases, spreadsheets, section catalogues, records and formulas."""
