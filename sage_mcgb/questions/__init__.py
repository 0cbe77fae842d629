"""One object for each kind of question: its stages, its result, its partial display and its codec."""
