"""frictionless, which keeps its findings in memory. Usage: check_frictionless.py RULES.json DATA.csv"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

from frictionless import Check, Checklist, Resource, Schema, errors

TABLE_SCHEMA = {
    "required": "required",
    "pattern": "pattern",
    "minLength": "minLength",
    "maxLength": "maxLength",
    "values": "enum",
}

FAILS = {
    "required": lambda value, _: value is None,
    "empty": lambda value, _: value is not None,
    "fail": lambda value, _: True,
    "pattern": lambda value, pattern: value is not None and not pattern.search(value),
    "barredPattern": lambda value, pattern: value is not None and pattern.search(value),
    "values": lambda value, values: value is not None and value not in values,
    "barredValues": lambda value, values: value in values,
}


def holds(condition, row):
    return (row[condition["column"]] in condition.get("values", [None])) != condition["negated"]


class OtherRules(Check):
    """Table Schema has neither conditions nor negative constraints."""

    Errors = [errors.RowConstraintError]

    def validate_row(self, row):
        for rule, fails, option in other_rules:
            if fails(row[rule["column"]], option) and all(holds(each, row) for each in rule["conditions"]):
                yield errors.RowConstraintError.from_row(row, note=rule["id"])


rules = json.loads(Path(sys.argv[1]).read_text())
data = Path(sys.argv[2])
with data.open() as file:
    constraints = {name: {} for name in file.readline().rstrip().split(",")}
rule_of = {}
other_rules = []
for rule in rules:
    for kind, option in rule["constraints"].items():
        if kind in TABLE_SCHEMA and not rule["conditions"]:
            constraints[rule["column"]][TABLE_SCHEMA[kind]] = option
            rule_of[rule["column"], TABLE_SCHEMA[kind]] = rule["id"]
        else:
            is_pattern = kind in ("pattern", "barredPattern")
            other_rules.append((rule, FAILS[kind], re.compile(option) if is_pattern else option))

fields = [{"name": name, "type": "string", "constraints": each} for name, each in constraints.items()]
schema = Schema.from_descriptor({"fields": fields})
resource = Resource(path=data.name, basepath=str(data.parent), schema=schema, encoding="utf-8")
task = resource.validate(Checklist(checks=[OtherRules()]), limit_errors=sys.maxsize).task


def rule_id(error):
    if error.type == "row-constraint":
        return error.note
    return rule_of[error.field_name, error.note.split('"')[1]]


failed = Counter(map(rule_id, task.errors))
invalid = len({error.row_number for error in task.errors})
counts = [{"id": rule["id"], "failed": failed[rule["id"]]} for rule in rules]
print(json.dumps({"records": task.stats["rows"], "invalid": invalid, "rules": counts}))
