"""One file a command, named after it. Each imports the library inside `run`, so help is instant."""
