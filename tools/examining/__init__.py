"""The exams, the project and the problems' solutions: see docs/examining.md."""
