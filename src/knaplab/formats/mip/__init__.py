"""Instances as models for MIP solvers, in the LP and MPS formats, and back."""

from knaplab.formats.mip.recognition import MODEL_FORMATS, model_format
from knaplab.formats.mip.writing import format_lp, format_mps

__all__ = ["MODEL_FORMATS", "format_lp", "format_mps", "model_format"]
