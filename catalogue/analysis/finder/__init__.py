"""The statistic finder: FindStat's idea, offline, for these four families."""

from catalogue.analysis.finder.carrying import carried
from catalogue.analysis.finder.identification import identify
from catalogue.analysis.finder.results import Carried, Identification

__all__ = ["Carried", "Identification", "carried", "identify"]
