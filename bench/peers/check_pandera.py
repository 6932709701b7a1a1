"""pandera on Polars. Usage: check_pandera.py RULES.json DATA.csv FINDINGS.csv"""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pandera.polars as pa
import polars as pl

PASSES = {
    "required": lambda value, _: value.is_not_null(),
    "empty": lambda value, _: value.is_null(),
    "fail": lambda value, _: pl.lit(False),
    "pattern": lambda value, pattern: value.str.contains(pattern),
    "barredPattern": lambda value, pattern: ~value.str.contains(pattern),
    "values": lambda value, values: value.is_in(values),
}

BUILT_IN = {
    "pattern": pa.Check.str_matches,
    "minLength": lambda length, **options: pa.Check.str_length(min_value=length, **options),
    "maxLength": lambda length, **options: pa.Check.str_length(max_value=length, **options),
    "values": pa.Check.isin,
    "barredValues": pa.Check.notin,
}


def holds(condition):
    value = pl.col(condition["column"])
    test = value.is_in(condition["values"]).fill_null(False) if "values" in condition else value.is_null()
    return ~test if condition["negated"] else test


def check(rule, kind, option):
    if kind in BUILT_IN and not rule["conditions"]:
        return BUILT_IN[kind](option, error=rule["id"])
    passes = PASSES[kind](pl.col(rule["column"]), option).fill_null(True)
    if rule["conditions"]:
        passes = ~pl.all_horizontal(map(holds, rule["conditions"])) | passes
    return pa.Check(lambda data: data.lazyframe.select(passes.alias(data.key)), error=rule["id"], ignore_na=False)


rules_path, data_path, findings_path = sys.argv[1:]
rules = json.loads(Path(rules_path).read_text())
checks = defaultdict(list)
required_by = {}
for rule in rules:
    for kind, option in rule["constraints"].items():
        if kind == "required" and not rule["conditions"]:
            required_by[rule["column"]] = rule["id"]
        else:
            checks[rule["column"]].append(check(rule, kind, option))
schema = pa.DataFrameSchema(
    {name: pa.Column(str, checks[name], nullable=name not in required_by) for name in checks}
)

# A LazyFrame would have only its column types checked.
frame = pl.read_csv(data_path, infer_schema=False)
failed = Counter()
invalid = 0
try:
    schema.validate(frame, lazy=True)
except pa.errors.SchemaErrors as errors:
    cases = errors.failure_cases
    cases.write_csv(findings_path)
    invalid = cases["index"].n_unique()
    for column, name, count in cases.group_by("column", "check").len().iter_rows():
        failed[required_by[column] if name == "not_nullable" else name] += count

counts = [{"id": rule["id"], "failed": failed[rule["id"]]} for rule in rules]
print(json.dumps({"records": frame.height, "invalid": invalid, "rules": counts}))
