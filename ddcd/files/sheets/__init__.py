"""Tables from CSV files and workbooks, as spreadsheets and people save them."""
