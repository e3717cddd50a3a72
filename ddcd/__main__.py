"""The start of the `ddcd` program, with the settings that a library must not make for its caller."""

import gc
import os


def start() -> None:
    # The matrices are small, so BLAS threads would only take time to start and cores from the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Importing numba makes many lasting objects, and every full collection would walk through them all.
    gc.set_threshold(5_000, 10, 20)
    from ddcd.cli.app import main

    try:
        main()
    finally:
        gc.freeze()  # Spare the collections at exit the same walk.


if __name__ == "__main__":
    start()
