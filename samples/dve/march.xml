<?xml version="1.0" encoding="UTF-8"?>
<return>
  <header><provider>Riverside Clinic</provider><period_start>2026-03-01</period_start><period_end>2026-03-31</period_end></header>
  <visit><visit_id>V1</visit_id><postcode>LS1 4AP</postcode><seen_on>2026-03-02</seen_on><minutes>20</minutes></visit>
  <visit><visit_id>V2</visit_id><postcode>LS1</postcode><seen_on>2026-03-09</seen_on><minutes>15</minutes></visit>
  <visit><visit_id>V3</visit_id><postcode>YO1 7HH</postcode><seen_on>2026-04-01</seen_on><minutes>30</minutes></visit>
  <visit><visit_id>V4</visit_id><postcode>M1 1AE</postcode><seen_on>2026-03-17</seen_on><minutes>240</minutes></visit>
  <visit><visit_id>V5</visit_id><postcode>B1 1BB</postcode><seen_on>2026-03-30</seen_on><minutes>10</minutes></visit>
</return>
