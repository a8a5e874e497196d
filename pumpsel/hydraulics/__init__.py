"""Fluids, friction, pipes, fittings and the system curve, in SI."""
