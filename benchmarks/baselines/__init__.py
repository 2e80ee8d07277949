"""Other ways to plan a week, which crewplan is measured against. Each has a `solve` for one type and rank."""
