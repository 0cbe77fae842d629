"""The path under which points are pickled."""

from ..core.frame import NamedPoint as NamedPoint
