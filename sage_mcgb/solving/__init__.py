"""The solutions of a system: formulas, counts, real cases, and the elimination of quantifiers."""
