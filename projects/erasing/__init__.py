"""Erasing an account. docs/personal-data.md says what goes and what stays."""
