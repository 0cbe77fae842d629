"""The mathematics: no printing and no parsing. Internal."""
