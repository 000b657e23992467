"""The environment of every test process, and of the kernels that they start."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already use every core
os.environ["TQDM_DISABLE"] = "1"  # nbval would compare a progress bar's text
