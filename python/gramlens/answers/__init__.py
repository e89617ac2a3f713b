"""The types of what the methods of `Grammar` return. Only those methods make them.

An attribute is the key of that name in the command's JSON, and None or () where the key is left out. But a number of
trees is `count`, the trees themselves are `trees`, and `from` and `to` are a `span`.
"""

from ._base import Answer
from ._causes import (
    Ambiguity,
    AmbiguousWord,
    Cause,
    CauseAtWork,
    ExplainedWord,
    Explanation,
    Lint,
    OpenPlace,
    Place,
    Witness,
)
from ._grammars import (
    Comparison,
    Info,
    LengthCount,
    Normalization,
    NormalizationStep,
    Report,
    Samples,
    WordCounts,
    Words,
)
from ._words import (
    Check,
    CheckedWord,
    CountedWord,
    Counts,
    CykTable,
    Derivation,
    DerivationStep,
    Forest,
    ForestNode,
    Pumping,
    Rejection,
    Trees,
    Verification,
)

__all__ = [
    "Ambiguity",
    "AmbiguousWord",
    "Answer",
    "Cause",
    "CauseAtWork",
    "Check",
    "CheckedWord",
    "Comparison",
    "CountedWord",
    "Counts",
    "CykTable",
    "Derivation",
    "DerivationStep",
    "ExplainedWord",
    "Explanation",
    "Forest",
    "ForestNode",
    "Info",
    "LengthCount",
    "Lint",
    "Normalization",
    "NormalizationStep",
    "OpenPlace",
    "Place",
    "Pumping",
    "Rejection",
    "Report",
    "Samples",
    "Trees",
    "Verification",
    "Witness",
    "WordCounts",
    "Words",
]
