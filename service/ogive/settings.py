"""Configuration, from `OGIVE_*` environment variables."""

import re
from typing import Annotated, Literal

from pydantic import Field, PositiveFloat, PositiveInt, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

MEGABYTE = 2**20

CommaSeparated = Annotated[tuple[str, ...], NoDecode]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="OGIVE_", frozen=True, env_ignore_empty=True)

    database_url: str = Field("sqlite:///ogive.db", repr=False)
    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    workers: int = Field(2, ge=0)
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    require_key: bool = False
    allow_open_access: bool = False
    allowed_hosts: CommaSeparated = ()
    cors_origins: CommaSeparated = ()
    root_path: str = ""
    trusted_proxies: CommaSeparated = ()

    refresh_delay_seconds: float = Field(1.0, ge=0)
    drain_seconds: float = Field(20.0, ge=0)
    stalled_seconds: PositiveFloat = 30.0
    retention_days: PositiveFloat | None = None

    max_body_bytes: PositiveInt = 64 * MEGABYTE
    max_unpacked_bytes: PositiveInt = 256 * MEGABYTE
    max_json_depth: PositiveInt = 32
    max_points_per_series: PositiveInt = 200_000
    max_points_per_import: PositiveInt = 10_000_000
    max_series_per_import: PositiveInt = 50_000
    max_horizon: PositiveInt = 1000
    max_order: PositiveInt = 14
    max_queued_runs: PositiveInt = 1000
    max_run_seconds: PositiveFloat = 600.0
    max_wait_seconds: PositiveFloat = 300.0

    @field_validator("allowed_hosts", "cors_origins", "trusted_proxies", mode="before")
    @classmethod
    def _split(cls, value: object) -> object:
        if isinstance(value, str):
            return tuple(part.strip() for part in value.split(",") if part.strip())
        return value

    @field_validator("root_path")
    @classmethod
    def _check_root(cls, value: str) -> str:
        if not re.fullmatch(r"(/\w[\w.~-]*)*/?", value, re.ASCII):
            raise ValueError("should be a path, such as /ogive")
        return value.rstrip("/")
