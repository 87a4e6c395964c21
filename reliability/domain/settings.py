"""What the user says about a product that the logs don't."""

from pydantic import Field

from reliability.domain.model import Model


class ProductSettings(Model):
    """How a product's hours and failures are counted. The defaults suit equipment that is always on."""

    hours_per_day: float = Field(default=24, gt=0, le=24)
    commissioning_delay_days: int = Field(default=0, ge=0, le=3650)
    life_limit_hours: float | None = Field(default=None, gt=0)
    warranty_months: int | None = Field(default=None, ge=1, le=1200)
    reporting_fraction: float = Field(default=1, gt=0, le=1)
    scrapped_on_failure: bool = False
