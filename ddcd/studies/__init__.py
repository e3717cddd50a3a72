"""Many runs: incremental dynamic analysis, studies and their fits, and designs verified by records."""
