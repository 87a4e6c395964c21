"""Products' names as the logs spell them."""

from reliability.domain.logs import UNNAMED_PRODUCT
from reliability.store.cache import cached_on_logs
from reliability.store.exposure import exposure
from reliability.store.imports import renames
from reliability.store.workspace import Workspace


@cached_on_logs
def logged_names(workspace: Workspace) -> tuple[str, ...]:
    """The products, and the names that only failures give."""
    with exposure(workspace) as database:
        return tuple(
            database.column(
                """SELECT product FROM products
                UNION ALL
                SELECT min(product) FROM failures
                WHERE product NOTNULL AND lower(product) NOT IN (SELECT product_key FROM products)
                GROUP BY lower(product)
                ORDER BY 1"""
            )
        )


def new_name(workspace: Workspace, name: str) -> str | None:
    """What a renamed product is called now."""
    with workspace.read() as database:
        renamed = {each.old_name.lower(): each.new_name for each in renames.to_the_end(database)}
    return renamed.get(name.lower())


@cached_on_logs
def row_counts(workspace: Workspace, name: str) -> tuple[int, int]:
    """How many rows with hours name this product, and how many failure rows."""
    with workspace.read() as database:
        ((with_hours, failures),) = database.execute(
            """SELECT
                (SELECT count(*) FROM deliveries WHERE lower(coalesce(product, $unnamed)) = lower($name))
                    + (SELECT count(*) FROM service WHERE lower(product) = lower($name)),
                (SELECT count(*) FROM failures WHERE lower(product) = lower($name))""",
            name=name,
            unnamed=UNNAMED_PRODUCT,
        ).fetchall()
    return with_hours, failures
