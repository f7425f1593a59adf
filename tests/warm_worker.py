"""Imported once by the process from which each `ForkedWorker` is forked."""

import gc
import importlib

from ogive.jobs.workers.compiling import load_kernels
from ogive.jobs.workers.process import _SLOW_IMPORTS

for module in ("tests.quick_workers", "psycopg", *_SLOW_IMPORTS):
    importlib.import_module(module)
load_kernels()
gc.freeze()  # or each fork would copy every page that its collector visits
