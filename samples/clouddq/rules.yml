rule_dimensions: [completeness, conformity, integrity, uniqueness]

entities:
  ORDERS:
    source_database: BIGQUERY
    project_name: shop
    dataset_name: sales
    table_name: orders
    columns:
      ORDER_ID: { name: order_id, data_type: STRING }
      EMAIL: { name: email, data_type: STRING }
      COUNTRY: { name: country, data_type: STRING }
      TOTAL: { name: total, data_type: NUMERIC }
      PLACED_AT: { name: placed_at, data_type: TIMESTAMP }

row_filters:
  NONE:
    filter_sql_expr: 'True'
  NOT_CANCELLED:
    filter_sql_expr: status != 'cancelled'

reference_columns:
  ORDER:
    include_reference_columns: [order_id]

rules:
  PRESENT:
    rule_type: NOT_NULL
    dimension: completeness
  VALID_EMAIL:
    rule_type: REGEX
    dimension: conformity
    params:
      pattern: ^[^@ ]+@[^@ ]+$
  IN_RANGE:
    rule_type: CUSTOM_SQL_EXPR
    dimension: conformity
    params:
      custom_sql_arguments: [least, most]
      custom_sql_expr: $column BETWEEN $least AND $most
  KNOWN_COUNTRY:
    rule_type: CUSTOM_SQL_EXPR
    dimension: integrity
    params:
      custom_sql_expr: $column IN (SELECT code FROM `shop.reference.countries`)
  NO_DUPLICATES:
    rule_type: CUSTOM_SQL_STATEMENT
    dimension: uniqueness
    params:
      custom_sql_statement: |-
        select $column, count(*) as copies
        from data
        group by $column
        having count(*) > 1

rule_bindings:
  ORDER_ID:
    entity_id: ORDERS
    column_id: ORDER_ID
    row_filter_id: NONE
    rule_ids: [PRESENT, NO_DUPLICATES]
  EMAIL:
    entity_id: ORDERS
    column_id: EMAIL
    row_filter_id: NOT_CANCELLED
    reference_columns_id: ORDER
    rule_ids: [PRESENT, VALID_EMAIL]
    metadata:
      team: marketing
  COUNTRY:
    entity_id: ORDERS
    column_id: COUNTRY
    row_filter_id: NONE
    reference_columns_id: ORDER
    rule_ids: [KNOWN_COUNTRY]
  TOTAL:
    entity_id: ORDERS
    column_id: TOTAL
    row_filter_id: NONE
    reference_columns_id: ORDER
    incremental_time_filter_column_id: PLACED_AT
    rule_ids:
      - IN_RANGE:
          least: 0
          most: 5000
