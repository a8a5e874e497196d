"""The least energy that a pump could use on a drive, found without solving for its speeds."""

import numpy as np

from pumpsel.arrays import Floats
from pumpsel.energy.controls import uses_drive
from pumpsel.energy.year import Usage
from pumpsel.selection.forms import Forms

# How far efficiency anywhere on a curve may exceed its peak, or that of a trim's neighbours.
_HEADROOM = {1: 1.01, 2: 1.05}


def energy_floor(forms: Forms, usage: Usage) -> Floats | None:
    """The kWh if each form met the system's head at its best efficiency at every flow; zero where unsure.

    None where the floor is of no use: under another ranking, or if every form must be solved for its NPSH.
    """
    brief, impellers = forms.brief, forms.impellers
    gains_with_speed = brief.sarbu_borza and brief.drive.max_speed > 1
    if brief.rank_by != "energy" or not uses_drive(brief.control) or brief.system.suction or gains_with_speed:
        return None
    curves, [train] = impellers.curves, forms.plant.drivetrains
    best = _HEADROOM[len(impellers.terms)] * impellers.highest(curves.peak_efficiency)
    hydraulic = usage.system.weight * usage.profile.flow * usage.system_head
    # Several motors that share a load lose more than one that carries it all.
    floor, no_motor_data = np.zeros(len(forms)), np.full(1, np.nan)
    for power, hours in zip(hydraulic.tolist(), usage.profile.hours.tolist(), strict=True):
        if power > 0 and hours:
            floor += hours / 1000 * train.input_power(power / best, no_motor_data, on_drive=True)
    sure = (impellers.highest(curves.facts.bep_at_end) == 0) & np.isnan(
        curves.motor_efficiency.at_zero(impellers.rows)
    )
    return np.where(sure & (floor > 0), floor, 0.0)
