"""The path under which explanations are pickled."""

from ..showing.explanation import Explanation as Explanation
