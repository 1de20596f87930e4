"""The statistics behind the report.

``families``, ``trend`` and ``groups`` each answer one question, and ``findings`` holds
their results. ``answers`` and ``cautions`` put those into words.
"""

from lifedist.analysis.sample import Analysis, analyse

__all__ = ["Analysis", "analyse"]
