"""Small pumps to store."""

# H = 40 − Q²/1000 and η = 80 %·(2x − x²), x = Q/100. Its BEP is at 100 m³/h and 30 m.
CURVE = {
    "speed_rpm": 2900,
    "impeller": 174,
    "head": [[0, 40], [50, 37.5], [100, 30], [150, 17.5]],
    "efficiency_pct": [[50, 60], [100, 80], [150, 60]],
    "npshr": [[50, 2], [150, 6]],
}


def pump(model="A", **more):
    return {"manufacturer": "Example", "model": model, "curves": [CURVE], **more}


def stored(client, model="A", **more):
    """The id of a pump newly stored through a Flask or an httpx client."""
    answer = client.post("/api/v1/pumps", json=pump(model, **more))
    assert answer.status_code == 201, answer.text
    return int(answer.headers["Location"].rpartition("/")[2])
