"""Erasing an account. docs/security.md says what goes and what stays."""
