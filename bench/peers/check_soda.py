"""Soda Core on DuckDB, which only counts. Usage: check_soda.py RULES.json DATA.csv"""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path
from tempfile import NamedTemporaryFile

import duckdb
from soda_core.contracts import verify_contract_locally
from soda_duckdb import DuckDBDataSource

VALIDITY = {
    "pattern": "valid_format",
    "barredPattern": "invalid_format",
    "minLength": "valid_min_length",
    "maxLength": "valid_max_length",
    "values": "valid_values",
    "barredValues": "invalid_values",
}
COUNT_OF = {"missing": "missing_count", "invalid": "invalid_count", "failed_rows": "failed_rows_count"}


def holds(condition):
    values = ", ".join(f"'{value}'" for value in condition.get("values", []))
    test = f"{condition['column']} IN ({values})" if values else f"{condition['column']} IS NULL"
    return f"({test}) IS NOT TRUE" if condition["negated"] else test


def checks_of(rule):
    constraints = rule["constraints"]
    conditions = [holds(condition) for condition in rule["conditions"]]
    identity = {"name": rule["id"], "qualifier": rule["id"]}
    common = identity | ({"filter": " AND ".join(conditions)} if conditions else {})
    validity = {
        VALIDITY[kind]: {"name": kind, "regex": option} if kind in ("pattern", "barredPattern") else option
        for kind, option in constraints.items()
        if kind in VALIDITY
    }
    if "required" in constraints:
        yield rule["column"], {"missing": common}
    if validity:
        yield rule["column"], {"invalid": common | validity}
    if "empty" in constraints:
        conditions.append(f"{rule['column']} IS NOT NULL")
    if "empty" in constraints or "fail" in constraints:
        yield None, {"failed_rows": identity | {"expression": " AND ".join(conditions)}}


rules = json.loads(Path(sys.argv[1]).read_text())
checks = defaultdict(list)
for rule in rules:
    for column, check in checks_of(rule):
        checks[column].append(check)
contract = {
    "dataset": "duckdb/main/orders",
    "checks": checks.pop(None),
    "columns": [{"name": name, "checks": each} for name, each in checks.items()],
}

# Soda's own way of opening a CSV file would guess the columns' types, and the rules are about their text.
cursor = duckdb.connect().cursor()
cursor.execute("CREATE TABLE orders AS FROM read_csv(?, header = true, all_varchar = true)", [sys.argv[2]])
with NamedTemporaryFile("w", suffix=".yml") as file:
    json.dump(contract, file)
    file.flush()
    source = DuckDBDataSource.from_existing_cursor(cursor, name="duckdb")
    session = verify_contract_locally(data_sources=[source], contract_file_path=file.name)
if session.has_errors:
    sys.exit(session.get_errors_str())

failed = Counter()
for result in session.contract_verification_results[0].check_results:
    metrics = result.diagnostic_metric_values
    failed[result.check.name] += metrics[COUNT_OF[result.check.type]]

counts = [{"id": rule["id"], "failed": failed[rule["id"]]} for rule in rules]
print(json.dumps({"records": metrics["dataset_rows_tested"], "rules": counts}))
