"""Small projects to store."""

from pumpsel.app import ROUTES
from tests.support import routes

PROJECTS = "/api/v1/projects"
SYSTEM = {"static_head": 10, "design_flow": 90, "design_head": 28}


def project(name="Plant", pump_id=None, **more):
    duty = {"name": "Cooling", "system": SYSTEM, **({"pumps": [{"id": pump_id}]} if pump_id else {})}
    return {"name": name, "duties": [duty], **more}


def _route(path):
    return next((route for route in ROUTES if route.method == "POST" and routes.address(route) == path), None)


def create_example_projects(client, **options):
    """Store the documented projects and a report of the first, and give their addresses."""
    made = [
        client.post(PROJECTS, json=body, **options) for body in _route(PROJECTS).options["examples"].values()
    ]
    addresses = [answer.headers["Location"] for answer in made]
    if report := _route(f"{PROJECTS}/1/reports"):
        answer = routes.call(client, report, made[0].json["id"], **options)
        assert answer.status_code == 201, answer.text
        addresses.append(f"/api/v1/reports/{answer.json['id']}")
    return addresses
