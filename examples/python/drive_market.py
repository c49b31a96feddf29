"""Drives a served market over HTTP: how does the city's price fall as its line is made stronger?

    python3 drive_market.py http://localhost:5080
"""
import json
import os
import sys
import uuid
from typing import Any
from urllib.error import HTTPError, URLError
from urllib.parse import quote
from urllib.request import Request, urlopen

server = sys.argv[1] if len(sys.argv) > 1 else "http://localhost:5080"
market = f"{server.rstrip('/')}/api/markets/python-{uuid.uuid4().hex[:8]}"
headers = {"Content-Type": "application/json"}
if token := os.environ.get("TRANSACTIVE_TOKEN"):
    headers["Authorization"] = f"Bearer {token}"


def call(method: str, path: str = "", body: Any = None) -> Any:
    data = None if body is None else json.dumps(body).encode()
    try:
        with urlopen(Request(market + path, data, headers, method=method)) as response:
            return json.loads(response.read() or "null")
    except HTTPError as error:
        sys.exit(f"{method} {market}{path} was refused: {error.read().decode()}")
    except URLError as error:
        sys.exit(f"No server answers at {server} ({error.reason}). Start one with 'transactive serve'.")


call("PUT", body={
    "unit": "MW",
    "agents": [
        {"id": "dam", "kind": "generator", "bus": "hills", "max": 300, "cost": {"linear": 20}},
        {"id": "gas", "kind": "generator", "bus": "city", "max": 300, "cost": {"linear": 40, "quadratic": 0.1}},
        {"id": "homes", "kind": "consumer", "bus": "city", "baseLoad": 180},
    ],
    "lines": [{"id": "valley line", "from": "hills", "to": "city"}],
})
try:
    for limit in (50, 100, 150, 200):
        call("PATCH", "/lines/" + quote("valley line", safe=""), {"limit": limit})
        cleared = call("POST", "/step")
        buses = call("GET", f"/rounds/{cleared['round']}")["buses"]
        print(f"With {limit} MW the city pays {buses['city']['price']:.2f} per MWh.")
finally:
    call("DELETE")
