"""Every constant of the operational forecaster.

`FITTED` is what `python -m benchmarks.forecast_tuning` finds on real outbreaks. The others are
round figures, not fitted.
"""

from dataclasses import dataclass

from ogive.engine.predictive.draws import PERSISTENCE

MAX_WEEKS = 4
FURTHEST = {"day": 7 * MAX_WEEKS, "week": 13, "month": 36}
FEWEST_REPORTS = 3
LARGEST_COUNT = 1e30
DAYS_READ = 70

# Up to LONGEST_SILENCE final zeros are taken as late reports, if those days would usually hold
# SILENT_COUNT cases. A count after zeros is a batch if, spread over them, it is BATCH_RATE a day.
LONGEST_SILENCE = 13
SILENT_COUNT = 5.0
BATCH_RATE = 3.0
# A week or month of 0 is taken as late if each of the three before it had this many cases.
SILENT_PERIOD = 10.0
# The weekdays on which a series reports are read from this many weeks.
HABIT_WEEKS = 5

# A backlog is a daily count above BACKLOG_FACTOR x M + BACKLOG_MARGIN, M being the largest near it.
BACKLOG_FACTOR = 2.0
BACKLOG_MARGIN = 10.0
BACKLOG_DAYS_BEFORE = 14
BACKLOG_DAYS_AFTER = 7
# A weekly report may have grown by up to this factor without being taken for a backlog.
FASTEST_WEEK = 5.0

# Past days count half as much every HALF_LIFE days. Weekly errors, in ln(1 + x), are capped at
# LARGEST_ERROR and averaged with USUAL_DAYS days' worth of USUAL_ERROR.
HALF_LIFE = 14
LARGEST_ERROR = 1.5
USUAL_ERROR = 0.3
USUAL_DAYS = 3

# Weekday factors need WEEKDAY_DAYS of counts; WEEKDAY_NOISE of the daily variance is their noise.
WEEKDAY_DAYS = 21
WEEKDAY_NOISE = 0.1

# The upward skew of a short history fades out over this many days.
YOUNG_DAYS = 35

# The share of the usual counting noise that is left where the days read hold no case at all.
IDLE_NOISE = 0.1

# Limits on the filter's state: the daily rate, and its growth per day.
LOWEST_RATE = 0.01
STEEPEST_DAY = 0.45

# Degrees of freedom of the Student distribution of a week's ln(1 + count).
TAIL_DEGREES = 4

# The errors of weeks i <= j have the correlation (i / j) ** WEEK_CORRELATION.
PATHS = 1000
WEEK_CORRELATION = PERSISTENCE

# A week is divided among its days as the last PATTERN_WEEKS were, each counting PATTERN_DECAY of
# the next, together with EVEN_WEEKS of equal shares. How much shares vary is averaged with
# USUAL_WEEKS of USUAL_UNEVENNESS. A weekday with no count in CLOSED_WEEKS or more busy weeks gets
# only CLOSED_SHARE of its equal share.
PATTERN_WEEKS = 6
PATTERN_DECAY = 0.8
EVEN_WEEKS = 0.5
CLOSED_WEEKS = 3
CLOSED_SHARE = 0.01
USUAL_UNEVENNESS = 0.03
USUAL_WEEKS = 0.3
LEAST_UNEVENNESS = 0.001
MOST_UNEVENNESS = 0.9


@dataclass(frozen=True)
class TrendConstants:
    """The filter of the daily rate and its growth."""

    first_growth: float  # standard deviation of growth per day before any count is seen
    growth_change: float  # that of its daily change, in a series of usual volatility
    growth_fade: float  # the share of growth that is lost each day
    count_weight: float  # the information in a count, relative to a quasi-Poisson one


@dataclass(frozen=True)
class WeekConstants:
    """From the filter's state to the centre, width and skew of each week."""

    reach: float  # weeks of the present growth that reach the centre of week 1
    silence_drop: float  # fall of that centre when a whole week's reports have not come
    drift: float  # width common to all series, growing as h ** 1.5
    record: float  # width per unit of the series' own past error, growing as h ** 0.5
    state: float  # width per unit of the filter's uncertainty, growing as h ** 0.5
    noise: float  # width per unit of counting noise
    doubt: float  # width for reports that have not come, or were cut as a backlog
    dropout_skew: float  # downward skew where reports tend to drop out
    youth_skew: float  # upward skew where the history is short


@dataclass(frozen=True)
class Fitted:
    trend: TrendConstants
    weeks: WeekConstants


FITTED = Fitted(
    TrendConstants(first_growth=0.125, growth_change=0.00552, growth_fade=0.0473, count_weight=3.4),
    WeekConstants(
        reach=0.518,
        silence_drop=0.476,
        drift=0.0567,
        record=0.596,
        state=1.3,
        noise=1.25,
        doubt=0.583,
        dropout_skew=0.561,
        youth_skew=0.608,
    ),
)
