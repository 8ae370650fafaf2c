"""Processes whose tail dependence is known exactly."""

from smoothlib._models.clock import StoppedClock
from smoothlib._models.markov import GaussianAR, LogisticMarkov, StudentMarkov
from smoothlib._models.maxima import MMA, MovingMaxima, RFactor
from smoothlib._models.recursive import MAR, YARP

__all__ = [
    "MAR",
    "MMA",
    "PAPER_MODELS",
    "YARP",
    "GaussianAR",
    "LogisticMarkov",
    "MovingMaxima",
    "RFactor",
    "StoppedClock",
    "StudentMarkov",
]

PAPER_MODELS = tuple(model(value) for model in (MAR, MMA, YARP) for value in (0.25, 0.5, 0.75))
