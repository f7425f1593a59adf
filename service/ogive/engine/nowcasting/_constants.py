"""The constants that are fitted to real editions, by `python -m training.nowcasting`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Constants:
    """Errors and changes are on the log scale."""

    # The weight of the recent editions' shares against the long-run ones.
    lately: float  # in any series
    lately_if_daily: float  # more in a daily one
    lately_if_drifting: float  # more where delays drift
    onward: float  # more again, in a decline, to carry a drift to shorter delays further

    # The error of a count divided by its share.
    share_error: float  # before any replay, for each unit of ln(share)
    counting: float  # its variance from counting, relative to a binomial one
    replayed: float  # for each unit of the replay's scatter
    least_error: float  # the share of the error in any series that no replay removes
    first_editions: float  # with this many editions, the replay gets half the weight

    # The trend of the counts.
    level_change: float  # standard deviation in a period
    growth_change: float  # the same of growth
    kept: float  # the logit of the share of growth that lasts a period
    kept_if_steady: float  # more, where growth has been steady
    kept_if_falling: float  # more again, in a steady decline
    turning: float  # how fast the trend loses weight when a count contradicts it
    cushion: float  # the reported count below which trend and count are averaged without logs

    # The distribution of the final count.
    width: float  # for each unit of the estimate's standard deviation
    skew: float  # upward, in a period that is nearly complete
    skew_if_missing: float  # more, where nothing has been reported
    tail: float  # for a rare large revision
    tail_if_new: float  # the same, before any edition has been replayed
    tail_counts: float  # the same, for each square root of the count
    tail_kept: float  # the share of that which is left a period later


FITTED = Constants(
    lately=0.031,
    lately_if_daily=0.731,
    lately_if_drifting=1.2,
    onward=5.11,
    share_error=0.25,
    counting=1.08,
    replayed=0.818,
    least_error=0.24,
    first_editions=3.3,
    level_change=0.076,
    growth_change=0.165,
    kept=0.28,
    kept_if_steady=1.32,
    kept_if_falling=2.65,
    turning=0.0449,
    cushion=5.09,
    width=1.07,
    skew=0.397,
    skew_if_missing=-0.63,
    tail=0.0202,
    tail_if_new=0.115,
    tail_counts=0.0939,
    tail_kept=0.63,
)
