"""Pump curves, speed and trim, viscosity, stations and motors, in SI."""
