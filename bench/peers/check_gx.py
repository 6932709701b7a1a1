"""Great Expectations on pandas, which only counts. Usage: check_gx.py RULES.json DATA.csv"""

import json
import operator
import sys
from collections import Counter
from functools import reduce
from pathlib import Path

import great_expectations as gx
import great_expectations.expectations as gxe
import pandas
from great_expectations.expectations.row_conditions import Column

EXPECTATIONS = {
    "required": (gxe.ExpectColumnValuesToNotBeNull, None),
    "empty": (gxe.ExpectColumnValuesToBeNull, None),
    # No expectation always fails, but this one does where the rule's condition requires a value.
    "fail": (gxe.ExpectColumnValuesToBeNull, None),
    "pattern": (gxe.ExpectColumnValuesToMatchRegex, "regex"),
    "barredPattern": (gxe.ExpectColumnValuesToNotMatchRegex, "regex"),
    "minLength": (gxe.ExpectColumnValueLengthsToBeBetween, "min_value"),
    "maxLength": (gxe.ExpectColumnValueLengthsToBeBetween, "max_value"),
    "values": (gxe.ExpectColumnValuesToBeInSet, "value_set"),
    "barredValues": (gxe.ExpectColumnValuesToNotBeInSet, "value_set"),
}


def holds(condition):
    column = Column(condition["column"])
    if "values" in condition:
        return (column.is_not_in if condition["negated"] else column.is_in)(condition["values"])
    return column.is_not_null() if condition["negated"] else column.is_null()


def expectations(rule):
    arguments = {}
    for kind, option in rule["constraints"].items():
        expectation, parameter = EXPECTATIONS[kind]
        arguments.setdefault(expectation, {}).update({parameter: option} if parameter else {})
    condition = reduce(operator.and_, map(holds, rule["conditions"])) if rule["conditions"] else None
    for expectation, options in arguments.items():
        yield expectation(column=rule["column"], row_condition=condition, meta={"rule": rule["id"]}, **options)


rules = json.loads(Path(sys.argv[1]).read_text())
frame = pandas.read_csv(sys.argv[2], dtype=str, keep_default_na=False, na_values=[""])

context = gx.get_context(mode="ephemeral")
context.variables.progress_bars = {"globally": False}
asset = context.data_sources.add_pandas("orders").add_dataframe_asset("orders")
batch = asset.add_batch_definition_whole_dataframe("all").get_batch({"dataframe": frame})
suite = gx.ExpectationSuite("orders", expectations=[each for rule in rules for each in expectations(rule)])

failed = Counter()
for result in batch.validate(suite, result_format="BASIC").results:
    failed[result.expectation_config.meta["rule"]] += result.result["unexpected_count"]

counts = [{"id": rule["id"], "failed": failed[rule["id"]]} for rule in rules]
print(json.dumps({"records": len(frame), "rules": counts}))
