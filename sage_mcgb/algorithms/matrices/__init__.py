"""Linear algebra by cases: ranks, echelon forms, normal forms, eigenvectors and exponentials."""
