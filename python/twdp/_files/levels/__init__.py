"""Measured levels, for the fit."""
