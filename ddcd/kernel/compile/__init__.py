"""How the kernel is compiled by numba. Nothing here concerns structures."""
