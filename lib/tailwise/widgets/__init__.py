"""Explorers and widget exercises: a drawing function, with controls attached."""

from tailwise.widgets.controls import Choice, Slider, Steps
from tailwise.widgets.exercise import Exercise, Goal
from tailwise.widgets.explorer import Explorer
from tailwise.widgets.upload import Upload

__all__ = ["Choice", "Exercise", "Explorer", "Goal", "Slider", "Steps", "Upload"]
