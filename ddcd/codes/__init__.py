"""The design codes: one folder for each family, behind the interface `DesignCode`."""
