"""Calling any declared route, so that a test of all routes takes in each new one."""

import re


def address(route, row_id=1):
    return re.sub(r"<id:\w+>", str(row_id), route.path)


def name(route):
    return route.view.__name__


def first_example(route):
    return next(iter(route.options.get("examples", {}).values()), None)


def call(client, route, row_id=1, **options):
    """Through a Flask client, with the route's first example as its body."""
    return client.open(address(route, row_id), method=route.method, json=first_example(route), **options)
