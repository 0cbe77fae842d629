"""The minimal basis, Gröbner systems and the cover, with their branches, verdicts and witnesses."""
