"""The answer of /shortlist."""

from pydantic import Field

from pumpsel.energy.controls import Control
from pumpsel.schemas.base import Answer, Calculation, Figure, Message
from pumpsel.schemas.energy import Savings
from pumpsel.schemas.installed import Arrangement
from pumpsel.schemas.operating_point import PumpFigures, StationPoint
from pumpsel.schemas.quantities import DiameterResult, FlowResult, HeadResult
from pumpsel.selection.brief import RankBy


class PumpName(Answer):
    id: int
    manufacturer: str
    model: str
    origin: str
    type: str | None


class OrderedPump(Answer):
    """An entry of `pumps`, for /operating-point or /energy."""

    id: int
    count: int
    impeller: DiameterResult
    speed_rpm: Figure
    stages: int


class DriveSavings(Savings):
    control: Control


class Candidate(Answer):
    pump: PumpName
    reason: str = Field(description="Why it stands where it does.")
    pumps: list[OrderedPump]
    arrangement: Arrangement
    impeller: DiameterResult
    trimmed: bool
    count: int
    duty: PumpFigures = Field(description="One pump at design flow, with all of them running.")
    operating_point: StationPoint
    energy_kwh: Figure
    cost: Figure
    price: Figure = Field(description="Of all the pumps.")
    currency: str | None = Field(description="Of the price.")
    life_cycle_cost: Figure
    unmet_hours: Figure
    vfd_savings: DriveSavings = Field(description="This pump on a VFD, against throttled.")
    warnings: list[Message]


class NearMiss(Answer):
    pump: PumpName
    reason: str = Field(examples=["insufficient_head", "npsh_margin"])
    message: str
    shortfall_pct: Figure = Field(description="By how much it misses the limit.")
    shortfall: HeadResult = Field(description="The head or NPSH that is lacking.")


class Shortlist(Calculation):
    currency: str | None
    design_flow: FlowResult
    design_head: HeadResult
    npsha: HeadResult = Field(description="At design flow.")
    control: Control
    rank_by: RankBy
    qualified: int = Field(description="How many pumps could be listed.")
    candidates: list[Candidate]
    benchmark: Candidate | None = Field(description="The best generic pump, when none is a candidate.")
    near_misses: list[NearMiss]
    rejected: dict[str, int] = Field(description="How many pumps, for each reason.")
    suggestions: list[Message] = Field(description="What would open up a list with no real pump in it.")
