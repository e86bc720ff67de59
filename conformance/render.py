"""Renders a chart with Helm's own engine, or a role's template with Jinja2, and prints the result as JSON.

render.py chart FOLDER [VALUES]
render.py role TEMPLATE VARIABLES...
"""

import json
import sys
from pathlib import Path

import helm_python
import jinja2
import yaml


def load(path):
    return yaml.safe_load(Path(path).read_text()) or {}


def chart(folder, values=None):
    manifests = helm_python.Chart.load(folder).render(load(values) if values else {})
    return [document for text in manifests.values() for document in yaml.safe_load_all(text) if document]


def role(template, *layers):
    variables = {name: value for layer in layers for name, value in load(layer).items()}
    environment = jinja2.Environment(trim_blocks=True, undefined=jinja2.StrictUndefined)
    return environment.from_string(Path(template).read_text()).render(variables)


print(json.dumps({"chart": chart, "role": role}[sys.argv[1]](*sys.argv[2:])))
