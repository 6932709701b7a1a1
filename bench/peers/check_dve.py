"""Runs one submission through DVE's stages on DuckDB, and prints its counts as JSON.

Arguments: the dischema, the submitted file, and a file for DVE's messages. The Excel report is left out,
since edq-check is not asked for one either.
"""

import json
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import duckdb
from dve.core_engine.backends.implementations.duckdb.auditing import DDBAuditingManager
from dve.core_engine.models import SubmissionInfo
from dve.pipeline.duckdb_pipeline import DDBDVEPipeline


def run(rules, data, work):
    (work / "one").mkdir()
    shutil.copy(data, work / "one")
    database = str(work / "dve.duckdb")
    connection = duckdb.connect(database)
    dataset = next(iter(json.loads(rules.read_text())["contract"]["datasets"]))
    info = SubmissionInfo(submission_id="one", dataset_id=dataset, file_name=data.stem, file_extension=data.suffix)
    with DDBAuditingManager(database, None, connection) as audit:
        pipeline = DDBDVEPipeline(str(work), audit, connection, str(rules), None)
        info, status = pipeline.file_transformation(info)
        info, status = pipeline.apply_data_contract(info, status)
        return pipeline.apply_business_rules(info, status)[1]


def main():
    rules, data, findings = (Path(name).resolve() for name in sys.argv[1:])
    with tempfile.TemporaryDirectory() as folder:
        status = run(rules, data, Path(folder))
        for failure in Path(folder).glob("one/processing_errors/*"):
            sys.exit(failure.read_text())
        with findings.open("wb") as out:
            for part in sorted(Path(folder).glob("one/errors/*.jsonl")):
                out.write(part.read_bytes())
    codes = Counter(json.loads(line)["ErrorCode"] for line in findings.open())
    print(json.dumps({"records": status.number_of_records, "invalid": status.number_of_records_rejected, "codes": codes}))


if __name__ == "__main__":
    main()
