import pyarrow as pa
import pyarrow.parquet as pq


def change(folder, table, column, values):
    """Rewrite a column as `values(table)` gives it."""
    for part in (folder / "tables" / f"{table}.parquet").iterdir():
        rows = pq.read_table(part)
        field = rows.schema.field(column)
        new = pa.array(values(rows.to_pandas()), field.type, from_pandas=True)
        pq.write_table(rows.set_column(rows.schema.get_field_index(column), field, new), part)
