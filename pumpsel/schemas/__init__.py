"""Requests and answers, and all unit conversion."""
