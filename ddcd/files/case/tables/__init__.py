"""The tables of a case file. Each module holds the keys of some tables and turns them into the model."""
