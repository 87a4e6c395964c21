"""The yardstick: read, parse, join and group two clean logs, and check nothing."""

import json
import sys

import pandas as pd

reading = {"dtype": {"serial": str}, "date_format": sys.argv[4]}
deliveries = pd.read_csv(sys.argv[1], parse_dates=["delivered", "retired"], **reading)
failures = pd.read_csv(sys.argv[2], parse_dates=["failed"], **reading)
as_of = pd.Timestamp(sys.argv[3])

end = deliveries["retired"].fillna(as_of).clip(upper=as_of)
deliveries["hours"] = ((end - deliveries["delivered"]).dt.total_seconds() / 3600).clip(lower=0)
relevant = failures[(failures["failed"] <= as_of) & (failures["category"] != "No fault found")]
products = deliveries.groupby("product").agg(hours=("hours", "sum"))
products["relevant"] = (
    relevant.merge(deliveries[["serial", "product"]], on="serial").groupby("product").size()
)
print(json.dumps({"products": products.fillna(0).reset_index().to_dict("records")}))
