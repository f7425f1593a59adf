"""Each benchmark runs with the settings of the service's own processes."""

from ogive.tuning import tune_interpreter

tune_interpreter()
