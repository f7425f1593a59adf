"""The body that DHIS2's `/api/dataValueSets` takes, in its own spelling."""

from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel


class DataValue(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel)

    data_element: str
    period: str
    org_unit: str
    value: str
    category_option_combo: str | None = None
    attribute_option_combo: str | None = None


class DataValueSet(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel)

    data_values: list[DataValue]
