"""The hand method of RIVM report 610066004."""
