"""Pump selection and energy figures."""
