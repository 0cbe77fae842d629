"""What one computes with an ideal, by cases: normal forms, invariants, operations, multiplicities, loci."""
