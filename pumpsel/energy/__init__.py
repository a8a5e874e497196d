"""Profiles, controls, tariffs and economics: SI, but hours and kWh as on a bill."""
