"""A Flask route that does nothing, to measure Tektonik's against."""

from flask import Flask

app = Flask(__name__)


@app.get("/")
def constant() -> str:
    return "constant"
