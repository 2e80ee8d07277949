"""Carries an earlier plan's lines, weights and ids over to a week that has changed."""
