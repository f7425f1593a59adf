"""The lognormal-Gompertz diffusion dX = (m e^(-beta t) + c) X dt + sigma X dW.

After Gutiérrez, Rico, Román, Romero and Torres, "Un nuevo proceso de difusión para modelizar
patrones de crecimiento mixto exponencial-Gompertz".

>>> import numpy as np
>>> t, truth = np.linspace(0, 10, 1001), Process(m=5, beta=1.5, c=0.15, sigma2=0.001)
>>> paths = truth.simulate(Start(t=0, mu=0, sigma2=0), t, paths=20, seed=1)
>>> fit = fit_diffusion("mixed", Sample.of([(t, x) for x in paths]))
>>> round(fit.process.beta, 1)
1.5
"""

from ogive.engine.diffusion.estimates import diffusion_inflections, diffusion_parameters
from ogive.engine.diffusion.fit import (
    ESTIMATED,
    LIKELIHOOD_DROP,
    DiffusionFit,
    NoInteriorOptimum,
    ProcessName,
    fit_diffusion,
)
from ogive.engine.diffusion.iterative import fit_iteratively
from ogive.engine.diffusion.likelihood import Sample
from ogive.engine.diffusion.process import Law, Process, Start

__all__ = [
    "ESTIMATED",
    "LIKELIHOOD_DROP",
    "DiffusionFit",
    "Law",
    "NoInteriorOptimum",
    "Process",
    "ProcessName",
    "Sample",
    "Start",
    "diffusion_inflections",
    "diffusion_parameters",
    "fit_diffusion",
    "fit_iteratively",
]
