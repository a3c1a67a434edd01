"""The methods that judge or make a curve."""
