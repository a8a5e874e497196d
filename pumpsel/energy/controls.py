"""The ways of matching a station's flow to the demand."""

from typing import Literal

Control = Literal["throttle", "bypass", "on_off", "vfd", "vfd_constant_pressure", "vfd_proportional_pressure"]
