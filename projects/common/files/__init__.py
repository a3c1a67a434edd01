"""This package reads every upload, and says what it understood."""
